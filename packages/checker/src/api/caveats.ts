import type { Location } from '@moped/system';

export type CaveatKind =
  /** `threads` or `contexts` kept some runs from being checked. */
  | 'bound'
  /** An assertion, written or implicit, can fail, and the paths through it were discarded. */
  | 'failed-assertion'
  /** A path violates the formula, and `assume`, `constrain` or `enforce` then discards it. */
  | 'cut-off'
  /** Some runs end, and only infinite ones were checked. */
  | 'runs-end'
  /** Every path is discarded. */
  | 'no-run'
  /** No configuration is initial. */
  | 'no-start'
  /** No assertion is ever reached. */
  | 'no-assertion'
  /** The premise of an implication never holds. */
  | 'vacuous'
  /** A proposition has no value in some reachable state. */
  | 'undefined'
  /** A proposition names a local that is not in scope where it is asked about. */
  | 'out-of-scope'
  /** Two propositions that look as if they spoke of one thread can hold of two. */
  | 'different-threads'
  /** An atomic section can be entered and never left. */
  | 'endless-atomic'
  /** A C program uses `volatile` memory, which nothing but the program was taken to change. */
  | 'volatile'
  /** A thread that waits on a condition variable was taken to be able to wake without a signal. */
  | 'spurious-wake-up';

/** What a reassuring answer did not cover. */
export interface Caveat {
  readonly kind: CaveatKind;
  readonly message: string;
  /** What to do about it. */
  readonly hint: string;
  /** In the model or in the query. Missing where no one place is the cause. */
  readonly location?: Location;
}
