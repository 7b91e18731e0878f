import { NONE, type Valuation } from '@moped/system';
import type { Program } from '../program/program.js';
import type { Bounds, ThreadMove } from '../question.js';
import type { Fired } from './sequential.js';

/** What a rule of the lazy system stands for. Threads go by their slot among those that may get a turn. */
export interface Origin {
  readonly rule?: number;
  readonly context?: number;
  /** NONE for `init`. */
  readonly slot?: number;
  /** The slot of the first thread that it starts, if that has one. */
  readonly child?: number;
  /** This thread is run again from its birth. */
  readonly restarts?: number;
}

/** The last run of each thread, cut into its contexts and put in their order. `born` gives a slot's first locals. */
export function interleave(
  program: Program,
  bounds: Bounds,
  path: readonly (Fired & { readonly origin: Origin })[],
  born: (slot: number) => Valuation,
): ThreadMove[] {
  const { init, entries } = program.threading;
  const restarts = new Map(path.map(({ origin }, at) => [origin.restarts ?? Number.NaN, at]));
  const steps = path
    .filter(({ origin: { rule, slot = NONE } }, at) => rule !== undefined && at > (restarts.get(slot) ?? NONE))
    .sort((a, b) => (a.origin.context ?? 0) - (b.origin.context ?? 0));
  const names = new Map([[init === undefined ? 0 : NONE, 0]]);
  let count = 1;
  return steps.map(({ origin: { rule = NONE, slot = NONE, child }, next, saved }) => {
    const others = new Map<number, Valuation>();
    if (program.birthOf(rule) !== NONE) {
      if (child !== undefined) names.set(child, count);
      if (child !== undefined || bounds.threads === undefined) count++;
    } else if (child !== undefined) {
      for (const at of entries.keys()) {
        others.set(count, born(child + at));
        names.set(child + at, count++);
      }
    }
    return { thread: names.get(slot) as number, rule, next, saved, others };
  });
}
