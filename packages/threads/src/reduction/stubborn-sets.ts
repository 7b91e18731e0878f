import { conflict, type Footprint, startsThread } from '../stepping/footprint.js';
import type { Local } from '../stepping/locals.js';
import type { Successors, ThreadSemantics } from '../stepping/thread-semantics.js';
import { Futures } from './futures.js';

/** A thread in the state at hand. */
export interface Candidate {
  local: Local;
  options: Successors;
  isEnabled: boolean;
}

/**
 * Partial-order reduction by stubborn sets (Valmari; Overman): threads whose next transactions conflict with nothing that
 * any other thread may ever do can go first, and the others wait. So that none waits for ever, a transaction that may
 * close a cycle never goes first. That proviso depends on the state alone, and so all searches see the same graph,
 * as the nested search needs (Holzmann, Peled and Yannakakis). Deadlocks need no proviso.
 */
export class StubbornSets {
  private readonly futures: Futures;
  private readonly needsProviso: boolean;
  // By position, for the state at hand.
  private readonly ahead: Footprint[] = [];
  private readonly seedOf: number[] = [];
  /** The first `size` are the set that was collected last. */
  private readonly members: number[] = [];
  private size = 0;

  constructor(semantics: ThreadSemantics) {
    this.futures = new Futures(semantics);
    this.needsProviso = semantics.question.kind !== 'deadlock';
  }

  /** A broadcast touches all threads. One that ends in an atomic section makes a deadlock of any other's steps. */
  static applyTo({ program, question }: ThreadSemantics): boolean {
    const seeksStandstill = question.kind === 'deadlock' || question.kind === 'stuck';
    return program.broadcasts.length === 0 && !(seeksStandstill && program.mayEndInAtomicSection());
  }

  /** The positions of a set with the fewest enabled threads, at least one; undefined if it would have them all. */
  select(threads: readonly Candidate[], count: number): readonly number[] | undefined {
    const { ahead, seedOf } = this;
    let fewest = 0;
    for (let at = 0; at < count; at++) {
      ahead[at] = this.futures.of(threads[at].local);
      seedOf[at] = -1;
      if (threads[at].isEnabled) fewest++;
    }
    let best: number[] | undefined;
    for (let seed = 0; seed < count && fewest > 1; seed++) {
      const isWorthTrying = threads[seed].isEnabled && (seed === 0 || threads[seed].local !== threads[seed - 1].local);
      const enabled = isWorthTrying ? this.close(threads, count, seed, fewest) : fewest;
      if (enabled >= fewest) continue;
      fewest = enabled;
      best = this.members.slice(0, this.size);
    }
    return best;
  }

  /** Collects the seed's set, and counts its enabled threads. It gives up with `limit` if that is no gain. */
  private close(threads: readonly Candidate[], count: number, seed: number, limit: number): number {
    const { ahead, seedOf, members } = this;
    let size = 1;
    let enabled = 1;
    members[0] = seed;
    seedOf[seed] = seed;
    for (let next = 0; next < size; next++) {
      const { options } = threads[members[next]];
      if (!this.mayGoFirst(options)) return limit;
      for (let other = 0; other < count; other++) {
        if (seedOf[other] === seed || !conflict(options.footprint, ahead[other])) continue;
        // With an earlier seed comes all of its set.
        if (threads[other].isEnabled && (other < seed || ++enabled >= limit)) return limit;
        seedOf[other] = seed;
        members[size++] = other;
      }
    }
    this.size = size;
    return enabled;
  }

  private mayGoFirst(options: Successors): boolean {
    if (!options.isPlain || !this.needsProviso) return options.isPlain;
    return !options.goesBack && !(startsThread(options.footprint) && this.startsStarter(options));
  }

  /** Threads that start their own successors make a cycle too. */
  private startsStarter({ transactions }: Successors): boolean {
    return transactions.some(({ children }) => children?.some((child) => startsThread(this.futures.of(child))));
  }
}
