import { cached, grown, type Meter, NONE, type Work } from '@moped/system';
import { type Finding, isMetBy, type Schedule } from '../question.js';
import type { Behaviour } from './behaviour.js';
import type { Move, Space, State } from './space.js';
import { Unwinding } from './unwinding.js';
import { VectorTable } from './vector-table.js';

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

  /** Depth first, it needs all threads to be free to move at any time. */
  *run(order: 'breadth first' | 'depth first'): Work<Finding> {
    const { space, states } = this;
    const { contexts } = space.extent;
    yield* this.repeat(() => {
      for (const { state } of space.initialStates()) this.add(state, NONE);
      return false;
    });
    let hasMetContexts = false;
    if (order === 'depth first') yield* this.descend();
    else if (contexts === undefined) yield* this.sweep(0, undefined, (id) => this.expand(id, 'all'));
    else {
      for (let [used, start] = [0, 0]; start < states.count; used++) {
        yield* this.sweep(start, undefined, (id) => this.expand(id, 'running'));
        const end = states.count;
        yield* this.sweep(start, end, (id) => {
          if (used < contexts) this.expand(id, 'others');
          else hasMetContexts ||= this.leadsFurther(states.get(id));
        });
        start = end;
      }
    }
    const met = space.boundsMet(hasMetContexts);
    return { schedule: this.schedule, met };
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
      if (open.length > 0) this.expand(open[open.length - 1], 'all');
      open.pop();
      while (known < this.states.count) open.push(known++);
      return open.length > 0;
    });
  }

  private expand(id: number, movers: 'all' | 'running' | 'others'): void {
    const { space } = this;
    const state = this.states.get(id);
    const moves = this.movesOf(state, movers);
    this.meter.spend(COST_OF_MOVE * (moves.length + 1));
    if (moves.length === 0 && movers !== 'others' && this.isDeadlock(state)) this.schedule = this.pathTo(id).path();
    for (const move of moves) {
      if (this.schedule) return;
      if (move.fails) this.schedule = this.pathTo(id).take(move).path();
      else this.add(space.normalise(move.to), id);
    }
  }

  private movesOf(state: State, movers: 'all' | 'running' | 'others'): Move[] {
    const { space } = this;
    const moves: Move[] = [];
    const running = space.runningOf(state);
    for (let position = 0, count = space.threadCount(state); position < count; position++) {
      if (movers !== 'all' && (position === running) !== (movers === 'running')) continue;
      if (space.mayMove(state, position) && !space.isCopy(state, position)) space.addMoves(state, position, moves);
    }
    return moves;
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
    const cuts = () => space.cuts.threads + space.cuts.depth;
    const earlier = cuts();
    return this.movesOf(state, 'all').length === 0 && cuts() === earlier;
  }

  private leadsFurther(state: State): boolean {
    const isNew = ({ fails, to }: Move) => fails || this.states.find(this.space.normalise(to)) === NONE;
    return this.movesOf(state, 'others').some(isNew);
  }

  private pathTo(last: number): Unwinding {
    const { space, meter } = this;
    const path = [];
    for (let id = last; id !== NONE; id = this.parents[id]) path.push(this.states.get(id));
    const [first, ...rest] = path.reverse();
    // The search is over, so nothing may break this off.
    space.behaviour.meter = meter.branch();
    const runningFirst = (state: State) => [...this.movesOf(state, 'running'), ...this.movesOf(state, 'others')];
    return new Unwinding(space, first, runningFirst).follow(rest);
  }
}
