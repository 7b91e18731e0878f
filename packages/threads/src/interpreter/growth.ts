import { areEqual, cached, depthOf, tick } from '@moped/system';
import type { Moment, Run } from './run.js';
import type { ThreadMachine, World } from './thread-machine.js';

export function deepestIn({ threads }: World): number {
  return threads.reduce((most, { top }) => Math.max(most, depthOf(top)), 0);
}

/**
 * The beginning of a run as a lasso whose loop can repeat and deepens a stack, if it has such a stretch. It tries those
 * that begin and end where a stack is deeper than it has ever been.
 */
export function growingLasso(machine: ThreadMachine, { moments }: Run): Run | undefined {
  const records: number[] = [];
  const alike = new Map<string, number[]>();
  for (const [end, { world, mover }] of moments.entries()) {
    const top = world.threads[mover]?.top;
    if (!top || top.depth <= (records[mover] ?? 0)) continue;
    records[mover] = top.depth;
    const earlier = cached(alike, `${mover} ${top.symbol} ${top.locals} ${surfaceOf(machine, world, 0)}`, () => []);
    const loopStart = earlier.findLast((start) => grows(machine, moments.slice(start, end + 1)));
    if (loopStart !== undefined) return { moments: moments.slice(0, end + 1), loopStart };
    earlier.push(end);
  }
  return undefined;
}

/**
 * Can these moments follow each other for ever, with a stack that gets ever deeper? They can if each thread ends with
 * the frames on top that it has used. Threads that they start are started anew in each turn, and the earlier ones wait.
 */
export function grows(machine: ThreadMachine, loop: readonly Moment[]): boolean {
  const { bounds, program } = machine;
  const [first, last] = [loop[0].world, loop[loop.length - 1].world];
  const count = first.threads.length;
  tick(loop.length * count);
  if (bounds.contexts !== undefined && loop.some(({ world }) => world.running !== first.running)) return false;
  if (last.threads.length > count && (bounds.threads !== undefined || program.broadcasts.length > 0)) return false;
  if (surfaceOf(machine, first, count) !== surfaceOf(machine, last, count)) return false;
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

/** The globals, who has the turn, and the top frames of the first so many threads. */
function surfaceOf(machine: ThreadMachine, world: World, count: number): string {
  const tops = world.threads.slice(0, count).map(({ top, isAtomic }) => `${isAtomic} ${top?.symbol} ${top?.locals}`);
  const globals = world.globals.filter((_, at) => !machine.program.system.globals[at].hidden);
  return `${globals} ${machine.isAtomic(world) && world.running} ${tops.join(';')}`;
}
