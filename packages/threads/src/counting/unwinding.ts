import { areEqual, depthOf, InternalError, NONE, type Variable } from '@moped/system';
import type { Schedule, ThreadMove } from '../question.js';
import { type PartialFrame, UNKNOWN } from '../stepping/locals.js';
import { chainTo, type Point } from '../stepping/stepper.js';
import type { Move, Space, State } from './space.js';
import { type Block, untangled } from './untangling.js';

type Chosen = Map<Variable, bigint>;

/** Where the values of a frame, or of the globals, were chosen: most at its beginning, some since. */
interface Sources {
  readonly first: Chosen;
  readonly later: Map<Variable, Chosen>;
}

/**
 * Turns a path of counted states into the moves of named threads. A value that was left unknown, and is settled only
 * when it is read, goes back into the move that chose it.
 */
export class Unwinding {
  private readonly start: Chosen = new Map();
  private readonly moves: ThreadMove[] = [];
  private readonly blocks: Block[] = [];
  private readonly globals: Sources = { first: this.start, later: new Map() };
  /** By thread, bottom first. */
  private readonly stacks: Sources[][] = [[{ first: this.start, later: new Map() }]];
  /** By position in the present state. */
  private names = [0];
  private state: State;

  /** `movesOf` gives at least the moves that the search took. One without a transaction stays where it is. */
  constructor(
    private readonly space: Space,
    first: State,
    private readonly movesOf: (state: State) => readonly Move[],
  ) {
    const isFirst = ({ state }: { state: State }) => areEqual(state.with(space.tag, first[space.tag]), first);
    this.settle(found(space.initialStates().find(isFirst)).point, this.stacks[0][0]);
    this.state = first;
  }

  follow(states: readonly State[]): this {
    for (const state of states)
      this.take(found(this.movesOf(this.state).find(({ to }) => areEqual(this.space.normalise([...to]), state))));
    return this;
  }

  take(move: Move): this {
    const parts = [];
    for (let part: Move | undefined = move; part && part.index !== NONE; part = part.earlier) parts.push(part);
    const [known, threads] = [this.moves.length, this.stacks.length];
    for (const part of parts.reverse()) this.record(part);
    this.blocks.push({
      thread: this.names[move.position],
      moves: this.moves.slice(known),
      footprint: parts.length === 1 ? this.space.footprintOf(move) : undefined,
      children: [...this.stacks.keys()].slice(threads),
    });
    this.state = this.space.normalise([...move.to], this.names);
    return this;
  }

  /** Unless it `keepsOrder`, independent moves are reordered so that threads take turns less often. */
  path({ keepsOrder = false } = {}): Schedule {
    return {
      start: this.start,
      stem: (keepsOrder ? this.blocks : untangled(this.blocks)).flatMap(({ moves }) => moves),
    };
  }

  /** The threads at these positions of the present state. */
  threadsAt(positions: readonly number[]): number[] {
    return positions.map((position) => this.names[position]).sort((a, b) => a - b);
  }

  /** Goes round until each thread is back in its own position. */
  lasso(round: readonly State[]): Schedule {
    const [length, names] = [this.moves.length, [...this.names]];
    do this.follow(round);
    while (!areEqual(names, this.names));
    return { start: this.start, stem: this.moves.slice(0, length), loop: this.moves.slice(length) };
  }

  private record({ from, position, index, to }: Move): void {
    const { space } = this;
    const { merger, packing } = space.semantics;
    const thread = this.names[position];
    const end = merger.transactionsFrom(packing.unpack(from), space.localAt(from, position)).ends[index];
    let others = new Map<number, Chosen>();
    for (const point of chainTo(end)) {
      if (point.cause === 'test') this.settle(point, this.stacks[thread].at(-1));
      else if (point.cause === 'beginning') {
        const frame = { first: new Map(), later: new Map() };
        others.set(this.addThread(frame), frame.first);
        this.settle(point, frame);
      } else {
        others = new Map();
        this.fire(thread, point, point.cause, others, to.length > from.length);
        if (space.semantics.program.broadcastOf(point.cause)) this.addReceivers(to, position, others);
      }
    }
  }

  private fire(thread: number, point: Point, rule: number, others: Map<number, Chosen>, mayStart: boolean): void {
    const { program } = this.space.semantics;
    const stack = this.stacks[thread];
    const top = stack[stack.length - 1];
    const [next, saved]: Chosen[] = [new Map(), new Map()];
    this.settle(point, top);
    if (mayStart && program.birthOf(rule) !== NONE) this.addThread({ first: top.first, later: new Map(top.later) });
    for (const [slot, { variable, copy }] of (point.relation?.slots ?? []).entries()) {
      const value = point.solution?.[slot] ?? UNKNOWN;
      if (copy !== 'current' && value !== UNKNOWN)
        (copy === 'next' ? next : saved).set(variable, program.codes.valueBehind(value));
    }
    for (const variable of point.writes ?? []) {
      if (variable.isGlobal) this.globals.later.set(variable, next);
      else top.later.set(variable, program.isCall(rule) ? saved : next);
    }
    if (program.isCall(rule)) stack.push({ first: next, later: new Map() });
    else stack.length = depthOf(point.local.top);
    this.moves.push({ thread, rule, next, saved, others });
  }

  private addThread(frame: Sources): number {
    this.names.push(this.stacks.length);
    return this.stacks.push([frame]) - 1;
  }

  private addReceivers(to: State, sender: number, others: Map<number, Chosen>): void {
    for (const [position, thread] of this.names.entries()) {
      const top = this.space.localAt(to, position).top as PartialFrame | undefined;
      if (position === sender || !top) continue;
      const { program } = this.space.semantics;
      const [scope, codes] = [program.localsOf(top.symbol), program.codes];
      others.set(thread, new Map(scope.map((local, at) => [local, codes.valueBehind(Math.max(top.values[at], 0))])));
    }
  }

  /** Writes each value that a step has read into the earlier move that chose it, unless that has it already. */
  private settle({ relation, solution = [] }: Point, top: Sources | undefined): void {
    for (const [slot, { variable, copy }] of (relation?.slots ?? []).entries()) {
      const sources = variable.isGlobal ? this.globals : top;
      if (copy !== 'current' || solution[slot] === UNKNOWN || !sources) continue;
      const chosen = sources.later.get(variable) ?? sources.first;
      if (!chosen.has(variable)) chosen.set(variable, this.space.semantics.program.codes.valueBehind(solution[slot]));
    }
  }
}

function found<T>(item: T | undefined): T {
  if (item === undefined) throw new InternalError('a state that the search has found cannot be reached again');
  return item;
}
