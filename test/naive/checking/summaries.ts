import { type Configuration, keyOf } from '../semantics/configurations.js';
import { type Pattern, signature } from '../semantics/patterns.js';
import { TooLarge } from './runs.js';

/** Stands for all configurations with one state, one top frame and one signature below it. */
export interface Head<S> {
  /** The first of them that was met. */
  readonly at: Configuration<S>;
  /** By where they lead. */
  readonly paths: Map<string, Path<S>>;
  readonly arrivals: Set<Path<S>>;
  /** The paths that pop the top frame. */
  readonly exits: Set<Path<S>>;
}

export interface Hop<S> {
  readonly to: Configuration<S>;
  readonly weight: number;
  /** The eventualities that it leaves unfulfilled, as bits. */
  readonly postponed: bigint;
}

/** All ways from a head to a configuration: the least weight of any, and what every one of them postpones. */
export interface Path<S> {
  readonly from: Head<S>;
  readonly to: Configuration<S>;
  weight: number;
  postponed: bigint;
}

const WORK_LIMIT = 300_000;

/**
 * The reachable heads, the start's first. Their `arrivals` are the edges of a finite graph in which completed calls
 * are skipped, so that it answers for stacks of any depth.
 */
export function headGraph<S extends { key: string }>(
  start: Configuration<S>,
  hopsFrom: (configuration: Configuration<S>) => Hop<S>[],
  patterns: readonly Pattern[],
): Head<S>[] {
  const heads = new Map<string, Head<S>>();
  const pending = new Set<Path<S>>();
  let work = 0;

  function record(from: Head<S>, { to, weight, postponed }: Hop<S>): void {
    if (++work > WORK_LIMIT) throw new TooLarge();
    const key = keyOf(to);
    const path = from.paths.get(key) ?? { from, to, weight: Infinity, postponed };
    if (path.weight <= weight && (path.postponed & postponed) === path.postponed) return;
    path.weight = Math.min(path.weight, weight);
    path.postponed &= postponed;
    from.paths.set(key, path);
    pending.add(path);
  }

  function headOf(at: Configuration<S>): Head<S> {
    const { top, below } = at.stack;
    const key = top ? `${at.state.key} ${top.key} ${signature(patterns, below)}` : at.state.key;
    if (!heads.has(key)) {
      const head: Head<S> = { at, paths: new Map(), arrivals: new Set(), exits: new Set() };
      heads.set(key, head);
      for (const hop of hopsFrom(at)) record(head, hop);
    }
    return heads.get(key);
  }

  function join(arrival: Path<S>, exit: Path<S>): void {
    record(arrival.from, {
      to: { state: exit.to.state, stack: arrival.to.stack.below },
      weight: arrival.weight + exit.weight,
      postponed: arrival.postponed & exit.postponed,
    });
  }

  headOf(start);
  for (const path of pending) {
    pending.delete(path);
    const popsTop = path.to.stack.depth < path.from.at.stack.depth;
    if (popsTop) {
      path.from.exits.add(path);
      for (const arrival of path.from.arrivals) join(arrival, path);
    }
    // Nothing lies below the start's frame, so whatever pops it has emptied the stack.
    if (!popsTop || path.from.at === start) {
      const head = headOf(path.to);
      head.arrivals.add(path);
      for (const exit of head.exits) join(path, exit);
    }
  }
  return [...heads.values()];
}
