import { depthOf } from '@moped/system';
import type { Frame, RepeatingCall, Step, Trace } from '../api/result.js';

/** The frames that a turn of the loop leaves waiting for good, lowest first, and thread by thread. */
export function repeatingCallsOf(lasso: Trace<unknown>): RepeatingCall[] {
  const stacksOf = ({ stacks, top }: Step) => stacks ?? [top];

  let before: number[] = [];
  let lowest: number[] = [];
  let after: readonly (Frame | undefined)[] = [];
  for (const step of lasso.steps({ maxSteps: 0 })) {
    after = stacksOf(step);
    const depths = after.map(depthOf);
    if (!step.inLoop) before = depths;
    lowest = depths.map((depth, stack) => (step.inLoop ? Math.min(depth, lowest[stack]) : depth));
  }
  return after.slice(0, before.length).flatMap((top, stack) => {
    // The next turn goes down as far as this one did, but from a stack that has grown.
    const limit = lowest[stack] + depthOf(top) - before[stack];
    const calls: RepeatingCall[] = [];
    for (let frame = top; frame && frame.depth >= lowest[stack]; frame = frame.below) {
      const { name, procedure, file, line, column, statement, depth } = frame;
      if (depth < limit) calls.push({ name, procedure, file, line, column, statement });
    }
    return calls.reverse();
  });
}
