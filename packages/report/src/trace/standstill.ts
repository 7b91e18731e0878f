import type { StillThread } from '@moped/checker';

/** One sentence, without the place. */
export function describeStandstill({ thread, startedWith, state, condition }: StillThread): string {
  const reasons = {
    ended: 'has ended',
    idle: 'is idle',
    spinning: 'can move, but never again ends, fails an assertion or changes a global',
    blocked: `is held up: ${condition}`,
    'passed over': 'could move, but never gets a turn; --fair rules that out',
  };
  return `thread ${thread}, ${startedWith}, ${reasons[state]}`;
}
