import { stronglyConnectedComponents } from '@moped/ltl';
import { grown, isTrueGlobal, type Meter, NONE } from '@moped/system';
import { outcomeOf, type Schedule, type ThreadOutcome } from '../question.js';
import { costsOf } from './costs.js';
import { costOf } from './search.js';
import { ENDED, type Move, type Space, type State } from './space.js';
import { Unwinding } from './unwinding.js';
import { VectorTable } from './vector-table.js';

/** Tells which threads are stuck in a state. It follows each by the mark in its entry, which symmetry respects. */
export class Prospects {
  /** Marked states from which the marked thread is known to get on. */
  private readonly hopeful = new VectorTable();

  constructor(
    private readonly space: Space,
    private readonly meter: Meter,
  ) {}

  /** Their positions. A thread whose future lies beyond the horizon is not among them. */
  stuckIn(state: State): number[] {
    const { space } = this;
    const marked = (position: number) => state.with(space.first + position, state[space.first + position] | 1);
    const positions = space.isSeen(state) ? [...state.slice(space.first).keys()] : [];
    return positions.filter((position) => !this.mayGetOn(space.normalise(marked(position))));
  }

  private mayGetOn(start: State): boolean {
    const { space, hopeful } = this;
    const { cutCount } = space;
    const seen = new VectorTable();
    const parents = [NONE];
    for (let id = seen.intern(start); id < seen.count; id++) {
      const state = seen.get(id);
      const moves = space.movesOf(state, 'reduced');
      this.meter.spend(costOf(state, moves));
      if (space.cutCount > cutCount) return true;
      if (hopeful.find(state) !== NONE || this.getsOn(state, moves)) {
        for (let on = id; on !== NONE; on = parents[on]) hopeful.intern(seen.get(on));
        return true;
      }
      for (const { fails, to } of moves) if (!fails) parents[seen.intern(space.normalise(to))] ??= id;
    }
    return false;
  }

  /** Is the marked thread idle, or can it end, fail or change a global at once? A program that halts ends them all. */
  private getsOn(state: State, moves: readonly Move[]): boolean {
    const { space } = this;
    const { program, packing } = space.semantics;
    const marked = state.slice(space.first).findIndex((entry) => entry & 1);
    const halts = ({ from, position }: Move) =>
      program.model.haltsAt?.(space.localAt(from, position).top?.symbol ?? NONE);
    const before = packing.unpack(state);
    const changesGlobal = (to: State) =>
      packing
        .unpack(to)
        .some((value, at) => value !== before[at] && isTrueGlobal(program.system.globals[at], program.threading));
    const isProgress = ({ position, fails, to }: Move) =>
      position === marked && (fails || to[space.first + marked] === ENDED || changesGlobal(to));
    return space.isIdle(state, marked) || moves.some(isProgress) || moves.some(halts);
  }
}

/**
 * Lists all states, and looks for one in which a thread is stuck. It stays so in all later states, so it is enough to
 * try one state of each strongly connected component that no move leaves. The search cannot be broken off.
 */
export function findStuck(space: Space, meter: Meter): ThreadOutcome {
  const states = new VectorTable();
  const prospects = new Prospects(space, meter);
  meter.watchAutomaton(states);
  meter.watchCosts(costsOf(space, states));
  for (const { state } of space.initialStates()) states.intern(state);
  const parents: number[] = new Array(states.count).fill(NONE);
  const successors = new Successors();

  function scheduleTo(last: number): Schedule | undefined {
    const stuck = prospects.stuckIn(states.get(last));
    if (stuck.length === 0) return undefined;
    const path = [];
    for (let id = last; id !== NONE; id = parents[id]) path.push(states.get(id));
    const [first, ...rest] = path.reverse();
    const unwinding = new Unwinding(space, first, (state) => space.movesOf(state, 'all')).follow(rest);
    return { ...unwinding.path(), stuck: unwinding.threadsAt(stuck) };
  }

  const outcome = (schedule?: Schedule) => outcomeOf(schedule, space.boundsMet(false));
  for (let id = 0; id < states.count; id++) {
    const state = states.get(id);
    const moves = space.movesOf(state, 'reduced').filter(({ fails }) => !fails);
    meter.spend(costOf(state, moves));
    const next = states.internAll(moves.map(({ to }) => space.normalise(to)));
    for (const each of next) parents[each] ??= id;
    successors.add(next);
    const schedule = next.every((each) => each === id) ? scheduleTo(id) : undefined;
    if (schedule) return outcome(schedule);
  }
  for (const component of stronglyConnectedComponents(states.count, (id) => successors.of(id, meter))) {
    const members = component.length > 1 ? new Set(component) : undefined;
    if (!members || !component.every((id) => successors.of(id, meter).every((next) => members.has(next)))) continue;
    const schedule = scheduleTo(component.reduce((nearest, id) => Math.min(nearest, id)));
    if (schedule) return outcome(schedule);
  }
  return outcome();
}

/** The edges of a graph, added node by node. */
class Successors {
  private targets = new Int32Array(256);
  private readonly ends = [0];

  add(targets: readonly number[]): void {
    const start = this.ends[this.ends.length - 1];
    this.targets = grown(this.targets, start + targets.length);
    this.targets.set(targets, start);
    this.ends.push(start + targets.length);
  }

  of(node: number, meter: Meter): number[] {
    meter.spend(1);
    return Array.from(this.targets.subarray(this.ends[node], this.ends[node + 1]));
  }
}
