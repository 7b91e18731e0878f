import type { Diagnostics, Poll } from '@moped/system';

/** What every language gets to turn its text into a model. */
export interface LoweringContext {
  readonly diagnostics: Diagnostics;
  readonly poll: Poll;
  /** Constants given with `-D`. */
  readonly defines: ReadonlyMap<string, bigint>;
}
