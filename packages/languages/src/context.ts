import type { Diagnostics } from '@moped/system';

/** What every language gets to turn its text into a model. */
export interface LoweringContext {
  readonly diagnostics: Diagnostics;
  /** Only what the model's own start leads to will be asked about, so every frame was pushed by a rule. */
  readonly hasOwnStart?: boolean;
  /** A sequential program is to be read as one thread. */
  readonly asThreads?: boolean;
  /** The procedures `f` for which the proposition `call(f)` may be asked about. */
  readonly watchedCalls?: ReadonlySet<string>;
  /** Constants given with `-D`. */
  readonly defines: ReadonlyMap<string, bigint>;
}
