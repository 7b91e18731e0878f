import { InternalError } from '../errors/diagnostics.js';
import { tick } from '../errors/polling.js';
import {
  type Copy,
  conjuncts,
  constant,
  type Expression,
  type StackTest,
  type Variable,
} from '../system/expression.js';
import type { Range } from '../system/ranges.js';
import { referencesOf, stackTestsOf, substitute } from '../system/traversal.js';
import { cached } from '../tables/memo.js';
import { Partition } from '../tables/partition.js';
import { type Environment, evaluate, exactly, fullRange } from './evaluate.js';

export interface Givens {
  /** Undefined for a value that is to be found. */
  lookUp(variable: Variable, copy: Copy): bigint | undefined;
  matches(test: StackTest): boolean;
  /** Without it, the search goes on however long it takes. */
  readonly propose?: Proposer;
}

/** Solves conditions that are too hard to search, given the values that are known. Its solutions are checked. */
export type Proposer = (conditions: readonly Expression[], known: Solution) => Solution | undefined;

/** Values for unknowns. One that no condition depends on has none. */
export type Solution = (variable: Variable, copy: Copy) => bigint | undefined;

interface Unknown extends Range {
  low: bigint;
  high: bigint;
  readonly number: number;
  readonly variable: Variable;
  readonly copy: Copy;
  /** The undecided conditions that mention it. */
  readonly conditions: Expression[];
}

/**
 * Values of the unknowns that satisfy all conditions, or undefined. A plain search halves their ranges; where that
 * would have to backtrack much, it only checks a proposal. It shares nothing with the decision diagrams.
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
      unknowns.push({ ...fullRange(variable), number: unknowns.length, variable, copy, conditions: [] });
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
  const settle = (group: readonly Unknown[]) =>
    search(group, environment, givens) ?? adoptProposal(group, environment, givens);
  if (!independentGroups(unknowns, undecided).every(settle)) return undefined;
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

/** Finding a value that an equation fixes takes a wrong turn for each bit. A search may take so many more. */
const SPARE_WRONG_TURNS = 128;

/** Narrows the ranges until all their values satisfy the conditions. Undefined if it gives up. */
function search(unknowns: readonly Unknown[], environment: Environment, { propose }: Givens): boolean | undefined {
  let wrongTurns = unknowns.reduce((sum, { variable }) => sum + variable.bits, SPARE_WRONG_TURNS);
  const splits: { position: number; low: bigint; high: bigint; upper: boolean }[] = [];
  for (let position = 0; position < unknowns.length; ) {
    tick(32);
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
    if (propose && wrongTurns-- === 0) return undefined;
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

function adoptProposal(unknowns: readonly Unknown[], environment: Environment, givens: Givens): boolean {
  const conditions = [...new Set(unknowns.flatMap((unknown) => unknown.conditions))];
  const withoutStack = (condition: Expression) =>
    stackTestsOf(condition).length === 0
      ? condition
      : substitute(condition, { stack: (test) => constant(givens.matches(test)) });
  const proposal = givens.propose?.(conditions.map(withoutStack), givens.lookUp);
  if (!proposal) return false;
  for (const unknown of unknowns) Object.assign(unknown, exactly(proposal(unknown.variable, unknown.copy) ?? 0n));
  const fits = ({ low, variable }: Unknown) => low >> BigInt(variable.bits) === 0n;
  if (unknowns.every(fits) && conditions.every((condition) => evaluate(condition, environment))) return true;
  throw new InternalError('the interpreter rejects the values that were proposed to it');
}
