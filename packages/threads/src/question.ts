import type { BuchiAutomaton } from '@moped/ltl';
import type { Outcome } from '@moped/pushdown';
import { constant, type Expression, type HeadSet, TRUE, type Valuation } from '@moped/system';

export interface Bounds {
  /** At most so many threads are ever created. A further start does nothing. */
  readonly threads?: number;
  /** A run has at most so many stretches of one thread. */
  readonly contexts?: number;
}

/** An atom holds if it does of the globals and some thread's top frame, or of the empty stack when all have ended. */
export interface ThreadTarget {
  readonly kind: 'reach';
  readonly atoms: readonly HeadSet[];
  /** The target, given where its atoms hold. */
  combine(atoms: readonly Expression[]): Expression;
}

export interface Recurrence {
  readonly kind: 'run';
  readonly atoms: readonly HeadSet[];
  readonly automaton: BuchiAutomaton;
  /** Weak: no thread can move all the time and never does. Strong: none can again and again. */
  readonly fairness?: 'weak' | 'strong';
  /** Does a run that ends repeat its last state? */
  readonly stutters: boolean;
  /** May the automaton tell words apart that differ only in how often letters repeat? */
  readonly countsSteps: boolean;
}

/**
 * In a deadlock no thread can move. A thread is stuck if it can never again end, fail an assertion or change a global.
 * Neither counts for a thread that is `idle`, nor is a thread stuck that can become so.
 */
export interface Standstill {
  readonly kind: 'deadlock' | 'stuck';
  readonly idle?: HeadSet;
}

/** A fault to look for. */
export type ThreadQuestion =
  | ThreadTarget
  /** It takes a thread that may move. */
  | { readonly kind: 'assertions' }
  /** Some thread has at least so many frames. */
  | { readonly kind: 'depth'; readonly frames: number }
  | Standstill
  | Recurrence;

export function atomsOf(question: ThreadQuestion): readonly HeadSet[] {
  if ('idle' in question && question.idle) return [question.idle];
  return 'atoms' in question ? question.atoms : [];
}

/** Is a fault just a state that is reached? For the other questions it matters where threads are held up. */
export function seeksState({ kind }: ThreadQuestion): boolean {
  return kind === 'reach' || kind === 'assertions' || kind === 'depth';
}

/** Is a fault a transaction that fails? */
export function seeksFailure({ kind }: ThreadQuestion): boolean {
  return kind === 'assertions' || kind === 'depth';
}

/** A letter has a bit for each atom that holds. */
export function hasAtom(letter: bigint, atom: number): boolean {
  return ((letter >> BigInt(atom)) & 1n) === 1n;
}

export function isMetBy({ atoms, combine }: ThreadTarget, letter: bigint): boolean {
  return combine(atoms.map((_, atom) => constant(hasAtom(letter, atom)))) === TRUE;
}

/** A rule that a thread fires, with the values that it has to choose. Threads count from 0 as they are created. */
export interface ThreadMove {
  readonly thread: number;
  readonly rule: number;
  /** Of the globals and the new top frame. */
  readonly next: Valuation;
  readonly saved: Valuation;
  /** By thread: the locals that a broadcast writes, or that a thread begins with when `init` ends. */
  readonly others: ReadonlyMap<number, Valuation>;
}

/** A way to a fault as a search finds it. The interpreter turns it into a run. */
export interface Schedule {
  /** Of the globals and the first frame. */
  readonly start: Valuation;
  readonly stem: readonly ThreadMove[];
  /** Empty if the run has ended, and stays so. */
  readonly loop?: readonly ThreadMove[];
  /** The threads that are stuck at the end, if that is the question. */
  readonly stuck?: readonly number[];
}

/**
 * For each valuation of the globals, the stacks that threads may have with it. A value that is left out is any, and of a
 * deep recursion only the top is given.
 */
export type ThreadInvariant = readonly {
  readonly globals: Valuation;
  readonly stacks: readonly (readonly { readonly symbol: number; readonly locals: Valuation }[])[];
}[];

export interface ThreadOutcome extends Outcome<Schedule, ThreadInvariant> {
  /** The bounds that may have kept a fault from being found. */
  readonly boundsMet: readonly (keyof Bounds)[];
  /** Of a formula that holds: was a state seen in which no thread can move? */
  readonly hasSeenEnd?: boolean;
  /** The symbol at which an atomic section was seen to begin that is never left. */
  readonly endlessSection?: number;
}

export function outcomeOf(witness: Schedule | undefined, boundsMet: ThreadOutcome['boundsMet']): ThreadOutcome {
  return { found: witness !== undefined, witness, boundsMet };
}
