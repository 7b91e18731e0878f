import type { Frame } from '../api/result.js';

export interface StackChange {
  /** Both top first. */
  readonly popped: readonly Frame[];
  readonly pushed: readonly Frame[];
}

/** What turns one stack into the next. Untouched frames are shared, so this costs only as much as changed. */
export function stackChange(before: Frame | undefined, after: Frame | undefined): StackChange {
  const popped: Frame[] = [];
  const pushed: Frame[] = [];
  while (before !== after) {
    if (before && before.depth >= (after?.depth ?? 0)) {
      popped.push(before);
      before = before.below;
    } else if (after) {
      pushed.push(after);
      after = after.below;
    }
  }
  return { popped, pushed };
}
