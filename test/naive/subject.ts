import type { Random } from './random.js';
import { type Proposition, proposition } from './semantics/formulas.js';
import type { Model } from './semantics/model.js';

/** What a generated model may contain, beyond what every model may. */
export interface Features {
  /** Pushdown systems only: no variables at all. */
  readonly explicit?: boolean;
  /** Calls go only to later procedures. */
  readonly bounded?: boolean;
  readonly checkpoints?: boolean;
  /** Pushdown systems only: `==>` rules. Unless `bounded`, they may push infinitely many words. */
  readonly rewriting?: boolean;
  /** Boolean Programs only: all procedures return equally many values, so any frame can return to any call. */
  readonly uniformResults?: boolean;
  /** Boolean Programs only: `call(f)` and `return(f)` are among the names, and loops lead back to first statements. */
  readonly events?: boolean;
  /** Programs with integers only: calls within expressions, and results that go to any target. */
  readonly innerCalls?: boolean;
  /** Programs with integers only. They are kept small, and their meaning is that of one thread. */
  readonly threads?: boolean;
}

/** A generated model: its text, its meaning, and what a query can say about it. */
export interface Subject {
  readonly language: 'pds' | 'bp';
  readonly text: string;
  /** Constants that must be passed along with the text. */
  readonly defines?: Record<string, number>;
  readonly model: Model;
  /** Targets as Moped takes them: `control:symbol`, or a label. */
  readonly targets: readonly Proposition[];
  /** The propositions that are names. */
  readonly names: readonly Proposition[];
  /** The names that a pattern may use. */
  readonly frameNames: readonly string[];
  /** Makes a `{condition}`. */
  condition(random: Random): Proposition;
}

/** A `{condition}`, which is false wherever one of the locals that it reads is out of scope. */
export function conditionProposition(
  text: string,
  locals: readonly string[],
  holds: Proposition['holds'],
): Proposition {
  return proposition(text, (at) => locals.every((name) => at.stack.top?.scope.includes(name)) && holds(at));
}
