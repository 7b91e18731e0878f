import type { Conditions } from '@moped/prover';
import {
  cached,
  type Head,
  localsOf,
  type Mask,
  NONE,
  type PushdownSystem,
  positionIn,
  type Relevance,
  TripleIndex,
  type Variable,
} from '@moped/system';
import { type CallString, State, type Values, type WaitingFrame } from './state.js';

/** The variables of one frame, or the globals, that matter at a point. */
export interface Selection {
  readonly variables: readonly Variable[];
  readonly positions: readonly number[];
}

/**
 * A head within a string of calls. With the symbol NONE it is the exit of the first frame. The values that matter there
 * are kept in one list: those of the entry, the globals, and the locals of each frame from the top down.
 */
export interface ProgramPoint extends Head {
  readonly id: number;
  readonly calls: CallString;
  /** A summarised call begins here. The list then has no part for the entry, which would be the same again. */
  readonly isEntry: boolean;
  readonly entryCount: number;
  readonly globals: Selection;
  readonly frames: readonly (Selection & { readonly symbol: number })[];
  /** Those of the whole list. */
  readonly variables: readonly Variable[];
}

/** Numbers the points of a system, and moves values between states and their lists. */
export class Points {
  readonly root: CallString = { id: 0, returnSymbol: NONE, below: undefined, entry: undefined, held: 0n };
  private readonly callStrings: CallString[] = [];
  private readonly callNumbers = new TripleIndex();
  private readonly points: ProgramPoint[] = [];
  private readonly pointNumbers = new TripleIndex();
  private readonly touched = new Map<number, readonly number[]>();
  private readonly entries = new Map<CallString, ProgramPoint>();

  constructor(
    private readonly system: PushdownSystem,
    private readonly relevance: Relevance,
  ) {}

  /** After a push. */
  extended(below: CallString, returnSymbol: number, entrySymbol: number): CallString {
    const number = this.callNumbers.intern(below.id + 1, returnSymbol, entrySymbol);
    if (number === this.callStrings.length) {
      const { relevance } = this;
      const needed = relevance.viewOf(returnSymbol).live & relevance.masks.allGlobals;
      const held = below.held | (needed & ~relevance.viewOf(entrySymbol).touched);
      this.callStrings.push({ id: number + 1, returnSymbol, below, entry: below.entry, held });
    }
    return this.callStrings[number];
  }

  /** Where a summarised call begins. */
  entryAt({ control, symbol }: Head): ProgramPoint {
    const number = this.callNumbers.intern(0, control, symbol);
    this.callStrings[number] ??= { ...this.root, id: number + 1, entry: { control, symbol } };
    const calls = this.callStrings[number];
    return cached(this.entries, calls, () => this.make(~calls.id, control, symbol, calls, true));
  }

  at({ control, symbol, calls }: Pick<State, 'control' | 'symbol' | 'calls'>): ProgramPoint {
    const id = this.pointNumbers.intern(control, symbol, calls.id);
    this.points[id] ??= this.make(id, control, symbol, calls, false);
    return this.points[id];
  }

  valuesAt({ entryCount, globals, frames }: ProgramPoint, state: State): Values {
    const values = state.entry.slice(0, entryCount);
    for (const position of globals.positions) values.push(state.globals[position]);
    let [locals, below] = [state.locals, state.waiting];
    for (const { positions } of frames) {
      for (const position of positions) values.push(locals[position]);
      if (below) ({ locals, below } = below);
    }
    return values;
  }

  stateAt(point: ProgramPoint, values: Values, conditions: Conditions): State {
    const { system } = this;
    let taken = point.entryCount;
    const spread = ({ positions }: Selection, length: number) => {
      const all: Values = new Array(length).fill(undefined);
      for (const position of positions) all[position] = values[taken++];
      return all;
    };
    const globals = spread(point.globals, system.globals.length);
    const [top = [], ...waiting] = point.frames.map((frame) => spread(frame, localsOf(system, frame.symbol).length));
    const state = new State(point.control, point.symbol, point.calls, globals, top, conditions);
    state.entry = point.isEntry ? values : values.slice(0, point.entryCount);
    state.waiting = waiting.reduceRight<WaitingFrame | undefined>(
      (below, locals, at) => ({ symbol: point.frames[at + 1].symbol, locals, below }),
      undefined,
    );
    return state;
  }

  /** The positions of the globals that a call may read or write. */
  touchedBy(entrySymbol: number): readonly number[] {
    const { system, relevance } = this;
    return cached(
      this.touched,
      entrySymbol,
      () => this.select(system.globals, relevance.viewOf(entrySymbol).touched).positions,
    );
  }

  /** The variables of a mask that belong to a scope, or to the globals. */
  select(scope: readonly Variable[], mask: Mask): Selection {
    const { masks } = this.relevance;
    const isGlobal = scope === this.system.globals;
    const variables = masks.variables(scope, isGlobal ? mask & masks.allGlobals : mask & ~masks.allGlobals);
    return { variables, positions: variables.map((variable) => positionIn(scope, variable) as number) };
  }

  private make(id: number, control: number, symbol: number, calls: CallString, isEntry: boolean): ProgramPoint {
    const { system, relevance } = this;
    const live =
      symbol === NONE ? relevance.viewOf((calls.entry ?? system.start).symbol).returned : relevance.viewOf(symbol).live;
    const globals = this.select(system.globals, live | calls.held);
    const symbols = symbol === NONE ? [] : [symbol];
    for (let call = calls; call.below; call = call.below) symbols.push(call.returnSymbol);
    const frames = symbols.map((each) => ({
      symbol: each,
      ...this.select(localsOf(system, each), relevance.viewOf(each).live),
    }));
    const atEntry = calls.entry && !isEntry ? this.entryAt(calls.entry).variables : [];
    const variables = [atEntry, globals.variables, ...frames.map((frame) => frame.variables)].flat();
    return { id, control, symbol, calls, isEntry, entryCount: atEntry.length, globals, frames, variables };
  }
}
