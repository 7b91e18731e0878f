import { NONE, pollNow, rejectedTrace } from '@moped/system';
import type { Schedule, ThreadMove } from '../question.js';
import type { ThreadMachine, World } from './thread-machine.js';

/** A visible world, and the thread and the rule that led to it: NONE in the first, and where a run stays. */
export interface Moment {
  readonly world: World;
  readonly mover: number;
  readonly rule: number;
}

export interface Run {
  readonly moments: readonly Moment[];
  /** Of a lasso: the moment that the last one equals, but for the frames that a growing stack has gained. */
  readonly loopStart?: number;
  /** The threads that are said to be stuck at its end. */
  readonly stuck?: readonly number[];
}

/** Fires every move. A loop is gone round until the values that the search ignored repeat as well. */
export function runOf(machine: ThreadMachine, { start, stem, loop, stuck }: Schedule): Run {
  let world = machine.start(start) ?? reject('it does not begin with an initial configuration');
  const moments: Moment[] = [{ world, mover: NONE, rule: NONE }];
  const take = (moves: readonly ThreadMove[]) => {
    let first = NONE;
    for (const move of moves) {
      const { thread } = move;
      const rule = machine.program.ownRule(move.rule, world.threads[thread]?.top?.symbol ?? NONE);
      pollNow();
      const obstacle =
        first === NONE ? machine.obstacleTo(world, thread) : thread !== world.running && 'a step is under way';
      if (obstacle) reject(`thread ${thread} moves, though ${obstacle}`);
      world =
        machine.fire(world, { ...move, rule }) ??
        reject(`the statement of line ${machine.program.model.describeRule(rule).line} cannot run`);
      if (first === NONE) first = rule;
      if (machine.program.isHidden(world.threads[thread].top)) continue;
      moments.push({ world, mover: thread, rule: first });
      first = NONE;
    }
  };
  take(stem);
  if (!loop) return { moments, stuck };
  const rounds = new Map<string, number>();
  while (!rounds.has(machine.keyOf(world))) {
    rounds.set(machine.keyOf(world), moments.length - 1);
    if (loop.length > 0) take(loop);
    else moments.push({ world, mover: NONE, rule: NONE });
  }
  return { moments, loopStart: rounds.get(machine.keyOf(world)) };
}

export function reject(reason: string): never {
  throw rejectedTrace(reason);
}
