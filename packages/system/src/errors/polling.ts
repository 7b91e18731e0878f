import type { Poll } from './limits.js';

/** Well under a millisecond. */
const TICKS_PER_POLL = 1 << 13;

let current: Poll | undefined;
let ticksLeft = TICKS_PER_POLL;

/**
 * Does the work, and has `tick` call `poll` meanwhile. So tables and traversals hold a run to its limits without being
 * told of it.
 */
export function polling<T>(poll: Poll | undefined, work: () => T): T {
  const outer = current;
  current = poll;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** Counts items of work, each about a look-up in a map. It may throw. Unlike `Meter.spend`, it decides no turn. */
export function tick(items = 1): void {
  ticksLeft -= items;
  if (ticksLeft < 0) pollNow();
}

export function pollNow(): void {
  ticksLeft = TICKS_PER_POLL;
  current?.();
}
