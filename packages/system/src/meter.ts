import type { Poll } from './errors/limits.js';
import { pollNow } from './errors/polling.js';
import { type CostProbe, Profile } from './profile.js';
import type { AttemptReport, Statistics } from './statistics.js';

/** A computation that yields when its turn is over, and goes on from there at its next. */
export type Work<T> = Generator<void, T, void>;

/** Does all of it at once. */
export function finish<T>(work: Work<T>): T {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

interface Measured {
  readonly count: number;
  readonly bytes: number;
}

interface Diagrams {
  statistics(): { variables: number; nodes: number; peakNodes: number; bytes: number };
}

type Peaks = Pick<Statistics, 'transitions' | 'bddVariables' | 'peakBddNodes'>;

const WORK_PER_POLL = 1 << 15;
const INTERRUPTION = new Error('the turn is over');
const EXHAUSTION = new Error('the work that was allowed is done');

/** What a meter shares with its branches. */
class Whole {
  phase = 'starting';
  work = 0;
  /** The user's, and the error that ends the run beyond it. */
  workLimit = Number.POSITIVE_INFINITY;
  overLimit: () => Error = () => EXHAUSTION;
  /** While something is done on the side, what that is. */
  sidePhase: string | undefined = undefined;
  /** The limit, or less while something is done on the side. */
  mostWork = Number.POSITIVE_INFINITY;
  onSearchPoll: (() => void) | undefined = undefined;
  transitions = 0;
  bddVariables = 0;
  peakBddNodes = 0;
  readonly profile = new Profile();
}

/**
 * Follows a run, or one attempt in it, through its phases, diagrams and automata: for progress, limits, statistics
 * and turns. Work is counted in steps, at the `PRICES`.
 */
export class Meter {
  work = 0;
  private nextPoll = 0;
  private turnLength = Number.POSITIVE_INFINITY;
  private turnEnd = Number.POSITIVE_INFINITY;
  private deadline = Number.POSITIVE_INFINITY;
  private bdd: Diagrams | undefined;
  private automaton: Measured | undefined;
  private probe: CostProbe | undefined;
  private readonly branches = new Set<Meter>();
  private readonly whole: Whole;
  /** Set while attempts take turns on its branches. */
  attempts: (() => AttemptReport[]) | undefined;

  /** `mostBytes` is the user's limit, which `poll` enforces. */
  constructor(
    readonly poll: Poll = pollNow,
    readonly mostBytes = Number.POSITIVE_INFINITY,
    private readonly parent?: Meter,
  ) {
    this.whole = parent?.whole ?? new Whole();
    parent?.branches.add(this);
  }

  set phase(phase: string) {
    this.whole.phase = phase;
  }

  get phase(): string {
    return this.whole.sidePhase ?? this.whole.phase;
  }

  /** As it was set, even while something is done on the side. */
  get ownPhase(): string {
    return this.whole.phase;
  }

  /** Of the whole run, with all its branches. */
  get totalWork(): number {
    return this.whole.work;
  }

  /** Holds the whole run to so much work. It is tested at every step, and not only at polls, so the outcome is always the same. */
  limitWork(workLimit: number, overLimit: () => Error): void {
    Object.assign(this.whole, { workLimit, overLimit, mostWork: workLimit });
  }

  /** It is called now and then while any search of the run spends work, and may throw to abandon that search. */
  set onSearchPoll(listener: (() => void) | undefined) {
    this.whole.onSearchPoll = listener;
  }

  /** A meter for one attempt, until it is closed. */
  branch(): Meter {
    return new Meter(this.poll, this.mostBytes, this);
  }

  /** What a winner holds is still in use. */
  close(hasWon: boolean): void {
    this.beginTurn(Number.POSITIVE_INFINITY);
    if (hasWon && this.parent) Object.assign(this.parent, { bdd: this.bdd, automaton: this.automaton });
    this.release();
    this.parent?.branches.delete(this);
  }

  /** Its diagrams, its automaton and its branches are no longer in use. */
  release(): void {
    for (const branch of this.branches) branch.close(false);
    this.peaks();
    this.bdd = this.automaton = this.probe = undefined;
  }

  beginTurn(length: number): void {
    this.turnLength = length;
    this.turnEnd = this.work + length;
  }

  get takesTurns(): boolean {
    return this.turnLength !== Number.POSITIVE_INFINITY;
  }

  get isTurnOver(): boolean {
    return this.work >= this.turnEnd;
  }

  spend(work: number): void {
    const { whole } = this;
    this.work += work;
    whole.work += work;
    if (this.work >= this.nextPoll) {
      this.nextPoll = this.work + WORK_PER_POLL;
      if (this.probe) whole.profile.sample(this.probe);
      this.poll();
      whole.onSearchPoll?.();
    }
    if (whole.work > whole.mostWork) throw whole.work > whole.workLimit ? whole.overLimit() : EXHAUSTION;
    if (this.work > this.deadline) throw INTERRUPTION;
  }

  /** Takes back from the whole what was done ahead of time and not needed, less what other threads have done. */
  refund(work: number): void {
    this.whole.work -= work;
  }

  /** Spends, and waits for a turn if that was too much. */
  *pay(work: number): Work<void> {
    this.spend(work);
    if (this.isTurnOver) yield;
  }

  /** Does something that is safe to break off, and says whether it took less than so much work. */
  completes(action: () => void, length = this.turnLength): boolean {
    this.deadline = this.work + length;
    try {
      action();
      return true;
    } catch (error) {
      if (error === INTERRUPTION) return false;
      throw error;
    } finally {
      this.deadline = Number.POSITIVE_INFINITY;
    }
  }

  /**
   * For an action that cannot be resumed: begins it again at each turn, for twice as long as before. So less than half
   * of the work on it is lost.
   */
  *persist<T>(action: () => T, firstTurns = 1): Work<T> {
    let result: T | undefined;
    const keepResult = () => {
      result = action();
    };
    for (let length = firstTurns * this.turnLength; !this.completes(keepResult, length); ) {
      yield;
      length = Math.max(2 * length, this.turnLength);
    }
    if (this.isTurnOver) yield;
    return result as T;
  }

  /** Gives it one turn of its own, and abandons it if that is not enough. */
  briefly<T>(length: number, work: Work<T>): T | undefined {
    const { turnLength, turnEnd } = this;
    this.beginTurn(length);
    const { done, value } = work.next();
    work.return(undefined as T);
    Object.assign(this, { turnLength, turnEnd });
    return done ? value : undefined;
  }

  /** Does something on a branch, and abandons it once it has taken so much work. Says whether it was completed. */
  aside(phase: string, mostWork: number, action: (meter: Meter) => void): boolean {
    const { whole } = this;
    const own = this.branch();
    Object.assign(whole, { sidePhase: phase, mostWork: Math.min(whole.work + mostWork, whole.workLimit) });
    try {
      action(own);
      return true;
    } catch (error) {
      if (error === EXHAUSTION) return false;
      throw error;
    } finally {
      Object.assign(whole, { sidePhase: undefined, mostWork: whole.workLimit });
      own.close(false);
    }
  }

  watchCosts(probe: CostProbe): void {
    this.probe = probe;
  }

  /** For a run that has been stopped: the profile, with what the searches that were under way say of their variables. */
  finalProfile(): Profile {
    const { profile } = this.whole;
    this.peaks();
    if (this.probe) profile.apportion(this.probe, this.work);
    for (const branch of this.branches) branch.finalProfile();
    return profile;
  }

  watchDiagrams(bdd: Diagrams): void {
    this.peaks();
    this.bdd = bdd;
  }

  watchAutomaton(automaton: Measured): void {
    this.peaks();
    this.automaton = automaton;
  }

  now(): { transitions: number; bddNodes: number; bytes: number } {
    const diagrams = this.bdd?.statistics();
    const own = {
      transitions: this.automaton?.count ?? 0,
      bddNodes: diagrams?.nodes ?? 0,
      bytes: (diagrams?.bytes ?? 0) + (this.automaton?.bytes ?? 0),
    };
    for (const { transitions, bddNodes, bytes } of Array.from(this.branches, (branch) => branch.now())) {
      own.transitions += transitions;
      own.bddNodes += bddNodes;
      own.bytes += bytes;
    }
    return own;
  }

  peaks(): Peaks {
    const diagrams = this.bdd?.statistics();
    return this.notePeaks({
      transitions: this.automaton?.count ?? 0,
      bddVariables: diagrams?.variables ?? 0,
      peakBddNodes: diagrams?.variables ? diagrams.peakNodes : 0,
    });
  }

  /** Gives those of the whole run. */
  notePeaks(seen: Peaks): Peaks {
    const { whole } = this;
    whole.transitions = Math.max(whole.transitions, seen.transitions);
    whole.bddVariables = Math.max(whole.bddVariables, seen.bddVariables);
    whole.peakBddNodes = Math.max(whole.peakBddNodes, seen.peakBddNodes);
    return { transitions: whole.transitions, bddVariables: whole.bddVariables, peakBddNodes: whole.peakBddNodes };
  }
}
