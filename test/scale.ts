import { test } from 'vitest';

/** The size of the long campaigns: 1 in `npm run test:all`, a fraction in `npm test`. */
export const SCALE = Number(process.env.MOPED_TEST_SCALE ?? 1);

export const FIRST_SEED = Number(process.env.MOPED_TEST_SEED ?? 1);

/** That share of the items, evenly spread. `shift` chooses among the shares. */
export function sampled<T>(items: readonly T[], shift = 0): T[] {
  const stride = Math.max(1, Math.round(1 / SCALE));
  return items.filter((_, at) => (at + shift) % stride === 0);
}

/** What a count must exceed for a campaign to have tested something. A sample may be less typical. */
export const enough = (atFullSize: number) => (SCALE >= 1 ? atFullSize : 0);

/** A test that `npm test` leaves to `npm run test:all`. */
export const thorough = test.runIf(SCALE >= 1);
