import type { Diagnostics } from '@moped/system';
import type { Content } from './text/decode.js';

/** What every language gets to turn its text into a model. */
export interface LoweringContext {
  readonly diagnostics: Diagnostics;
  /** Only what the model's own start leads to will be asked about, so every frame was pushed by a rule. */
  readonly hasOwnStart?: boolean;
  /** A sequential program is to be read as one thread. */
  readonly asThreads?: boolean;
  /** The procedures `f` for which the proposition `call(f)` may be asked about. */
  readonly watchedCalls?: ReadonlySet<string>;
  /** The words of the question. */
  readonly mentioned?: ReadonlySet<string>;
  /** Constants given with `-D`. */
  readonly defines: ReadonlyMap<string, bigint>;
  readonly c?: CSettings & {
    /** Gives undefined if there is no such file. */
    readFile?(path: string): Content | undefined;
  };
}

/** How a C program is to be read. */
export interface CSettings {
  /** The text of each macro, as with `-DNAME=TEXT`. */
  readonly macros?: Readonly<Record<string, string>>;
  /** The folders in which `#include` looks, as with `-I`. */
  readonly includePaths?: readonly string[];
  /** By default `LP64`, in which `long` and pointers have 64 bits. */
  readonly dataModel?: 'LP64' | 'ILP32';
  /** The function in which the program starts, by default `main`. Its integer arguments are arbitrary. */
  readonly entry?: string;
  /** Signed overflow wraps, as with GCC's `-fwrapv`. */
  readonly wrap?: boolean;
  /** How many copies of a local, and how many threads, to begin with. The check raises it as far as it must. */
  readonly instances?: number;
}
