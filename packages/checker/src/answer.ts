import type { Outcome, Saturated } from '@moped/pushdown';
import type { Execution, HeadSet, Layer, Machine, Meter } from '@moped/system';
import type { AssertionPlace } from './api/findings.js';
import type { Trace } from './api/result.js';
import type { Look } from './caveats/looking.js';

/** A verdict, with what there is to show for it. */
export interface Answer {
  readonly holds: boolean;
  readonly failure?: AssertionPlace;
  readonly trace?: { readonly machine: Machine; readonly execution: Execution } & Pick<Trace, 'unbounded'>;
  /** Of a reassuring answer: the searches for what it did not cover. */
  readonly looks?: (meter: Meter) => readonly Look[];
  /** The last task that was solved, for drawings and proofs. */
  readonly work?: {
    readonly layer: Layer;
    readonly marked: HeadSet;
    readonly outcome: Outcome;
    readonly saturated?: Saturated;
  };
}
