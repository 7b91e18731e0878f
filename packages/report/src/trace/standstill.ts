import type { StillThread } from '@moped/checker';

/** One sentence, without the place. */
export function describeStandstill(still: StillThread): string {
  return `thread ${still.thread}, ${still.startedWith}, ${reasonOf(still)}`;
}

export function reasonOf({ state, condition }: StillThread): string {
  const reasons = {
    ended: 'has ended',
    idle: 'is idle',
    spinning: 'can move, but never again ends, fails an assertion or changes a global',
    blocked: `is held up: ${condition}`,
    'passed over': 'could move, but never gets a turn; --fair rules that out',
  };
  return reasons[state];
}
