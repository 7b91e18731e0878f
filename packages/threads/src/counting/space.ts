import { NONE } from '@moped/system';
import { type Bounds, seeksState } from '../question.js';
import { type Candidate, StubbornSets } from '../reduction/stubborn-sets.js';
import type { Footprint } from '../stepping/footprint.js';
import type { Local } from '../stepping/locals.js';
import { ALONE, ATOMIC, FREE } from '../stepping/merging.js';
import type { Message, Point } from '../stepping/stepper.js';
import type { Successors, ThreadSemantics, Transaction } from '../stepping/thread-semantics.js';

/**
 * The words of the globals; how many threads were created; who has the turn; a tag for the search; and an entry for
 * each thread. An entry is twice the id of its local, plus a mark for the search. ENDED threads may be left out.
 */
export type State = number[];

export const ENDED = 0;
/** More than there can be threads. */
const MANY = 1 << 29;

/** A thread's transaction, with the state that it leads to. Threads keep their positions, and new ones come last. */
export interface Move {
  readonly from: State;
  readonly position: number;
  /** Among the transactions of that thread. */
  readonly index: number;
  readonly to: State;
  /** It runs into an assertion that fails. Unless that is the question, it only shows that the thread is not held up. */
  readonly fails: boolean;
  /** With `fails`: in place of a failure, it meets these probes. */
  readonly met?: readonly number[];
  /** The part of the same atomic section that went before. */
  readonly earlier: Move | undefined;
}

export interface Extent extends Bounds {
  /** Interchangeable threads are counted, not named. */
  readonly symmetry: boolean;
  /** Use stubborn sets. They keep every fault, but not which runs are fair. */
  readonly isStubborn: boolean;
}

/** A move that would create more threads than this, or a deeper stack, is cut off. It may be raised. */
export interface Horizon {
  threads?: number;
  depth?: number;
}

/** `reduced` are enough threads to keep every fault; `running` is the last mover. */
export type Movers = 'all' | 'reduced' | 'running' | 'others';

/** The states of all threads together. */
export class Space {
  /** Positions in a state. */
  readonly created: number;
  readonly turn: number;
  readonly tag: number;
  readonly first: number;
  /** How many moves were cut off, for either reason. */
  readonly cuts = { threads: 0, depth: 0 };
  private hasMetThreadBound = false;
  private readonly locals: readonly Local[];
  private readonly hidesAtomic: boolean;
  private readonly countsThreads: boolean;
  /** With K contexts, at most K of many equal threads ever move. So a state keeps only K + 1 of them. */
  private readonly mostCopies: number;
  private readonly stubbornSets: StubbornSets | undefined;
  private readonly candidates: Candidate[] = [];

  constructor(
    readonly semantics: ThreadSemantics,
    readonly extent: Extent,
    readonly horizon: Horizon = {},
  ) {
    const { packing, stepper, question, program } = semantics;
    [this.created, this.turn, this.tag, this.first] = [0, 1, 2, 3].map((offset) => packing.words + offset);
    this.locals = stepper.locals.all;
    this.hidesAtomic = !seeksState(question);
    this.countsThreads = (extent.threads ?? horizon.threads) !== undefined;
    const mayDropCopies = question.kind !== 'run' && program.broadcasts.length === 0;
    this.mostCopies = mayDropCopies && extent.contexts ? extent.contexts + 1 : MANY;
    if (extent.isStubborn && extent.contexts === undefined && StubbornSets.applyTo(semantics))
      this.stubbornSets = new StubbornSets(semantics);
  }

  get cutCount(): number {
    return this.cuts.threads + this.cuts.depth;
  }

  initialStates(): { point: Point; state: State }[] {
    return this.semantics.stepper.initialPoints().map((point) => {
      const [local] = point.children as Local[];
      const turn = local.isInit ? turnOf(0, ALONE) : turnOf(NONE, FREE);
      const created = this.countsThreads && !local.isInit ? 1 : 0;
      return { point, state: [...this.semantics.packing.pack(point.globals), created, turn, 0, 2 * local.id] };
    });
  }

  /** Contexts are counted by the search. */
  boundsMet(hasMetContexts: boolean): (keyof Bounds)[] {
    const met: (keyof Bounds)[] = this.hasMetThreadBound ? ['threads'] : [];
    return hasMetContexts ? [...met, 'contexts'] : met;
  }

  threadCount(state: State): number {
    return state.length - this.first;
  }

  localAt(state: State, position: number): Local {
    return this.locals[state[this.first + position] >> 1];
  }

  /** The position of the last mover if that matters and it has not ended, else NONE. */
  runningOf(state: State): number {
    return (state[this.turn] >> 2) - 1;
  }

  lockOf(state: State): number {
    return state[this.turn] & 3;
  }

  /** Does no other thread keep it from moving? */
  private mayMove(state: State, position: number): boolean {
    return this.lockOf(state) === FREE || position === this.runningOf(state);
  }

