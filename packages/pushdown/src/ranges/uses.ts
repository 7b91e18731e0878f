import {
  type Action,
  type Alternative,
  cached,
  type Element,
  type Expression,
  type HeadSet,
  type Node,
  nodesOf,
  type PushdownSystem,
  type Reference,
  referencesOf,
  type Term,
  type Variable,
} from '@moped/system';
import { readAction } from '../execution/assignments.js';

/** What a system does with one integer variable. Values are its bits, read without a sign. */
export interface Use {
  /** Each begins an interval, within which no comparison with a constant tells values apart. */
  readonly cuts: Set<bigint>;
  /** The constants that it is assigned, and the variables that it is assigned from and to. */
  readonly constants: Set<bigint>;
  readonly sources: Set<Variable>;
  readonly targets: Set<Variable>;
  /** Its value is used in some other way: in a calculation, or in a comparison with another. */
  isOperand: boolean;
  /** It is assigned something else. */
  isResult: boolean;
  /** It is calculated from its own earlier value. */
  isCounter: boolean;
}

type Direction = 'sources' | 'targets';

/** Finds the use of each integer variable, whatever the order of the rules. */
export class Uses {
  /** Some condition speaks of all values of some scopes. */
  hasQuantifiers = false;
  private readonly uses = new Map<Variable, Use>();
  private readonly seen = new Set<Node>();

  static of({ actions, initial }: PushdownSystem, observed: HeadSet): Uses {
    const conditions = Array.from(observed.heads(), ({ control, symbol }) => observed.conditionAt(control, symbol));
    return new Uses(actions, [initial, ...conditions]);
  }

  /** `tests` are all the conditions on the variables, besides those of the actions. */
  constructor(actions: readonly Action[], tests: readonly Expression[]) {
    for (const condition of tests) this.test(condition);
    for (const action of actions) {
      const { guards, assignments, updates, relations } = readAction(action);
      for (const condition of [...guards, ...relations]) this.test(condition);
      for (const { target, alternatives } of assignments) this.assign(target.variable, alternatives);
      for (const { elements, stores } of updates) {
        for (const element of elements) this.of(element).isOperand = this.of(element).isResult = true;
        for (const { index, alternatives = [] } of stores)
          for (const node of [index, ...alternatives.flatMap(({ guard, value }) => [guard, value])]) this.test(node);
      }
    }
  }

  get variables(): Iterable<Variable> {
    return this.uses.keys();
  }

  of(variable: Variable): Use {
    return cached(this.uses, variable, () => ({
      cuts: new Set<bigint>(),
      constants: new Set<bigint>(),
      sources: new Set<Variable>(),
      targets: new Set<Variable>(),
      isOperand: false,
      isResult: false,
      isCounter: false,
    }));
  }

  /** The variables that pass a test, and all that copies lead to from them in the given directions. */
  closure(isFirst: (use: Use, variable: Variable) => boolean, ...directions: Direction[]): Set<Variable> {
    return this.reach(
      [...this.uses].flatMap(([variable, use]) => (isFirst(use, variable) ? [variable] : [])),
      ...directions,
    );
  }

  reach(first: Iterable<Variable>, ...directions: Direction[]): Set<Variable> {
    const found = new Set(first);
    for (const variable of found)
      for (const direction of directions) for (const other of this.of(variable)[direction]) found.add(other);
    return found;
  }

  private assign(variable: Variable, alternatives: readonly Alternative[]): void {
    const use = this.of(variable);
    // A trace has to say which was chosen, and only a constant can be told from its interval.
    use.isOperand ||= alternatives.length > 1 && alternatives.some(({ value }) => value.kind !== 'number');
    for (const { guard, value } of alternatives) {
      const source = variable.type === 'int' ? variableViewed(value as Term) : undefined;
      this.test(guard);
      if (value.kind === 'number') use.constants.add(value.value);
      else if (source && isCopy(value as Term, source, variable)) {
        use.sources.add(source);
        this.of(source).targets.add(variable);
      } else {
        this.test(value);
        use.isResult = true;
        use.isCounter ||= referencesOf(value).some((read) => read.variable === variable);
      }
    }
  }

  private test(root: Node): void {
    const descends = (node: Node) => {
      if (this.seen.size === this.seen.add(node).size) return false;
      this.hasQuantifiers ||= node.kind === 'possible';
      if (node.kind === 'variable') this.of(node.variable).isOperand = true;
      if (node.kind === 'element') for (const element of node.elements) this.of(element).isOperand = true;
      const compared = comparedWithConstant(node);
      if (!compared) return true;
      const { variable, value, isPlain } = compared;
      const { cuts } = this.of(variable);
      for (const cut of [value, value + 1n]) cuts.add(BigInt.asUintN(variable.bits, cut));
      if (!isPlain) cuts.add(1n << BigInt(variable.bits - 1));
      return false;
    };
    nodesOf(root, descends);
  }
}

/** The variable or element, if the term only reads it with or without a sign, and loses none of its bits. */
export function viewed(term: Term): Reference | Element | undefined {
  if (term.kind !== 'wrap') return term.kind === 'variable' || term.kind === 'element' ? term : undefined;
  const inner = viewed(term.operand);
  return inner && (inner.kind === 'variable' ? inner.variable : inner.elements[0]).bits <= term.bits
    ? inner
    : undefined;
}

/** The same for a variable alone. */
export function variableViewed(term: Term): Variable | undefined {
  const read = viewed(term);
  return read?.kind === 'variable' ? read.variable : undefined;
}

export function isCopy(term: Term, source: Variable, target: Variable): boolean {
  return term.kind === 'variable'
    ? source.bits <= target.bits
    : term.kind === 'wrap' && !term.isSigned && term.bits === target.bits && source.bits === target.bits;
}

function comparedWithConstant(node: Node) {
  if (node.kind !== 'compare') return undefined;
  const [term, number] = node.left.kind === 'number' ? [node.right, node.left] : [node.left, node.right];
  const variable = variableViewed(term);
  return variable && number.kind === 'number'
    ? { variable, value: number.value, isPlain: term.kind !== 'wrap' }
    : undefined;
}
