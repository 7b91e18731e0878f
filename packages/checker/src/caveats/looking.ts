import { InputError, type Meter } from '@moped/system';
import { noteUnsettled } from '../api/caveat-notes.js';
import type { Caveat } from '../api/caveats.js';
import type { Inquiry } from '../inquiry.js';

/** A search for one caveat. */
export interface Look {
  /** What it finds out, in words that follow "whether". Missing if it is not worth a note when left unsettled. */
  readonly whether?: string;
  /** Gives nothing, or the caveat and then any more precise versions of it. It may be broken off at any time. */
  search(meter: Meter): Iterable<Caveat>;
}

/** The work of about half a second, in steps of the BDD kernel. */
const LEAST_ALLOWANCE = 2_000_000;

/**
 * Adds what the searches find to the inquiry's caveats. Unless the check is strict, they cost at most as much together
 * as the verdict did, and a limit that they run into does not cost the verdict.
 */
export function lookForCaveats(inquiry: Inquiry, looks: readonly Look[]): void {
  const { meter, options, budget } = inquiry;
  budget.keepsReserve = !options.strict;
  let allowance = options.strict ? Number.POSITIVE_INFINITY : Math.max(LEAST_ALLOWANCE, meter.totalWork);
  const unsettled: string[] = [];
  for (const [at, look] of looks.entries()) {
    let found: Caveat | undefined;
    let isSettled = false;
    // Half is kept for the later searches, so that a hard one cannot crowd them out.
    const share = at < looks.length - 1 ? allowance / 2 : allowance;
    const before = meter.totalWork;
    try {
      isSettled = meter.aside('looking for caveats', share, (own) => {
        for (const caveat of look.search(own)) found = caveat;
      });
    } catch (error) {
      // An engine may refuse the question, though it took the user's.
      const isExcused =
        error instanceof InputError || (!options.strict && !options.signal?.aborted && budget.limitOf(error));
      if (!isExcused) throw error;
    }
    if (!options.strict) allowance -= Math.min(share, meter.totalWork - before);
    if (found) inquiry.addCaveat(found);
    else if (!isSettled && look.whether) unsettled.push(look.whether);
  }
  budget.keepsReserve = false;
  if (unsettled.length > 0) noteUnsettled(inquiry.diagnostics, unsettled);
}
