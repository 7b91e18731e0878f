import type { Statistics } from '../statistics.js';
import type { Location } from './diagnostics.js';

/** What a run had found out when it reached a limit. */
export interface PartialResult {
  readonly established: Established;
  /** With `each`, in source order: every `assert`, and the implicit assertions that were found to fail. */
  readonly assertions?: readonly {
    readonly kind: AssertionKind;
    readonly location: Location;
    readonly text: string;
    readonly status: 'can fail' | 'undecided';
  }[];
  /** Set if there is no verdict because a run comes to a construct that the checker does not follow. */
  readonly outside?: { readonly construct: string; readonly location: Location };
  /** Where most of the work went, as far as that is known. A model without procedures has a stack symbol instead. */
  readonly costliest: { readonly procedure?: string; readonly symbol?: string; readonly variables: readonly string[] };
  /** One or two things to try. */
  readonly advice: readonly string[];
  /** Missing if the limit was reached before the model had been read. */
  readonly statistics?: Statistics;
}

export interface Established {
  /** Set if it was known, and only a trace, the caveats or the other assertions were still to come. */
  readonly verdict?: 'YES' | 'NO';
  /** There is no fault with up to so many threads; nor with up to so many contexts; nor with so many frames on a stack. */
  readonly threads?: number;
  readonly contexts?: number;
  readonly frames?: number;
  /** Of the query `deepest`: a stack can have at least so many frames. */
  readonly deepest?: number;
}

/** An `assert`, or what a statement takes for granted: a value fits, an index is in range, and so on. */
export type AssertionKind = 'assert' | 'overflow' | 'index' | 'division' | 'shift' | 'pointer';
