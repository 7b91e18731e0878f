import type { Frame, Step } from '../api/result.js';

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

/** For one step after another: how its thread's stack has changed since the step before, and which others have. */
export function stackChanges() {
  let before: readonly (Frame | undefined)[] = [];
  return ({ top, thread: shown = 0, stacks = [top] }: Step) => {
    const changeOf = (thread: number) => ({ thread, ...stackChange(before[thread], stacks[thread]) });
    const others = [...stacks.keys()].filter((each) => each !== shown && stacks[each] !== before[each]).map(changeOf);
    const own = changeOf(shown);
    before = stacks;
    return { own, others };
  };
}
