import { areEqual, cached, type StackFrame, tick } from '@moped/system';
import type { Moment, Run } from './run.js';
import type { ThreadMachine, World } from './thread-machine.js';

export function deepestIn({ threads }: World): number {
  return threads.reduce((most, { top }) => Math.max(most, depthOf(top)), 0);
}

/** The beginning of a run as a lasso whose loop can repeat and deepens a stack, if it has such a stretch. */
export function growingLasso(machine: ThreadMachine, { moments }: Run): Run | undefined {
  const alike = new Map<string, number[]>();
  for (const [end, { world }] of moments.entries()) {
    const earlier = cached(alike, surfaceOf(machine, world), () => []);
    const loopStart = earlier.findLast((start) => grows(machine, moments.slice(start, end + 1)));
    if (loopStart !== undefined) return { moments: moments.slice(0, end + 1), loopStart };
    earlier.push(end);
  }
  return undefined;
}

/**
 * Can these moments follow each other for ever, with a stack that gets ever deeper? They can if each thread ends with
 * the frames on top that it has used.
 */
export function grows(machine: ThreadMachine, loop: readonly Moment[]): boolean {
  const [first, last] = [loop[0].world, loop[loop.length - 1].world];
  const switches = machine.bounds.contexts !== undefined && loop.some(({ world }) => world.running !== first.running);
  tick(loop.length);
  if (switches || surfaceOf(machine, first) !== surfaceOf(machine, last)) return false;
  const repeats = first.threads.every(({ top }, thread) => {
    const lowest = loop.reduce((least, { world }) => Math.min(least, depthOf(world.threads[thread].top)), depthOf(top));
    let [before, after] = [top, last.threads[thread].top];
    if (depthOf(after) < depthOf(before)) return false;
    for (; before && after && before.depth >= lowest; [before, after] = [before.below, after.below])
      if (before.symbol !== after.symbol || !areEqual(before.locals, after.locals)) return false;
    return true;
  });
  return repeats && first.threads.some(({ top }, thread) => depthOf(last.threads[thread].top) > depthOf(top));
}

/** All but the frames below the top. */
function surfaceOf(machine: ThreadMachine, world: World): string {
  const threads = world.threads.map((state) => ({ ...state, top: state.top && { ...state.top, below: undefined } }));
  return `${machine.isSeen(world)} ${machine.keyOf({ ...world, threads })}`;
}

function depthOf(top: StackFrame | undefined): number {
  return top?.depth ?? 0;
}
