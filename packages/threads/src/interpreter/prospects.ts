import { isTrueGlobal, NONE, pollNow } from '@moped/system';
import type { Usage } from '../program/usage.js';
import { successors } from './enabling.js';
import type { ThreadMachine, World } from './thread-machine.js';

/**
 * How one of the suspects can still get on, in words; undefined if they are all stuck. It follows every interleaving
 * from the world on, but takes no more than `mostSteps`.
 */
export function prospectOf(
  machine: ThreadMachine,
  usage: Usage,
  start: World,
  suspects: readonly number[],
  { isIdle, mostSteps }: { isIdle(world: World, thread: number): boolean; mostSteps: number },
): string | undefined {
  const { model, system, threading } = machine.program;
  const worlds = new Map([[machine.keyOf(start), start]]);
  let steps = 0;
  for (const world of worlds.values()) {
    const idle = suspects.find((thread) => isIdle(world, thread));
    if (idle !== undefined) return `thread ${idle} can come to rest`;
    for (const [thread, { top }] of world.threads.entries()) {
      if (machine.obstacleTo(world, thread)) continue;
      if (model.haltsAt?.(top?.symbol ?? NONE)) return 'the program can still end';
      const isSuspect = suspects.includes(thread);
      for (const next of stepsOf(machine, usage, world, thread)) {
        if (++steps > mostSteps) return undefined;
        const changes = (after: World) =>
          system.globals.some(
            (global, at) => after.globals[at] !== world.globals[at] && isTrueGlobal(global, threading),
          );
        if (isSuspect && !next) return `thread ${thread} can still fail an assertion`;
        if (!next) continue;
        if (isSuspect && !next.threads[thread].top) return `thread ${thread} can still end`;
        if (isSuspect && changes(next)) return `thread ${thread} can still change a global`;
        worlds.set(machine.keyOf(next), next);
      }
    }
  }
  return undefined;
}

/** Where a step or an atomic section of the thread can lead; undefined stands for an assertion that fails. */
function* stepsOf(machine: ThreadMachine, usage: Usage, world: World, thread: number): Generator<World | undefined> {
  const inside = new Map([['', world]]);
  for (const from of inside.values()) {
    if (machine.canFail(from, thread)) yield undefined;
    for (const next of successors(machine, usage, from, thread)) {
      pollNow();
      if (machine.isSeen(next)) yield next;
      else inside.set(`${next.globals} ${machine.keyOf(next)}`, next);
    }
  }
}
