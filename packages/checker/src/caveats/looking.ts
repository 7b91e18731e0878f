import { InputError, type Meter, TURNS } from '@moped/system';
import { unsettledNote } from '../api/caveat-notes.js';
import type { Caveat } from '../api/caveats.js';
import type { Inquiry } from '../inquiry.js';

/** A search for one caveat. */
export interface Look {
  /** What it finds out, in words that follow "whether". */
  readonly whether: string;
  /** Gives nothing, or the caveat and then any more precise versions of it. It may be broken off at any time. */
  search(meter: Meter): Iterable<Caveat>;
}

/**
 * Adds what the searches find to the inquiry's caveats. Unless the check is strict, they cost at most as much together
 * as the verdict did, and a limit that they run into does not cost the verdict.
 */
export function lookForCaveats(inquiry: Inquiry, plan: (meter: Meter) => readonly Look[]): void {
  const { meter, options, budget } = inquiry;
  let allowance = options.strict ? Number.POSITIVE_INFINITY : Math.max(TURNS.leastForCaveats, meter.totalWork);

  /** Half of the allowance is kept for what comes later, so that a hard search cannot crowd out the others. */
  function completes(action: (meter: Meter) => void, isLast = false): boolean {
    const share = isLast ? allowance : allowance / 2;
    const before = meter.totalWork;
    try {
      return meter.aside('looking for caveats', share, action);
    } catch (error) {
      const isOptional = !options.strict && !options.signal?.aborted;
      // An engine may refuse the question, though it took the user's.
      if (error instanceof InputError || (isOptional && budget.limitOf(error))) return false;
      throw error;
    } finally {
      if (!options.strict) allowance -= Math.min(share, meter.totalWork - before);
    }
  }

  budget.keepsReserve = !options.strict;
  const looks: Look[] = [];
  const unsettled = completes((own) => looks.push(...plan(own))) ? [] : ['this answer has any'];
  for (const look of looks) {
    let found: Caveat | undefined;
    const isSettled = completes((own) => {
      for (const caveat of look.search(own)) found = caveat;
    }, look === looks.at(-1));
    if (found) inquiry.addCaveat(found);
    else if (!isSettled) unsettled.push(look.whether);
  }
  budget.keepsReserve = false;
  if (unsettled.length > 0) inquiry.diagnostics.items.push(unsettledNote(unsettled, options.strict));
}
