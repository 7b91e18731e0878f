import type { Outcome } from '@moped/pushdown';
import {
  type Execution,
  type HeadSet,
  type Layer,
  type Machine,
  type Meter,
  type Model,
  startingFrom,
} from '@moped/system';
import type { AssertionPlace } from '../api/findings.js';
import type { Trace } from '../api/result.js';
import type { Look } from '../caveats/looking.js';
import type { Inquiry } from '../inquiry.js';
import type { Propositions } from '../properties/propositions.js';
import { requireText } from '../validation.js';

/** A verdict, with what there is to show for it. */
export interface Answer {
  readonly holds: boolean;
  readonly failure?: AssertionPlace;
  readonly trace?: { readonly machine: Machine; readonly execution: Execution } & Pick<Trace, 'unbounded'>;
  /** Of a reassuring answer: the searches for what it did not cover. */
  readonly looks?: (meter: Meter) => readonly Look[];
  /** The last task that was solved, for drawings and proofs. */
  readonly work?: { readonly layer: Layer; readonly marked: HeadSet; readonly outcome: Outcome };
}

/** The model with the initial configurations that the options ask for. Call it once the query has been read. */
export function subjectOf({ model, options, diagnostics }: Inquiry, propositions: Propositions): Model {
  const initial =
    options.from === undefined ? undefined : propositions.parse(requireText('from', options.from), '--from', options);
  diagnostics.throwErrors();
  return initial ? startingFrom(model, initial) : model;
}
