import { cached, grown, type Meter, NONE, type Work } from '@moped/system';
import { type Finding, isMetBy, type Schedule } from '../question.js';
import type { Behaviour } from '../stepping/behaviour.js';
import { VectorTable } from '../stepping/vector-table.js';
import type { Move, Movers, Space, State } from './space.js';
import { Unwinding } from './unwinding.js';

/** In steps of the BDD kernel. */
export const COST_OF_MOVE = 6;

/** Calls `advance` until it gives false, in turns. It may be broken off at any call of the meter, and is then called again. */
export function* inTurns(behaviour: Behaviour, meter: Meter, advance: () => boolean): Work<void> {
  for (let isUnfinished = true; isUnfinished; ) {
    yield* meter.persist(() => {
      behaviour.meter = meter;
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
  private schedule: Schedule | undefined;
  private readonly targets = new Map<bigint, boolean>();

  constructor(
    private readonly space: Space,
    private readonly meter: Meter,
  ) {
    const { states } = this;
    meter.watchAutomaton({
      get count() {
        return states.count;
      },
      get bytes() {
        return states.bytes + 4 * states.count + space.behaviour.bytes;
      },
    });
  }

  /**
   * Depth first, it needs all threads to be free to move at any time. Breadth first and without a context bound, it
   * may be run again once the horizon has been raised, and then goes on from the states where that cut it off.
   */
  *run(order: 'breadth first' | 'depth first'): Work<Finding> {
    const { space, states } = this;
    const { contexts } = space.extent;
    const known = states.count;
    yield* this.repeat(() => {
      for (const { state } of space.initialStates()) this.add(state, NONE);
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
    return { schedule: this.schedule, met: space.boundsMet(hasMetContexts) };
  }

  /** Says whether a further context would lead to a new state. */
  private *sweepByContexts(contexts: number): Work<boolean> {
    const { states } = this;
    let isMet = false;
    for (let [used, start] = [0, 0]; start < states.count; used++) {
      yield* this.sweep(start, undefined, (id) => this.expand(id, 'running'));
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
    return inTurns(this.space.behaviour, this.meter, () => !this.schedule && advance());
  }

  /** Without an end, it takes in the states that are added meanwhile. */
  private sweep(start: number, end: number | undefined, visit: (id: number) => void): Work<void> {
    let id = start;
    return this.repeat(() => {
      if (id >= (end ?? this.states.count)) return false;
      visit(id);
      id++;
      return true;
    });
  }

  private descend(): Work<void> {
    const open: number[] = [];
    let known = 0;
    return this.repeat(() => {
      if (open.length > 0) this.expand(open[open.length - 1], 'reduced');
      open.pop();
      while (known < this.states.count) open.push(known++);
      return open.length > 0;
    });
  }

  private expand(id: number, movers: Movers): void {
    const { space } = this;
    const state = this.states.get(id);
    const cuts = space.cutCount;
    const moves = space.movesOf(state, movers);
    if (space.cutCount > cuts) this.postponed.push(id);
    this.meter.spend(COST_OF_MOVE * (moves.length + 1));
    if (moves.length === 0 && movers !== 'others' && this.isDeadlock(state)) this.schedule = this.pathTo(id).path();
    for (const move of moves) {
      if (this.schedule) return;
      if (move.fails) this.schedule = this.pathTo(id).take(move).path();
      else this.add(space.normalise(move.to), id);
    }
  }

  private add(state: State, parent: number): void {
    const { states, space } = this;
    const { question } = space.behaviour;
    // The letter comes first, since that may be broken off.
    const letter = question.kind === 'reach' && states.find(state) === NONE ? space.letterOf(state) : undefined;
    const id = states.count;
    if (states.intern(state) < id) return;
    this.parents = grown(this.parents, id + 1);
    this.parents[id] = parent;
    if (letter === undefined || question.kind !== 'reach' || this.schedule) return;
    if (cached(this.targets, letter, () => isMetBy(question, letter))) this.schedule = this.pathTo(id).path();
  }

  private isDeadlock(state: State): boolean {
    const { space } = this;
    if (space.behaviour.question.kind !== 'deadlock' || space.threadCount(state) === 0) return false;
    const cuts = space.cutCount;
    return space.movesOf(state, 'all').length === 0 && space.cutCount === cuts;
  }

  private leadsFurther(state: State): boolean {
    const isNew = ({ fails, to }: Move) => fails || this.states.find(this.space.normalise(to)) === NONE;
    return this.space.movesOf(state, 'others').some(isNew);
  }

  private pathTo(last: number): Unwinding {
    const { space, meter } = this;
    const path = [];
    for (let id = last; id !== NONE; id = this.parents[id]) path.push(this.states.get(id));
    const [first, ...rest] = path.reverse();
    // The search is over, so nothing may break this off.
    space.behaviour.meter = meter.branch();
    const runningFirst = (state: State) => [
      ...this.space.movesOf(state, 'running'),
      ...this.space.movesOf(state, 'others'),
    ];
    return new Unwinding(space, first, runningFirst).follow(rest);
  }
}
