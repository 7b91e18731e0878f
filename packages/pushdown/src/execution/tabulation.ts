import { cached, type Meter, type Move, NO_VALUES, type Path, type Work } from '@moped/system';
import { Blocks, type Watch } from './blocks.js';
import type { Executor } from './executor.js';
import {
  type Abstraction,
  type Arrival,
  type Context,
  type Departure,
  type Fact,
  isStale,
  type Ledger,
  sourceOf,
  type Version,
} from './facts.js';
import type { State } from './state.js';

/** The order in which blocks are explored. */
export interface Agenda {
  add(departure: Departure): void;
  take(): Departure | undefined;
}

/** A path from a fact to the next, which is in the same context or is the entry of another. */
export interface Edge {
  readonly from: Fact;
  readonly to: Fact;
  readonly arrival: Arrival;
}

export interface TabulationOptions extends Watch {
  readonly abstraction: Abstraction;
  readonly agenda: Agenda;
  /** `states` also keeps the state in which each of them ends. */
  readonly keepsEdges?: 'bare' | 'states';
}

/** What a fact takes besides its values, and what a caller's state does, roughly. */
const BYTES_PER_FACT = 400;

/**
 * post* over symbolic states, by tabulation (Reps, Horwitz and Sagiv, POPL 1995): a summarised call is explored once for
 * each context, and its exits are applied to every caller.
 */
export class Tabulation {
  readonly facts: Fact[] = [];
  readonly root: Context = { id: 0, callers: [], exits: [] };
  readonly blocks: Blocks;
  bytesOfFacts = 0;
  /** With those from facts that have been weakened since. */
  readonly allEdges: Edge[] = [];
  private readonly contexts = new Map<Fact, Context>();
  private readonly meter: Meter;
  /** The one that is being covered. */
  private arrival: Arrival | undefined;
  private readonly ledger: Ledger = {
    add: (point, context, { values, conjuncts, unknownCount }) => {
      const version = { values, conjuncts, unknownCount, origin: this.arrival };
      const fact = { id: this.facts.length, point, context, origin: this.arrival, version };
      this.facts.push(fact);
      this.bytesOfFacts += BYTES_PER_FACT + 8 * (values.length + conjuncts.length);
      if (this.arrival?.kind === 'exit') context?.exits.push(fact);
      this.schedule(fact);
      return fact;
    },
    weaken: (fact, { values, conjuncts, unknownCount }) => {
      fact.version = { values, conjuncts, unknownCount, origin: this.arrival };
      this.schedule(fact);
    },
  };

  constructor(
    readonly executor: Executor,
    private readonly options: TabulationOptions,
  ) {
    this.meter = executor.prover.meter;
    this.blocks = new Blocks(executor, options.abstraction, options);
    this.meter.watchAutomaton(this);
  }

  get count(): number {
    return this.facts.length;
  }

  get bytes(): number {
    return this.bytesOfFacts + this.options.abstraction.bytes + this.executor.prover.terms.bytes;
  }

  get edges(): Edge[] {
    return this.allEdges.filter(({ arrival }) => !isStale(arrival));
  }

  /** The context that a fact is in, or begins. */
  contextOf(fact: Fact): Context {
    return fact.context ?? cached(this.contexts, fact, () => ({ id: this.contexts.size + 1, callers: [], exits: [] }));
  }

  *begin(): Work<void> {
    const { executor } = this;
    yield* this.meter.persist(() => {
      const { state, demand } = executor.start();
      if (executor.restrict(state, demand)) this.cover(state, this.root);
    });
  }

  /** Explores one block, and returns its arrivals at goals. Undefined if none is left. */
  *step(): Work<Arrival[] | undefined> {
    const departure = this.options.agenda.take();
    if (!departure) return undefined;
    if (departure.fact.version !== departure.version || (departure.call && isStale(departure.call))) return [];
    const arrivals = yield* this.meter.persist(() => this.blocks.arrivalsFrom(departure));
    const goals = arrivals.filter(({ kind }) => kind === 'goal');
    for (const arrival of arrivals) if (arrival.kind !== 'goal') yield* this.record(arrival);
    return goals;
  }

