import type { Poll } from '@moped/syntax';
import { type Copy, conjuncts, type Expression, type StackTest, type Variable } from '../system/expression.js';
import { referencesOf } from '../system/traversal.js';
import { cached } from '../tables/memo.js';
import { Partition } from '../tables/partition.js';
import { type Environment, evaluate, exactly, fullRange, type Range } from './evaluate.js';

export interface Givens {
  /** Undefined for a value that is to be found. */
  lookUp(variable: Variable, copy: Copy): bigint | undefined;
  matches(test: StackTest): boolean;
  readonly poll: Poll;
}

/** Values for unknowns. One that no condition depends on has none. */
export type Solution = (variable: Variable, copy: Copy) => bigint | undefined;

interface Unknown extends Range {
  low: bigint;
  high: bigint;
  readonly number: number;
  /** The undecided conditions that mention it. */
  readonly conditions: Expression[];
}

/**
 * The least values of the unknowns that satisfy all conditions, or undefined. A plain search that halves
 * ranges: it shares nothing with the decision diagrams whose results it checks.
 */
export function solve(conditions: Iterable<Expression>, givens: Givens): Solution | undefined {
  const unknowns: Unknown[] = [];
  const byCopy = {
    current: new Map<Variable, Unknown>(),
    next: new Map<Variable, Unknown>(),
    saved: new Map<Variable, Unknown>(),
  };
  const unknown = (variable: Variable, copy: Copy) =>
    cached(byCopy[copy], variable, () => {
      unknowns.push({ ...fullRange(variable), number: unknowns.length, conditions: [] });
      return unknowns[unknowns.length - 1];
    });
  const environment: Environment = {
    rangeOf(variable, copy) {
      const value = givens.lookUp(variable, copy);
      return value === undefined ? unknown(variable, copy) : exactly(value);
    },
    decide(condition) {
      if (condition.kind === 'stack') return givens.matches(condition);
      const ranges = referencesOf(condition).map(({ variable }) => environment.rangeOf(variable, 'current'));
      if (ranges.some(({ low, high }) => low !== high)) return undefined;
      const lookUp: Solution = (variable, copy) =>
        copy === 'current' ? environment.rangeOf(variable, copy).low : undefined;
      return solve([condition.operand], { ...givens, lookUp }) !== undefined;
    },
  };

  const undecided: Unknown[][] = [];
  for (const whole of conditions) {
    for (const condition of conjuncts(whole)) {
      const truth = evaluate(condition, environment);
      if (truth === false) return undefined;
      if (truth) continue;
      const open = referencesOf(condition).filter(({ variable, copy }) => givens.lookUp(variable, copy) === undefined);
      const mentioned = [...new Set(open.map(({ variable, copy }) => unknown(variable, copy)))];
      for (const each of mentioned) each.conditions.push(condition);
      undecided.push(mentioned);
    }
  }
  if (!independentGroups(unknowns, undecided).every((group) => search(group, environment, givens.poll)))
    return undefined;
  return (variable, copy) => {
    const found = byCopy[copy].get(variable);
    return found?.conditions.length ? found.low : undefined;
  };
}

/** Unknowns that no condition links are searched apart, so that one's failure does not retry the other. */
function independentGroups(unknowns: readonly Unknown[], links: readonly Unknown[][]): Unknown[][] {
  const partition = new Partition(unknowns.length);
  for (const link of links) for (const each of link) partition.join(link[0].number, each.number);
  const groups = new Map<number, Unknown[]>();
  // The most constrained first: a value that a condition fixes by itself then never has to be guessed.
  for (const each of new Set(links.toSorted((a, b) => a.length - b.length).flat()))
    cached(groups, partition.find(each.number), () => []).push(each);
  return [...groups.values()];
}

/** Narrows the ranges until all their values satisfy the conditions. */
function search(unknowns: readonly Unknown[], environment: Environment, poll: Poll): boolean {
  const splits: { position: number; low: bigint; high: bigint; upper: boolean }[] = [];
  for (let position = 0, rounds = 1; position < unknowns.length; rounds++) {
    if ((rounds & 0xff) === 0) poll();
    const current = unknowns[position];
    const truths = current.conditions.map((condition) => evaluate(condition, environment));
    if (!truths.includes(false)) {
      const { low, high } = current;
      if (low === high || truths.every(Boolean)) position++;
      else {
        splits.push({ position, low, high, upper: false });
        current.high = (low + high) >> 1n;
      }
      continue;
    }
    let split = splits.pop();
    for (; split?.upper; split = splits.pop())
      Object.assign(unknowns[split.position], { low: split.low, high: split.high });
    if (!split) return false;
    position = split.position;
    Object.assign(unknowns[position], { low: ((split.low + split.high) >> 1n) + 1n, high: split.high });
    splits.push({ ...split, upper: true });
  }
  return true;
}
