import { NONE } from '../tables/none.js';
import type { Variable } from './expression.js';
import type { Head, PushdownSystem } from './system.js';

/** Values of some variables. A Boolean is 0 or 1. */
export type Valuation = ReadonlyMap<Variable, bigint>;

export const NO_VALUES: Valuation = new Map();

/** In place of a rule: a run that has ended repeats its last configuration. */
export const STAY = -2;

/** A rule, with the values that it has to choose for the path to go on. Values left out do not matter. */
export interface Move {
  readonly rule: number;
  /** Of the globals and the new top frame. */
  readonly next: Valuation;
  /** Of the frame that a push saves. */
  readonly saved: Valuation;
  /** For a push, perhaps: the callee's whole path, up to its pop. Calls that go the same way share it. */
  readonly call?: Path;
}

/** A way through a system as saturation finds it. The interpreter turns it into an execution. */
export interface Path {
  /** Of the globals and the top frame. */
  start: Valuation;
  moves: Move[];
}

/** A path or, with a loop that can follow it again and again, a lasso. */
export interface Witness {
  readonly stem: Path;
  readonly loop?: readonly Move[];
}

/** An ordered monoid, and the weight of each rule in it. */
export interface RuleWeights<W = unknown> {
  readonly identity: W;
  combine(earlier: W, later: W): W;
  compare(a: W, b: W): number;
  of(rule: number): W;
}

/** The head at which a path from the start ends. */
export function endOf({ start, rules }: PushdownSystem, { moves }: Path): Head {
  let { control } = start;
  const stack = [start.symbol];
  for (const { rule, call } of moves) {
    const written = [rules.savedSymbol[rule], call ? NONE : rules.nextSymbol[rule]];
    stack.splice(-1, 1, ...written.filter((symbol) => symbol !== NONE));
    control = rules.nextControl[call?.moves.at(-1)?.rule ?? rule];
  }
  return { control, symbol: stack.at(-1) ?? NONE };
}

/** The rules of some moves and of their calls. */
export function rulesIn(moves: readonly Move[]): Set<number> {
  const rules = new Set<number>();
  const paths = new Set([moves]);
  for (const path of paths) {
    for (const { rule, call } of path) {
      rules.add(rule);
      if (call) paths.add(call.moves);
    }
  }
  return rules;
}
