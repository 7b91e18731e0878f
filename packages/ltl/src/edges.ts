import type { Effort } from './effort.js';
import { FALSE, type Guard, Guards, not } from './guards.js';

/**
 * All the ways from one state to another, under generalised acceptance. A run is accepted unless some mark is
 * pending at every step from some point on. Keeping each mark's letters apart makes n fairness conditions one edge,
 * where a list of edges with sets of marks would have 2^n.
 */
export interface Edge<Target = number> {
  readonly to: Target;
  readonly guard: Guard;
  /** For each mark, the letters of `guard` on which it is pending; never FALSE. */
  readonly pending: ReadonlyMap<number, Guard>;
}

/** The edges of each state, at most one to a target. State 0 is initial. */
export type MarkedAutomaton = readonly (readonly Edge[])[];

const NO_MARKS: ReadonlyMap<number, Guard> = new Map();
const STEPS_PER_EDGE = 20;
const STEPS_PER_MARK = 5;

export function edge<Target>(to: Target, guard: Guard, pendingMarks: readonly number[] = []): Edge<Target> {
  return {
    to,
    guard,
    pending: pendingMarks.length > 0 ? new Map(pendingMarks.map((mark) => [mark, guard])) : NO_MARKS,
  };
}

export function pendingOn({ pending }: Edge<unknown>, mark: number): Guard {
  return pending.get(mark) ?? FALSE;
}

/** Operations on the edges of one automaton. */
export class EdgeAlgebra {
  readonly guards: Guards;

  constructor(readonly effort: Effort) {
    this.guards = new Guards(effort);
  }

  /** Taking both edges at once, if a letter allows that. */
  conjoin<Target>(a: Edge<Target>, b: Edge<Target>, to: Target): Edge<Target> | undefined {
    const { guards } = this;
    const guard = guards.and(a.guard, b.guard);
    if (guard === FALSE) return undefined;
    return this.build(to, guard, [a, b], (mark) => guards.or(pendingOn(a, mark), pendingOn(b, mark)));
  }

  /** The letters on which a mark is not pending. */
  fulfilling(of: Edge<unknown>, mark: number): Guard {
    return this.guards.without(of.guard, pendingOn(of, mark));
  }

  /** The letters that `better` can read while leaving no mark pending that `worse` does not. */
  matching(better: Edge<unknown>, worse: Edge<unknown>): Guard {
    const { guards } = this;
    this.effort.spend(1 + better.pending.size);
    let letters = guards.and(better.guard, worse.guard);
    for (const [mark, pending] of better.pending) {
      if (letters === FALSE) break;
      letters = guards.without(letters, guards.without(pending, pendingOn(worse, mark)));
    }
    return letters;
  }

  /** One edge to each target. A run that has two ways infinitely often can alternate, and fulfil the marks of both. */
  merge<Target>(edges: Iterable<Edge<Target>>): Edge<Target>[] {
    const { guards } = this;
    const merged = new Map<string, Edge<Target>>();
    for (const next of edges) {
      const key = keyOf(next.to);
      const known = merged.get(key);
      if (known) {
        const pending = (mark: number) => not(guards.or(this.fulfilling(known, mark), this.fulfilling(next, mark)));
        merged.set(key, this.build(next.to, guards.or(known.guard, next.guard), [known, next], pending));
      } else merged.set(key, next);
      this.effort.spend(STEPS_PER_MARK);
    }
    return [...merged.values()];
  }

  /** Takes from each edge the letters on which another does as well. `isAsGood` orders the targets partially. */
  prune<Target>(edges: readonly Edge<Target>[], isAsGood: (a: Target, b: Target) => boolean): Edge<Target>[] {
    const { guards } = this;
    return edges.flatMap((worse) => {
      this.effort.spend(edges.length);
      let needed = worse.guard;
      for (const better of edges) {
        if (better !== worse && isAsGood(better.to, worse.to))
          needed = guards.without(needed, this.matching(better, worse));
        if (needed === FALSE) return [];
      }
      const guard = guards.preferNarrow(needed, worse.guard);
      return guard === worse.guard ? worse : this.build(worse.to, guard, [worse], (mark) => pendingOn(worse, mark));
    });
  }

  /** Numbers the states that can be reached from `initial` in breadth-first order. Equal keys are one state. */
  explore<State>(initial: State, edgesOf: (state: State) => readonly Edge<State>[]): MarkedAutomaton {
    const states = [initial];
    const numbers = new Map([[keyOf(initial), 0]]);
    const numberOf = (state: State): number => {
      const key = keyOf(state);
      if (!numbers.has(key)) numbers.set(key, states.push(state) - 1);
      return numbers.get(key) as number;
    };
    const automaton: Edge[][] = [];
    for (const state of states) {
      automaton.push(this.merge(edgesOf(state).map((next) => ({ ...next, to: numberOf(next.to) }))));
      this.effort.admitStates(states.length);
    }
    return automaton;
  }

  private build<Target>(
    to: Target,
    guard: Guard,
    sources: readonly Edge<Target>[],
    pendingLetters: (mark: number) => Guard,
  ): Edge<Target> {
    const pending = new Map<number, Guard>();
    for (const source of sources) {
      this.effort.spend(STEPS_PER_EDGE + STEPS_PER_MARK * source.pending.size);
      for (const mark of source.pending.keys()) {
        const letters = this.guards.and(guard, pendingLetters(mark));
        if (letters !== FALSE) pending.set(mark, letters);
      }
    }
    return { to, guard, pending: pending.size > 0 ? pending : NO_MARKS };
  }
}

/** A Map hashes only the lowest digit of a bigint. */
function keyOf(target: unknown): string {
  return typeof target === 'bigint' ? target.toString(32) : String(target);
}
