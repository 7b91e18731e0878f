import { cached, type Meter, PRICES } from '@moped/system';
import type { Local, PartialFrame } from '../stepping/locals.js';
import type { ThreadSemantics } from '../stepping/thread-semantics.js';

/** A thread with the top of its stack, and the set of all that may lie below. Equal ones are one object. */
export interface Thread {
  readonly id: number;
  readonly local: Local;
  readonly context: Context;
}

/** What may lie below the frames that a thread keeps. It is what a state of the automaton is to post*. */
export class Context {
  /** Each is some more frames, over a context of their own. Only the bottom of the stack has none. */
  readonly callers = new Set<Thread>();
  /** They are called when there is a new caller. */
  readonly listeners = new Set<() => void>();
  readonly threads = new Map<Local, Thread>();
}

/**
 * Stands for stacks of any depth by finitely many threads. A thread keeps its frames down to the second that waits for
 * a recursive call. That is enough for one transaction, which ends when it has returned to the first. What is cut off
 * goes into a context, one for each valuation of the globals and each stack that is kept, and comes back from there
 * after a return. So a call is explored once for each way of entering it, and its exits serve all its callers.
 */
export class Summaries {
  readonly bottom = new Context();
  private readonly contexts = new Map<string, Context>();
  private count = 0;

  constructor(
    private readonly semantics: ThreadSemantics,
    private readonly meter: Meter,
  ) {}

  thread(local: Local, context = this.bottom): Thread {
    return cached(context.threads, local, () => ({ id: this.count++, local, context }));
  }

  /**
   * The threads that stand for a local over a context, once a transaction has left these globals. If there come to be
   * more of them later, `onMore` is called.
   */
  after(local: Local, context: Context, words: readonly number[], onMore: () => void): Thread[] {
    const { program, question } = this.semantics;
    const { recursiveReturns } = program;
    // A search for a depth ends there, and needs whole stacks.
    if (recursiveReturns.size === 0 || question.kind === 'depth') return [this.thread(local, context)];
    const frames: PartialFrame[] = [];
    for (let frame = local.top; frame; frame = frame.below) frames.push(frame);
    this.meter.spend(PRICES.moveInProof * frames.length);
    const [first, second] = frames.filter(({ symbol }, at) => at > 0 && recursiveReturns.has(symbol));
    if (second) {
      const kept = this.restacked(local, frames.slice(0, frames.indexOf(second)), undefined);
      const inner = cached(this.contexts, `${kept.id} ${words}`, () => new Context());
      const caller = this.thread(this.restacked(local, [], second), context);
      if (inner.callers.size < inner.callers.add(caller).size) for (const listener of inner.listeners) listener();
      return [this.thread(kept, inner)];
    }
    if (first || context === this.bottom) return [this.thread(local, context)];
    context.listeners.add(onMore);
    return [...context.callers].flatMap((caller) =>
      this.after(this.restacked(local, frames, caller.local.top), caller.context, words, onMore),
    );
  }

  /** The local with these frames, top first, over others. */
  private restacked(local: Local, frames: readonly PartialFrame[], base: PartialFrame | undefined): Local {
    const { locals } = this.semantics.stepper;
    const top = frames.reduceRight((below, { symbol, values }) => locals.frame(symbol, values, below), base);
    return locals.local({ ...local, top });
  }
}