  /** Is the thread equal to the one before it, so that by symmetry its moves need not be tried? */
  isCopy(state: State, position: number): boolean {
    const at = this.first + position;
    return state[at] === state[at - 1] && this.extent.symmetry && position > this.runningOf(state) + 1;
  }

  letterOf(state: State): bigint {
    const { letters } = this.semantics;
    if (state.length === this.first) return letters.get(state, this.locals[ENDED]);
    let letter = 0n;
    for (let at = this.first; at < state.length; at++) {
      const own = letters.get(state, this.locals[state[at] >> 1]);
      if (own !== 0n) letter |= own;
    }
    return letter;
  }

  /** Of equal threads, only the first moves. Unless a state is sought, moves go to the end of an atomic section. */
  movesOf(state: State, movers: Movers): Move[] {
    const moves: Move[] = [];
    const count = this.threadCount(state);
    if (movers === 'reduced' && this.stubbornSets && this.lockOf(state) === FREE) {
      const { candidates } = this;
      for (let position = 0; position < count; position++) this.examine(state, position);
      const chosen = this.stubbornSets.select(candidates, count);
      for (let at = 0; at < (chosen ? chosen.length : count); at++) {
        const position = chosen ? chosen[at] : at;
        if (!this.isCopy(state, position)) this.addMoves(state, position, candidates[position].options, moves);
      }
      return moves;
    }
    const running = this.runningOf(state);
    for (let position = 0; position < count; position++) {
      const isAsked = movers !== (position === running ? 'others' : 'running');
      if (isAsked && this.mayMove(state, position) && !this.isCopy(state, position))
        this.addMoves(state, position, this.optionsAt(state, position), moves);
    }
    return moves;
  }

  /** The moves of all threads, of which none goes on through an atomic section. */
  stepsOf(state: State): Move[] {
    const moves: Move[] = [];
    for (let position = 0; position < this.threadCount(state); position++)
      if (this.mayMove(state, position) && !this.isCopy(state, position))
        this.addTransactions(state, position, this.optionsAt(state, position), undefined, moves);
    return moves;
  }

  /** The rules that begin a move's steps, where transactions are single steps. */
  rulesOf(move: Move): number[] {
    const rules: number[] = [];
    for (let part: Move | undefined = move; part && part.index !== NONE; part = part.earlier)
      rules.push(this.optionsAt(part.from, part.position).transactions[part.index].rule ?? NONE);
    return rules.reverse();
  }

  /** Does it lie outside atomic sections, or has the thread ended in one? */
  isSeen(state: State): boolean {
    return this.lockOf(state) !== ATOMIC || this.runningOf(state) === NONE;
  }

  /** Where a standstill is sought: may the thread rest where it is? */
  isIdle(state: State, position: number): boolean {
    return this.semantics.letters.get(state, this.localAt(state, position)) !== 0n;
  }

  /** Is it a state in which some thread has not ended and is not idle, and none can move? */
  isDeadlock(state: State): boolean {
    const { cutCount } = this;
    if (!this.isSeen(state) || state.slice(this.first).every((_, position) => this.isIdle(state, position)))
      return false;
    return this.movesOf(state, 'all').length === 0 && this.cutCount === cutCount;
  }

  /** The moves that stay within the bound on contexts, if there is one. The tags count the contexts used. */
  withinContexts(moves: Move[]): Move[] {
    const { contexts } = this.extent;
    if (contexts === undefined) return moves;
    for (const { from, position, to } of moves)
      if (position !== this.runningOf(from)) to[this.tag] = from[this.tag] + 1;
    return moves.filter(({ to }) => to[this.tag] <= contexts);
  }

  /**
   * The globals that a move reads and writes. Undefined if it also depends on other threads by a lock, a bound or a
   * broadcast.
   */
  footprintOf({ from, position, to, fails }: Move): Footprint | undefined {
    const { program } = this.semantics;
    const isFree = this.lockOf(from) === FREE && this.lockOf(to) === FREE && this.extent.contexts === undefined;
    return isFree && !fails && program.broadcasts.length === 0 ? this.optionsAt(from, position).footprint : undefined;
  }

  private optionsAt(state: State, position: number): Successors {
    return this.semantics.options.get(state, this.localAt(state, position));
  }

  private examine(state: State, position: number): void {
    const local = this.localAt(state, position);
    const options = this.semantics.options.get(state, local);
    let isEnabled = false;
    for (let at = 0; !isEnabled && at < options.transactions.length; at++)
      isEnabled = !this.cutOf(state, options.transactions[at]);
    if (position === this.candidates.length) this.candidates.push({ local, options, isEnabled });
    const candidate = this.candidates[position];
    candidate.local = local;
    candidate.options = options;
    candidate.isEnabled = isEnabled;
  }

