import type { Conjunct } from '@moped/prover';
import type { Probe } from '../task.js';
import type { ProgramPoint } from './points.js';
import type { State, Values } from './state.js';

/** The values of a point's variables, over unknowns that meet the conjuncts. */
export interface Description {
  readonly values: Values;
  readonly conjuncts: readonly Conjunct[];
  /** Unknowns from this index on are free for other uses. */
  readonly unknownCount: number;
}

/** Configurations that are reached at a point, within one context. */
export interface Fact {
  readonly id: number;
  readonly point: ProgramPoint;
  /** Undefined for an entry, which begins a context of its own. */
  readonly context: Context | undefined;
  /** The arrival that first came to it. Undefined at the start. */
  readonly origin: Arrival | undefined;
  /** An abstraction replaces it by weaker ones. */
  version: Version;
}

export interface Version extends Description {
  /** The arrival that gave rise to it. Undefined at the start. */
  readonly origin: Arrival | undefined;
}

/** One way to enter a summarised call, or the bottom frame. */
export interface Context {
  readonly id: number;
  readonly callers: Arrival[];
  /** Its summary. */
  readonly exits: Fact[];
}

/** Where a block of steps begins: at a fact, or where a call returns as a version of an exit says. */
export interface Departure {
  readonly fact: Fact;
  readonly version: Version;
  readonly call?: Arrival;
  /** The last fact on the way that is of the block's own context, and its version then. */
  readonly source: Pick<Departure, 'fact' | 'version'> | undefined;
  readonly context: Context;
}

/** The rules that were taken where several could be, the latest first. */
export interface Fork {
  readonly rule: number;
  readonly earlier: Fork | undefined;
}

/** One path through a block. */
export interface Arrival {
  /** It comes to a loop head or a join, enters a summarised call, leaves its context, or meets a goal. */
  readonly kind: 'cut' | 'call' | 'exit' | 'goal';
  readonly departure: Departure;
  readonly forks: Fork | undefined;
  /** Since the source. */
  readonly forkCount: number;
  readonly steps: number;
  /** Has it passed a marked head since the source? */
  readonly isMarked: boolean;
  /** It is dropped once nothing needs it, to save memory. */
  state: State | undefined;
  readonly goal?: Probe;
}

export function sourceOf({ departure }: Arrival): Pick<Departure, 'fact' | 'version'> {
  return departure.source ?? departure;
}

/** Has the fact from which it came been weakened since? Then it is superseded. */
export function isStale(arrival: Arrival): boolean {
  const { fact, version } = sourceOf(arrival);
  return fact.version !== version;
}

/** What an `Abstraction` may do with the facts. */
export interface Ledger {
  add(point: ProgramPoint, context: Context | undefined, description: Description): Fact;
  weaken(fact: Fact, description: Description): void;
}

/** Decides how much of a state the facts remember. */
export interface Abstraction {
  /** A path stops at the next join once it has forked so often. */
  readonly forksBeforeJoin: number;
  /** Whether a path that has not forked may pass loop heads for a while, where stopping costs more than going on. */
  readonly skipsLoopHeads: boolean;
  readonly bytes: number;
  /** Facts that together include the configurations. It adds or weakens some if need be, and may be broken off. */
  cover(point: ProgramPoint, context: Context | undefined, values: Values, state: State, ledger: Ledger): Fact[];
}
