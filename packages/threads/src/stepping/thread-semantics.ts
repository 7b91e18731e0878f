import { cached, type Meter, NONE, PRICES } from '@moped/system';
import type { Program } from '../program/program.js';
import { Usage } from '../program/usage.js';
import { seeksState, type ThreadQuestion } from '../question.js';
import { type Footprint, footprintOf } from './footprint.js';
import { FootprintCache } from './footprint-cache.js';
import type { Local } from './locals.js';
import { ALONE, FREE, Merger, type Merging } from './merging.js';
import { Packing } from './packing.js';
import { Plans } from './plans.js';
import { globalsSetInPrologue } from './prologue.js';
import { chainTo, type Message, type Point, Stepper } from './stepper.js';

/** Some steps of one thread, as they change a state. */
export interface Transaction {
  /** The words of the globals lose the bits of `mask`, and gain those of `written`. */
  readonly mask: readonly number[];
  readonly written: readonly number[];
  readonly local: Local;
  readonly lock: number;
  readonly children: readonly Local[] | undefined;
  readonly message: Message | undefined;
  /** It ends before an assertion that fails. */
  readonly fails: boolean;
  /** Where transactions are single steps, the rule that begins it. */
  readonly rule: number | undefined;
}

/** All transactions that a thread can take from a state. */
export interface Successors {
  readonly transactions: readonly Transaction[];
  /** Can an assertion fail on the way? That path is discarded, but the thread is not held up. */
  readonly canFail: boolean;
  /** The ids of the probes that are met on the way, if any. */
  readonly met: readonly number[] | undefined;
  readonly footprint: Footprint;
  /** No atom notices them, they leave all threads free to move, and they depend on no value that is still unknown. */
  readonly isPlain: boolean;
  /** May one close a cycle, or begin an endless recursion? */
  readonly goesBack: boolean;
}

/** What one thread can do, and which atoms it makes true, given the globals. Several searches may share it. */
export class ThreadSemantics {
  readonly packing: Packing;
  readonly stepper: Stepper;
  readonly merger: Merger;
  readonly usage: Usage;
  readonly options: FootprintCache<Successors>;
  readonly letters: FootprintCache<bigint>;
  private readonly seeksState: boolean;
  private readonly plans: Plans;
  private readonly received = new WeakMap<Message, Map<Local, readonly Local[]>>();

  /** `meter` is that of the search whose turn it is. */
  constructor(
    readonly program: Program,
    readonly question: ThreadQuestion,
    readonly merging: Omit<Merging, 'seeksState' | 'failsAtDepth'> & { readonly tellsOrigins: boolean },
    public meter: Meter,
  ) {
    const usage = new Usage(program, question);
    const aside = meter.branch();
    this.seeksState = seeksState(question);
    this.usage = usage;
    this.packing = new Packing(program.system.globals);
    const unlisted = this.seeksState ? undefined : globalsSetInPrologue(program, usage, aside);
    aside.close(false);
    this.plans = new Plans(program, usage, { isEager: !this.seeksState, unlisted }, () => this.meter);
    this.stepper = new Stepper(program, usage, this.plans, merging.tellsOrigins);
    const { packing, stepper } = this;
    const failsAtDepth = question.kind === 'depth' ? question.frames : undefined;
    this.merger = new Merger(program, usage, stepper, { ...merging, seeksState: this.seeksState, failsAtDepth }, () =>
      this.meter.spend(PRICES.stepThread),
    );
    this.options = new FootprintCache(packing, stepper.accesses.touched, (globals, local) =>
      this.optionsOf(globals, local),
    );
    this.letters = new FootprintCache(packing, stepper.accesses.touched, (globals, local) => {
      const letter = usage.atomsAt(local.top?.symbol ?? NONE).reduce((bits, condition, atom) => {
        const holds = stepper.test({ globals, local, cause: 'test' }, condition).length > 0;
        return holds ? bits | (1n << BigInt(atom)) : bits;
      }, 0n);
      return () => letter;
    });
  }

  get bytes(): number {
    return this.options.bytes + this.letters.bytes + this.stepper.locals.bytes + this.plans.relations.bytes;
  }

  receive(local: Local, message: Message): readonly Local[] {
    const known = cached(this.received, message, () => new Map<Local, readonly Local[]>());
    return cached(known, local, () => this.stepper.receive(local, message));
  }

  private optionsOf(globals: readonly number[], local: Local): (mask: readonly number[]) => Successors {
    const { merger, program } = this;
    const { accesses } = this.stepper;
    accesses.written.clear();
    accesses.hasSettled = false;
    const { ends, fails, met } = merger.transactionsFrom(globals, local);
    const isPlain = !accesses.hasSettled && ends.every((end) => merger.lockOf(end) === FREE && !merger.isEverSeen(end));
    const goesBack = ends.some((end) => merger.goesBack(local, end));
    const footprint = footprintOf(program.system.globals, {
      touched: accesses.touched,
      written: ends.length > 0 ? accesses.written : [],
      starts: ends.some(({ children }) => children),
    });
    return (mask) => {
      const transactions = [];
      for (const end of ends) transactions.push(this.transactionOf(local, end, mask, fails && this.seeksState));
      return { transactions, canFail: fails && !this.seeksState, met, footprint, isPlain, goesBack };
    };
  }

  private transactionOf(start: Local, end: Point, mask: readonly number[], fails: boolean): Transaction {
    const written = this.packing.pack(end.globals);
    for (const [word, bits] of mask.entries()) written[word] &= bits;
    const { isStepwise, reduces } = this.merging;
    const lock = this.merger.lockOf(end);
    const keepsTurn = isStepwise && reduces && lock === FREE && this.merger.isPrivate(start);
    return {
      mask,
      written,
      local: end.local,
      lock: keepsTurn ? ALONE : lock,
      rule: isStepwise
        ? chainTo(end)
            .map(({ cause }) => cause)
            .find((cause) => typeof cause === 'number')
        : undefined,
      children: end.children,
      message: end.message,
      fails,
    };
  }
}
