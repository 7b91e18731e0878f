import {
  cached,
  type Expression,
  type HeadSet,
  type Node,
  Numbering,
  nodesOf,
  Partition,
  type PushdownSystem,
  type Term,
  type Variable,
  variablesOf,
} from '@moped/system';
import { viewed } from './uses.js';

type Equation = Extract<Expression, { kind: 'compare' }>;

/**
 * Finds data that is only moved about, as through a queue, and says how few bits it needs (Wolper, POPL 1986).
 *
 * Rules may demand that such values are equal, but never that they differ. So a path stays a path when values are merged,
 * and only those need be kept apart that the target tells apart.
 */
export function dataBitsOf({ actions, initial }: PushdownSystem, marked: HeadSet): Map<Variable, number> {
  const data = new DataFlow();
  for (const condition of [initial, ...actions.flatMap(({ constraints }) => constraints.map((each) => each.condition))])
    data.visit(condition, true, false);
  let differences = 0;
  for (const { control, symbol } of marked.heads())
    differences = Math.max(differences, data.visit(marked.conditionAt(control, symbol), true, true));
  return data.bitsFor(differences);
}

class DataFlow {
  private readonly variables = new Numbering<Variable>();
  private readonly joined: [Variable, Variable][] = [];
  private readonly constants = new Map<Variable, Set<bigint>>();
  private readonly examined = new Set<Variable>();
  private readonly arrays = new Set<readonly Variable[]>();
  private readonly visited = [0, 1, 2, 3].map(() => new Map<Expression, number>());

  /** How many pairs of values may have to differ at once, for the condition to be true, or false. */
  visit(condition: Expression, truth: boolean, isTarget: boolean): number {
    return cached(this.visited[2 * Number(truth) + Number(isTarget)], condition, () => {
      if (condition.kind === 'not') return this.visit(condition.operand, !truth, isTarget);
      if (condition.kind === 'and' || condition.kind === 'or') {
        const counts = condition.operands.map((operand) => this.visit(operand, truth, isTarget));
        return counts.reduce((condition.kind === 'and') === truth ? (a, b) => a + b : (a, b) => Math.max(a, b), 0);
      }
      const isEquation = condition.kind === 'compare' && (condition.operator === '=' || condition.operator === '!=');
      const differs = isEquation && (condition.operator === '!=') === truth;
      if (isEquation && (!differs || (isTarget && areReadAlike(condition))) && this.join(condition))
        return Number(differs);
      this.examine(condition);
      return 0;
    });
  }

  /** Values that are equated have one class. It keeps its constants, and gets further values for the differences. */
  bitsFor(differences: number): Map<Variable, number> {
    const { variables } = this;
    const partition = new Partition(variables.values.length);
    for (const [a, b] of this.joined) partition.join(variables.numberOf(a), variables.numberOf(b));
    const classes = new Map<number, Variable[]>();
    for (const [number, variable] of variables.values.entries())
      cached(classes, partition.find(number), () => []).push(variable);
    const found = new Map<Variable, number>();
    for (const members of classes.values()) {
      const constants = new Set(members.flatMap((member) => [...(this.constants.get(member) ?? [])]));
      const needed = BigInt(constants.size + (differences === 1 && constants.size > 0 ? 1 : 2 * differences));
      const bits = [...constants]
        .reduce((most, value) => (value > most ? value : most), needed > 1n ? needed - 1n : 1n)
        .toString(2).length;
      const isData = members.every((member) => !this.examined.has(member) && member.bits === members[0].bits);
      if (isData && bits < members[0].bits) for (const member of members) found.set(member, bits);
    }
    return found;
  }

  /** False if a side is more than a variable, an element, or a constant that is not negative. */
  private join({ left, right }: Equation): boolean {
    const [first, second] = [left, right].map((side) => (side.kind === 'number' ? side.value : this.variableIn(side)));
    if (first === undefined || second === undefined) return false;
    const [variable, other] = typeof first === 'bigint' ? [second, first] : [first, second];
    if (typeof variable === 'bigint' || (typeof other === 'bigint' && other < 0n)) return false;
    if (typeof other === 'bigint') cached(this.constants, variable, () => new Set()).add(other);
    else this.joined.push([variable, other]);
    return true;
  }

  /** The elements of an array have one class, so the first stands for all. */
  private variableIn(term: Term): Variable | undefined {
    const read = viewed(term);
    if (!read) return undefined;
    const [first] = read.kind === 'variable' ? [read.variable] : read.elements;
    this.variables.numberOf(first);
    if (read.kind === 'variable') return first;
    this.examine(read.index);
    if (this.arrays.size < this.arrays.add(read.elements).size)
      for (const element of read.elements) {
        this.variables.numberOf(element);
        this.joined.push([first, element]);
      }
    return first;
  }

  private examine(node: Node): void {
    for (const variable of variablesOf(node)) this.examined.add(variable);
  }
}

/** Are both sides read with the same signs? Otherwise equal bits may differ. */
function areReadAlike({ left, right }: Equation): boolean {
  const widthsIn = (side: Term) =>
    [...nodesOf(side, ({ kind }) => kind === 'wrap')]
      .flatMap((node) => (node.kind === 'wrap' ? `${node.bits} ${node.isSigned}` : []))
      .join();
  return left.kind === 'number' || right.kind === 'number' || widthsIn(left) === widthsIn(right);
}