  /** The rules from the start to the end of an arrival, or to a fact. The path has no values yet. */
  pathTo(last: Arrival | undefined): Path {
    return { start: NO_VALUES, moves: this.movesOf(arrivalsFromStart(last)) };
  }

  /** The same along some edges. */
  movesAlong(edges: readonly Edge[]): Move[] {
    return this.movesOf(edges.flatMap(({ arrival }) => arrivalsFromSource(arrival)));
  }

  private *record(arrival: Arrival): Work<void> {
    const { departure, kind } = arrival;
    const state = arrival.state as State;
    const { keepsEdges, agenda } = this.options;
    this.arrival = arrival;
    const facts = yield* this.meter.persist(() => this.cover(state, kind === 'call' ? undefined : departure.context));
    for (const to of keepsEdges ? facts : []) this.allEdges.push({ from: sourceOf(arrival).fact, to, arrival });
    if (kind !== 'call') {
      if (keepsEdges !== 'states') arrival.state = undefined;
      return;
    }
    this.bytesOfFacts += BYTES_PER_FACT + 8 * (state.globals.length + state.locals.length);
    for (const entry of facts) {
      const { callers, exits } = this.contextOf(entry);
      callers.push(arrival);
      for (const exit of exits) agenda.add(returning(arrival, exit));
    }
  }

  private cover(state: State, context: Context | undefined): Fact[] {
    const { points } = this.executor;
    const point = context ? points.at(state) : points.entryAt(state);
    return this.options.abstraction.cover(point, context, points.valuesAt(point, state), state, this.ledger);
  }

  private schedule(fact: Fact): void {
    const { agenda } = this.options;
    const context = this.contextOf(fact);
    if (this.arrival?.kind !== 'exit')
      agenda.add({ fact, version: fact.version, call: undefined, source: undefined, context });
    else for (const call of context.callers) if (!isStale(call)) agenda.add(returning(call, fact));
  }

  /** Calls that return by the same version of an exit share their path. */
  private movesOf(outermost: readonly Arrival[]): Move[] {
    const calls = new Map<Version, Path>();
    const movesOfAll = (arrivals: readonly Arrival[]) => {
      const moves: Move[] = [];
      for (const arrival of arrivals) {
        const { call, version } = arrival.departure;
        if (call) {
          const path = cached(calls, version, () => ({ start: NO_VALUES, moves: [] }));
          moves.push({ ...(moves.pop() as Move), call: path });
        }
        for (const rule of this.blocks.rulesOf(arrival)) moves.push({ rule, next: NO_VALUES, saved: NO_VALUES });
      }
      return moves;
    };
    const moves = movesOfAll(outermost);
    for (const [exit, path] of calls) path.moves = movesOfAll(arrivalsFromEntry(exit.origin as Arrival));
    return moves;
  }
}

function returning(call: Arrival, exit: Fact): Departure {
  return { fact: exit, version: exit.version, call, source: sourceOf(call), context: call.departure.context };
}

/** With all before it, but for those within calls that have returned. */
export function arrivalsFromStart(last: Arrival | undefined): Arrival[] {
  const arrivals: Arrival[] = [];
  for (let at = last; at; at = at.departure.call ?? at.departure.version.origin) arrivals.push(at);
  return arrivals.reverse();
}

/** With the calls before it, since the last fact of its context. */
export function arrivalsFromSource(last: Arrival): Arrival[] {
  const arrivals: Arrival[] = [];
  for (let at: Arrival | undefined = last; at; at = at.departure.call) arrivals.push(at);
  return arrivals.reverse();
}

/** With all before it in its context, which is not the root. */
export function arrivalsFromEntry(last: Arrival): Arrival[] {
  const arrivals = [last];
  for (let { departure } = last; departure.call || !departure.fact.point.isEntry; ) {
    const earlier = (departure.call ?? departure.version.origin) as Arrival;
    arrivals.push(earlier);
    departure = earlier.departure;
  }
  return arrivals.reverse();
}
