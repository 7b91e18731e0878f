import type { Assertion, Meter } from '@moped/system';
import type { Answer } from '../answer.js';
import type { Trace } from '../api/result.js';
import { failedAssertionCaveat } from '../caveats/assertions.js';
import type { Look } from '../caveats/looking.js';
import type { Inquiry } from '../inquiry.js';
import { OutsideFragmentError } from '../limits/outside-error.js';
import { NeedsRoom } from '../loading.js';
import { checkThreads } from '../threads/check.js';
import { checkReachability } from './reachability.js';

// The paths that a question has not followed: those that leave the model, and those on which a check fails that it
// did not ask about.

/** An answer that speaks of all runs stands only if none of them comes to a gap in the model. Throws otherwise. */
export function requireNoGap(inquiry: Inquiry): void {
  const { whole } = inquiry;
  if (!whole.outline?.hasGaps) return;
  const { failure, trace } = firstFailure(inquiry, ({ gap }) => gap !== undefined, inquiry.meter, true);
  if (!failure) return;
  const { text: construct, location } = failure;
  const assertions = inquiry.assertionsSoFar?.();
  const hasFault = assertions?.some(({ status }) => status === 'can fail');
  const partial = {
    established: hasFault ? ({ verdict: 'YES' } as const) : {},
    ...(assertions && { assertions }),
    outside: { construct, location },
    costliest: { variables: [] },
    advice: [],
    statistics: inquiry.statistics(),
  };
  const warnings = inquiry.diagnostics.items.filter(({ severity }) => severity === 'warning');
  const error = new OutsideFragmentError(partial, trace as Trace, inquiry.modelInResult, warnings);
  // With more room a fault may show, whatever other gaps there are.
  const isCapacity = ({ gap }: Assertion) => gap === 'capacity';
  const capacities = whole.outline.assertions().filter(isCapacity);
  const lacksRoom =
    capacities.some(({ text }) => text === construct) ||
    (capacities.length > 0 && firstFailure(inquiry, isCapacity, inquiry.meter, false).failure !== undefined);
  throw lacksRoom ? new NeedsRoom(error) : error;
}

/** For the answer that none of the assertions fails that `checks` names. */
export function uncheckedFailures(inquiry: Inquiry): Look[] {
  const { checks } = inquiry.options;
  const isUnchecked = ({ kind, gap }: Assertion) => !gap && !checks?.includes(kind);
  if (!checks || !inquiry.whole.outline?.assertions().some(isUnchecked)) return [];
  const look: Look = {
    whether: 'a check can fail that is not asked about',
    *search(meter) {
      const { failure } = firstFailure(inquiry, isUnchecked, meter, false);
      if (failure) yield { ...failedAssertionCaveat(failure), hint: `add '${failure.kind}' to --checks to see how` };
    },
  };
  return [look];
}

function firstFailure(
  inquiry: Inquiry,
  isChosen: (assertion: Assertion) => boolean,
  meter: Meter,
  trace: boolean,
): Answer {
  const side = inquiry.aside(isChosen, meter, trace);
  const { threads } = side.model;
  return threads
    ? checkThreads(side, { kind: 'assertions' }, threads)
    : checkReachability(side, { kind: 'assertions' });
}