  private addMoves(state: State, position: number, options: Successors, moves: Move[]): void {
    let next = moves.length;
    this.addTransactions(state, position, options, undefined, moves);
    let seen: Set<string> | undefined;
    while (this.hidesAtomic && next < moves.length) {
      const { to, fails } = moves[next];
      if (fails || to[this.turn] !== turnOf(position, ATOMIC)) next++;
      else {
        const [inside] = moves.splice(next, 1);
        seen ??= new Set();
        this.semantics.meter.spend(to.length);
        if (seen.size < seen.add(to.join()).size)
          this.addTransactions(to, position, this.optionsAt(to, position), inside, moves);
      }
    }
  }

  /** The canonical form of a state under symmetry: its threads are sorted. `names`, by position, are sorted along. */
  normalise(state: State, names?: number[]): State {
    const { first, turn } = this;
    const { symmetry } = this.extent;
    const running = this.runningOf(state);
    // The running thread goes first, and the others are sorted by insertion.
    let end = first;
    let sorted = first;
    for (let from = first; from < state.length; from++) {
      const entry = state[from];
      const name = names?.[from - first];
      const isRunning = from - first === running;
      if (entry === ENDED) continue;
      let at = end++;
      for (; symmetry && at > (isRunning ? first : sorted) && (isRunning || state[at - 1] > entry); at--) {
        state[at] = state[at - 1];
        if (names) names[at - first] = names[at - first - 1];
      }
      state[at] = entry;
      if (names) names[at - first] = name as number;
      if (isRunning) state[turn] = turnOf(at - first, state[turn] & 3);
      if (isRunning) sorted = first + 1;
    }
    while (state.length > end) state.pop();
    if (names) names.length = end - first;
    for (let at = end - 1; symmetry && at - this.mostCopies >= sorted; at--) {
      if (state[at] !== state[at - this.mostCopies]) continue;
      state.splice(at, 1);
      names?.splice(at - first, 1);
    }
    return state;
  }

  private addTransactions(
    from: State,
    position: number,
    { transactions, canFail, met }: Successors,
    earlier: Move | undefined,
    moves: Move[],
  ): void {
    if (canFail) moves.push({ from, position, index: NONE, to: from.slice(), fails: true, earlier });
    if (met?.some((id) => !this.semantics.merging.probes?.met.has(id)))
      moves.push({ from, position, index: NONE, to: from, fails: true, met, earlier });
    for (let index = 0; index < transactions.length; index++) {
      const transaction = transactions[index];
      const { message, fails } = transaction;
      const cut = this.cutOf(from, transaction);
      if (cut) {
        this.cuts[cut]++;
        continue;
      }
      const to = this.after(from, position, transaction);
      if (!message) moves.push({ from, position, index, to, fails, earlier });
      else
        for (const each of this.deliver(to, position, message))
          moves.push({ from, position, index, to: each, fails, earlier });
    }
  }

  /** Why the transaction goes beyond the horizon, if it does. */
  private cutOf(state: State, { local, children }: Transaction): keyof Horizon | undefined {
    const { threads, depth } = this.horizon;
    if (depth !== undefined && local.top && local.top.depth > depth) return 'depth';
    const isFull = children && threads !== undefined && state[this.created] >= threads;
    return isFull && !endsInit(local) ? 'threads' : undefined;
  }

  private after(from: State, position: number, { mask, written, local, lock, children }: Transaction): State {
    const { threads, contexts } = this.extent;
    const { top } = local;
    const to = from.slice();
    for (let word = 0; word < mask.length; word++) to[word] = (to[word] & ~mask[word]) | written[word];
    to[this.first + position] = top ? 2 * local.id + (from[this.first + position] & 1) : ENDED;
    to[this.turn] = turnOf(top && (lock !== FREE || contexts !== undefined) ? position : NONE, lock);
    if (!children) return to;
    if (!endsInit(local) && threads !== undefined && to[this.created] >= threads) this.hasMetThreadBound = true;
    else {
      for (const child of children) to.push(2 * child.id);
      if (this.countsThreads) to[this.created] += children.length;
    }
    return to;
  }

  /**
   * Every way in which the other threads can take a broadcast. Equal threads choose in ascending order, which leaves
   * out permutations.
   */
  private deliver(sent: State, sender: number, message: Message): State[] {
    let ways = [{ state: sent, choice: 0 }];
    for (let at = this.first; at < sent.length; at++) {
      if (at === this.first + sender || sent[at] === ENDED) continue;
      const results = this.semantics.receive(this.locals[sent[at] >> 1], message);
      const isCopy =
        this.extent.symmetry && at > this.first && at - 1 !== this.first + sender && sent[at] === sent[at - 1];
      this.semantics.meter.spend(ways.length * results.length * sent.length);
      ways = ways.flatMap(({ state, choice: earlier }) =>
        results.flatMap((result, choice) =>
          isCopy && choice < earlier ? [] : { state: state.with(at, 2 * result.id + (sent[at] & 1)), choice },
        ),
      );
    }
    return ways.map(({ state }) => state);
  }
}

function endsInit({ isInit, top }: Local): boolean {
  return isInit && !top;
}

function turnOf(running: number, lock: number): number {
  return 4 * (running + 1) + lock;
}
