import { cached, type Meter, PRICES, type Work } from '@moped/system';
import { inTurns } from '../counting/search.js';
import { FREE } from '../stepping/merging.js';
import type { ThreadSemantics, Transaction } from '../stepping/thread-semantics.js';
import { beginnings, type Covered, mayMeetTarget, wordsAfter } from './covered.js';
import { Summaries, type Thread } from './summaries.js';

/** What all threads share, with the threads that may wait while it is so. */
interface SharedState {
  readonly words: readonly number[];
  /** The thread that keeps the others from moving. */
  readonly holder: Thread | undefined;
  /** In ascending order, the origins that have been started and are taken to have only one thread. */
  readonly started: readonly number[];
  readonly waiting: Set<Thread>;
  reopen(): void;
}

/**
 * A thread-modular invariant (Flanagan and Qadeer, SPIN 2003): for each shared state, the locals that any thread may
 * have with it. The first try takes every start to happen any number of times. If that is too coarse, the next ones
 * take it to happen once, until they see otherwise.
 */
export function* proveModularly(semantics: ThreadSemantics, meter: Meter): Work<Covered[] | undefined> {
  for (let repeated: number[] | undefined; ; ) {
    const mayHaveTwin = (origin: number) => hasParent(origin) && (repeated?.includes(origin) ?? true);
    const proof = new ModularProof(semantics, meter, mayHaveTwin);
    yield* inTurns(semantics, meter, () => proof.advance());
    if (proof.startedTwice !== undefined) repeated?.push(proof.startedTwice);
    else if (!proof.mayFail) return [...proof.states.values()].map(coveredBy);
    else if (repeated) return undefined;
    else repeated = [];
  }
}

/** The origin of a thread without a parent is odd, and it has no twin. */
const hasParent = (origin: number) => origin % 2 === 0;

function coveredBy({ words, holder, waiting }: SharedState): Covered {
  return { words, locals: [...waiting, ...(holder ? [holder] : [])].map(({ local }) => local) };
}

class ModularProof {
  readonly states = new Map<string, SharedState>();
  mayFail = false;
  /** An origin that was wrongly taken to have one thread. */
  startedTwice: number | undefined;
  private readonly summaries: Summaries;
  private readonly open = new Set<SharedState>();
  /** It is kept until it is closed, since that may be broken off. */
  private current: SharedState | undefined;

  constructor(
    private readonly semantics: ThreadSemantics,
    private readonly meter: Meter,
    private readonly mayHaveTwin: (origin: number) => boolean,
  ) {
    this.summaries = new Summaries(semantics, meter);
  }

  /** Says whether there is more to do. */
  advance(): boolean {
    for (const { words, first } of this.states.size === 0 ? beginnings(this.semantics) : []) {
      const thread = this.summaries.thread(first);
      this.add({ words, holder: first.isInit ? thread : undefined, started: [] }, first.isInit ? [] : [thread]);
    }
    if (!this.current) [this.current] = this.open;
    if (!this.current) return false;
    this.open.delete(this.current);
    this.close(this.current);
    this.current = undefined;
    return !this.mayFail && this.startedTwice === undefined;
  }

  private add(shared: Pick<SharedState, 'words' | 'holder' | 'started'>, threads: readonly Thread[]): void {
    const state = cached(this.states, `${shared.holder?.id} ${shared.started} ${shared.words}`, () => {
      const fresh: SharedState = { ...shared, waiting: new Set(), reopen: () => this.open.add(fresh) };
      fresh.reopen();
      return fresh;
    });
    const { size } = state.waiting;
    for (const thread of threads) state.waiting.add(thread);
    if (state.waiting.size > size) state.reopen();
  }

  private close(state: SharedState): void {
    const { semantics } = this;
    const waiting = [...state.waiting];
    this.mayFail ||= mayMeetTarget(semantics, coveredBy(state));
    for (const mover of state.holder ? [state.holder] : waiting) {
      const { top, origin } = mover.local;
      const others = this.mayHaveTwin(origin) ? waiting : waiting.filter(({ local }) => local.origin !== origin);
      for (const transaction of top ? semantics.options.get(state.words, mover.local).transactions : [])
        this.take(state, mover, transaction, others);
    }
  }

  private take(state: SharedState, { context }: Thread, transaction: Transaction, others: readonly Thread[]): void {
    const { semantics, summaries } = this;
    const { local, lock, children = [], message, fails } = transaction;
    this.meter.spend(4 * PRICES.moveInProof + others.length);
    // Where frames were cut off, what looks like the end of the thread may be a return to those.
    this.mayFail ||= fails || (!local.top && context !== summaries.bottom);
    if (this.mayFail) return;
    const singles = children
      .map(({ origin }) => origin)
      .filter((origin) => hasParent(origin) && !this.mayHaveTwin(origin));
    this.startedTwice ??= singles.find((origin) => state.started.includes(origin));
    const started = singles.length > 0 ? [...state.started, ...singles].sort((a, b) => a - b) : state.started;
    const words = wordsAfter(state.words, transaction);
    const moved = summaries.after(local, context, words, state.reopen);
    const rest = [
      ...children.map((child) => summaries.thread(child)),
      ...(message
        ? others.flatMap((other) =>
            semantics.receive(other.local, message).map((received) => summaries.thread(received, other.context)),
          )
        : others),
    ];
    if (lock === FREE) this.add({ words, holder: undefined, started }, local.top ? [...moved, ...rest] : rest);
    else for (const holder of moved) this.add({ words, holder, started }, rest);
  }
}
