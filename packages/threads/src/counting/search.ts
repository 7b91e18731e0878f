import { cached, grown, type Meter, NONE, PRICES, type Work } from '@moped/system';
import { isMetBy, outcomeOf, type Schedule, seeksFailure, type ThreadOutcome } from '../question.js';
import type { ThreadSemantics } from '../stepping/thread-semantics.js';
import { costsOf } from './costs.js';
import { NovelFirst } from './novelty.js';
import type { Move, Movers, Space, State } from './space.js';
import { Unwinding } from './unwinding.js';
import { VectorTable } from './vector-table.js';

/** The work of expanding a state. */
export function costOf(state: State, moves: readonly Move[]): number {
  return (PRICES.visitState + (state.length >> 1)) * (moves.length + 1);
}

/** The successors of so many states are numbered at once. */
const BATCH = 16;

/** Calls `advance` until it gives false, in turns. It may be broken off at any call of the meter, and is then called again. */
export function* inTurns(semantics: ThreadSemantics, meter: Meter, advance: () => boolean): Work<void> {
  for (let isUnfinished = true; isUnfinished; ) {
    yield* meter.persist(() => {
      semantics.meter = meter;
      do isUnfinished = advance();
      while (isUnfinished && !meter.isTurnOver);
    }, 2);
  }
}

/** Looks for a target, a failing assertion or a deadlock. Under a context bound, states with fewer contexts go first. */
export class StateSearch {
  private readonly states = new VectorTable();
  private parents = new Int32Array(64);
  /** The states with a move that was cut off. */
  private readonly postponed: number[] = [];
  /** States that wait to be numbered, each with its parent. */
  private arrivals: State[] = [];
  private senders: number[] = [];
  private admitted = 0;
  private schedule: Schedule | undefined;
  private readonly targets = new Map<bigint, boolean>();

  constructor(
    private readonly space: Space,
    private readonly meter: Meter,
    /** Called with each number of contexts within which there is no fault. */
    private readonly onContexts: (count: number) => void,
  ) {
    const { states } = this;
    meter.watchCosts(costsOf(space, states));
    meter.watchAutomaton({
      get count() {
        return states.count;
      },
      get bytes() {
        return states.bytes + 4 * states.count + space.semantics.bytes;
      },
    });
  }

  /**
   * A depth-first search takes no context bound. A breadth-first search without one can be run again after the horizon
   * has been raised, and then goes on from the states that were cut off.
   */
  *run(order: 'breadth first' | 'depth first'): Work<ThreadOutcome> {
    const { space, states } = this;
    const { contexts } = space.extent;
    const known = states.count;
    yield* this.repeat(() => {
      for (const { state } of space.initialStates()) this.arrive(state, NONE);
      this.admit();
      return false;
    });
    let hasMetContexts = false;
    if (order === 'depth first') yield* this.descend();
    else if (contexts !== undefined) hasMetContexts = yield* this.sweepByContexts(contexts);
    else {
      const postponed = this.postponed.splice(0);
      yield* this.sweep(0, postponed.length, (at) => this.expand(postponed[at], 'reduced'));
      yield* this.sweep(known, undefined, (id) => this.expand(id, 'reduced'));
    }
    return outcomeOf(this.schedule, space.boundsMet(hasMetContexts));
  }

  /** Says whether a further context would lead to a new state. */
  private *sweepByContexts(contexts: number): Work<boolean> {
    const { states } = this;
    let isMet = false;
    for (let [used, start] = [0, 0]; start < states.count; used++) {
      yield* this.sweep(start, undefined, (id) => this.expand(id, 'running'));
      if (used > 0 && !this.schedule && this.space.cutCount === 0) this.onContexts(used);
      const end = states.count;
      yield* this.sweep(start, end, (id) => {
        if (used < contexts) this.expand(id, 'others');
        else isMet ||= this.leadsFurther(states.get(id));
      });
      start = end;
    }
    return isMet;
  }

  private repeat(advance: () => boolean): Work<void> {
    return inTurns(this.space.semantics, this.meter, () => !this.schedule && advance());
  }

  /** Visits the states from `start` up to `end` or, without one, until no new state is added. */
  private sweep(start: number, end: number | undefined, visit: (id: number) => void): Work<void> {
    let id = start;
    return this.repeat(() => {
      const last = Math.min(id + BATCH, end ?? this.states.count);
      for (; id < last && !this.schedule; id++) visit(id);
      this.admit();
      return id < (end ?? this.states.count);
    });
  }

  private descend(): Work<void> {
    const { states } = this;
    const open = new NovelFirst(this.space.semantics.packing.words);
    let known = 0;
    let next: number | undefined;
    return this.repeat(() => {
      if (next !== undefined) this.expand(next, 'reduced');
      this.admit();
      for (; known < states.count; known++) open.add(known, states.get(known));
      next = open.take();
      return next !== undefined;
    });
  }

  private expand(id: number, movers: Movers): void {
    const { space } = this;
    const state = this.states.get(id);
    const cuts = space.cutCount;
    const moves = space.movesOf(state, movers);
    if (space.cutCount > cuts) this.postponed.push(id);
    this.meter.spend(costOf(state, moves));
    if (
      moves.length === 0 &&
      movers !== 'others' &&
      space.semantics.question.kind === 'deadlock' &&
      space.isDeadlock(state)
    )
      this.schedule = this.pathTo(id).path();
    for (let at = 0; at < moves.length && !this.schedule; at++) {
      if (!moves[at].fails) this.arrive(space.normalise(moves[at].to), id);
      else if (moves[at].met) for (const probe of moves[at].met ?? []) space.semantics.merging.probes?.meet(probe);
      else if (this.seeksFailure) this.schedule = this.pathTo(id).take(moves[at]).path();
    }
  }

  private arrive(state: State, parent: number): void {
    this.arrivals.push(state);
    this.senders.push(parent);
  }

  /** Numbers the states that have arrived, and looks for the target among the new ones. */
  private admit(): void {
    const { arrivals, senders } = this;
    const ids = this.states.internAll(arrivals);
    this.parents = grown(this.parents, this.states.count);
    for (let at = 0; at < ids.length && !this.schedule; at++) {
      if (ids[at] < this.admitted) continue;
      this.parents[ids[at]] = senders[at];
      if (this.isTarget(arrivals[at])) this.schedule = this.pathTo(ids[at]).path();
      this.admitted++;
    }
    this.arrivals = [];
    this.senders = [];
  }

  private get seeksFailure(): boolean {
    return seeksFailure(this.space.semantics.question);
  }

  private isTarget(state: State): boolean {
    const { question } = this.space.semantics;
    if (question.kind !== 'reach') return false;
    const letter = this.space.letterOf(state);
    return this.targets.get(letter) ?? cached(this.targets, letter, () => isMetBy(question, letter));
  }

  private leadsFurther(state: State): boolean {
    const isNew = ({ fails, to }: Move) =>
      fails ? this.seeksFailure : this.states.find(this.space.normalise(to)) === NONE;
    return this.space.movesOf(state, 'others').some(isNew);
  }

  private pathTo(last: number): Unwinding {
    const { space, meter } = this;
    const path = [];
    for (let id = last; id !== NONE; id = this.parents[id]) path.push(this.states.get(id));
    const [first, ...rest] = path.reverse();
    // The search is over, so nothing may break this off.
    space.semantics.meter = meter.branch();
    const runningFirst = (state: State) => [
      ...this.space.movesOf(state, 'running'),
      ...this.space.movesOf(state, 'others'),
    ];
    return new Unwinding(space, first, runningFirst).follow(rest);
  }
}
