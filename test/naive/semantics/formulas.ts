import type { Configuration } from './configurations.js';
import { matches, type Pattern } from './patterns.js';
import { subtrees } from './trees.js';

export interface Proposition {
  readonly op: 'proposition';
  readonly text: string;
  readonly holds: (configuration: Configuration) => boolean;
  /** Set if it looks below the top frame. */
  readonly pattern?: Pattern;
}

export type Operator = '!' | '&&' | '||' | '->' | '<->' | 'X' | 'F' | 'G' | 'U' | 'R' | 'W' | 'M' | 'A' | 'E';

/** A target, an LTL formula or a CTL* formula. */
export type Formula =
  Proposition | { readonly op: Operator; readonly suffix?: '^a' | '^c' | '^-'; readonly operands: readonly Formula[] };

export function apply(op: Operator, ...operands: Formula[]): Formula {
  return { op, operands };
}

export function proposition(text: string, holds: Proposition['holds']): Proposition {
  return { op: 'proposition', text, holds };
}

export function stackProposition(text: string, pattern: Pattern): Proposition {
  return { ...proposition(text, ({ stack }) => matches(pattern, stack)), pattern };
}

export const TRUE = proposition('true', () => true);
export const FALSE = proposition('false', () => false);

export const CONNECTIVES: Partial<Record<Operator, (a: boolean, b: boolean) => boolean>> = {
  '!': (a) => !a,
  '&&': (a, b) => a && b,
  '||': (a, b) => a || b,
  '->': (a, b) => !a || b,
  '<->': (a, b) => a === b,
};

/** For a formula without temporal operators. */
export function satisfies(configuration: Configuration, formula: Formula): boolean {
  if (formula.op === 'proposition') return formula.holds(configuration);
  const [a, b] = formula.operands.map((operand) => satisfies(configuration, operand));
  return CONNECTIVES[formula.op](a, b);
}

export function patternsIn(formula: Formula | undefined): Pattern[] {
  return subtrees(formula).flatMap((each) => (each.op === 'proposition' && each.pattern ? [each.pattern] : []));
}

/** Each temporal operator as a fixpoint: where its iteration starts, and its value given that at the next position. */
const UNFOLDINGS: Partial<Record<Operator, [boolean, (later: boolean, a: boolean, b: boolean) => boolean]>> = {
  F: [false, (later, a) => a || later],
  G: [true, (later, a) => a && later],
  U: [false, (later, a, b) => b || (a && later)],
  W: [true, (later, a, b) => b || (a && later)],
  M: [false, (later, a, b) => b && (a || later)],
  R: [true, (later, a, b) => b && (a || later)],
};

/** The truth of an LTL formula at each position of a run that goes from its last position back to `loopStart`. */
export function truthAlong(run: readonly Configuration[], loopStart: number, formula: Formula): boolean[] {
  if (formula.op === 'proposition') return run.map(formula.holds);
  const [a, b = []] = formula.operands.map((operand) => truthAlong(run, loopStart, operand));
  const next = (index: number) => (index + 1 < run.length ? index + 1 : loopStart);
  if (formula.op === 'X') return run.map((_, index) => a[next(index)]);
  if (formula.op in CONNECTIVES) return run.map((_, index) => CONNECTIVES[formula.op](a[index], b[index]));
  const [start, unfold] = UNFOLDINGS[formula.op];
  const truth = run.map(() => start);
  // The first pass settles the start of the loop, the second everything else.
  for (let pass = 0; pass < 2; pass++) {
    for (let index = run.length - 1; index >= 0; index--) truth[index] = unfold(truth[next(index)], a[index], b[index]);
  }
  return truth;
}
