import {
  areEqual,
  chainsBetween,
  type Destination,
  mismatchOf,
  NONE,
  pollNow,
  type StackFrame,
  type Threading,
} from '@moped/system';
import { Examiner, type Moment, ThreadMachine, valuationOf, type World } from '@moped/threads';
import type { Inquiry } from '../inquiry.js';
import { objectionTo } from '../threads/check.js';
import { atDepth, type ThreadQuery, threadQueryOf } from '../threads/question.js';
import { ConfigurationReader } from './configurations.js';
import { describeJump, describeRule, describeWrongValues } from './reasons.js';
import { Rejection } from './rejection.js';
import type { Saved, SavedStep } from './saved.js';

/**
 * Why a saved trace of threads does not show what its file claims. Of threads that are started with the same text, a
 * trace may show each in its own place or, as those of earlier releases do, all in the place of the first.
 */
export function firstFailureOfThreads(inquiry: Inquiry, saved: Saved, threading: Threading) {
  const general = threadQueryOf(inquiry, saved.query, threading);
  const asked = saved.deepest === undefined ? general : atDepth(general, saved.deepest);
  const failure = new ThreadExamination(asked, saved).firstFailure();
  if (!failure) return undefined;
  const { program, machine, bounds } = asked.machine;
  const shared = new ThreadMachine(program.withSharedCode(), machine, bounds);
  if (shared.program === program) return failure;
  const inSharedCode = { ...asked, machine: shared, examiner: new Examiner(shared, asked.question) };
  return new ThreadExamination(inSharedCode, saved).firstFailure() && failure;
}

class ThreadExamination {
  /** By thread. */
  private readonly readers: ConfigurationReader[] = [];
  private step = 0;

  constructor(
    private readonly asked: ThreadQuery,
    private readonly saved: Saved,
  ) {}

  firstFailure(): { step: number; reason: string } | undefined {
    try {
      this.examine();
      return undefined;
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      return { step: this.step, reason: error.message };
    }
  }

  private examine(): void {
    const { trace, verdict } = this.saved;
    const { steps } = trace;
    const moments = [this.begin(steps[0])];
    while (this.step + 1 < steps.length) {
      const [before, step] = [steps[this.step], steps[++this.step]];
      if (before.inLoop && !step.inLoop) throw new Rejection('it follows a step of the loop, but is not marked as one');
      moments.push(this.take(moments[moments.length - 1].world, before.thread as number, step));
    }
    const loopStart = steps.findIndex(({ inLoop }) => inLoop) - 1;
    const objection = objectionTo(
      { moments, stuck: trace.stillThreads, ...(loopStart >= 0 && { loopStart }) },
      this.asked,
    );
    if (objection) throw new Rejection(objection);
    const kind = loopStart >= 0 ? 'lasso' : 'path';
    if (trace.kind !== kind) throw new Rejection(`the trace is a ${kind}, not a ${trace.kind}`);
    if (trace.length !== BigInt(this.step))
      throw new Rejection(`the stated length is ${trace.length}, but the trace ends here`);
    const stem = BigInt(loopStart >= 0 ? loopStart : this.step);
    if (trace.weight !== undefined && trace.weight !== stem)
      throw new Rejection(`the stated weight is ${trace.weight}, but the steps weigh ${stem}`);
    if (verdict === (kind === 'path' ? 'NO' : 'YES'))
      throw new Rejection(`the trace refutes the stated verdict, ${verdict}`);
  }

  private begin(first: SavedStep): Moment {
    const { machine } = this.asked;
    if (first.inLoop || first.rule) throw new Rejection('the initial configuration is marked as the result of a step');
    const stated = this.read(first);
    const { globals, top } = stated[0].configuration;
    const { system } = machine.program;
    const world = machine.start(new Map([...valuationOf(system.globals, globals), ...this.localsOf(top)]));
    if (!world || this.differingThread(world, stated) !== undefined)
      throw new Rejection('it is not an initial configuration');
    return { world: withStacksOf(world, stated), mover: NONE, rule: NONE };
  }

  private take(world: World, mover: number, step: SavedStep): Moment {
    const { machine, examiner, question } = this.asked;
    const { program } = machine;
    const { model } = program;
    pollNow();
    const stated = this.read(step);
    const [from, destination] = [machine.viewOf(world, mover), stated[mover]];
    const to = destination.configuration;
    const keepsGlobals = () =>
      program.system.globals.every(({ hidden }, at) => hidden || from.globals[at] === to.globals[at]);
    if (
      !step.rule &&
      keepsGlobals() &&
      this.differingThread(world, stated) === undefined &&
      !examiner.objectionToEnd(world)
    ) {
      if (question.kind === 'run' && question.stutters) return { world, mover: NONE, rule: NONE };
      throw new Rejection('the run has ended, and goes on only in a lasso found with --finite-runs stutter');
    }
    const obstacle = machine.obstacleTo(world, mover);
    if (obstacle) throw new Rejection(`thread ${mover} moves, though ${obstacle}`);
    const rules = program.rulesAt((from.top as StackFrame).symbol);
    const ends = rules.filter((rule) => program.effectOf(rule)?.kind === 'end' && !to.top && keepsGlobals());
    const ways = [
      ...ends.map((rule) => ({ rule, mismatch: undefined })),
      ...chainsBetween(machine.machine, from, destination)
        .filter((chain) => rules.includes(chain.rules[0]) && program.effectOf(chain.rules[0])?.kind !== 'end')
        .map((chain) => ({ rule: chain.rules[0], mismatch: mismatchOf(machine.machine, from, chain, to) })),
    ];
    const others = new Map(stated.map(({ configuration }, thread) => [thread, this.localsOf(configuration.top)]));
    let reason = ways.length === 0 ? describeJump(from, to, model) : undefined;
    for (const { rule, mismatch } of ways) {
      const info = model.describeRule(rule);
      const statement = describeRule(info, model);
      const next = !mismatch && machine.after(world, mover, rule, to, others);
      const wrong = next ? this.differingThread(next, stated) : undefined;
      if ((step.rule?.line ?? info.line) !== info.line)
        reason = `it is made by ${statement}, not by that of line ${step.rule?.line}`;
      else if (next && wrong === undefined) return { world: withStacksOf(next, stated), mover, rule };
      else if (next) reason = `${statement} does not leave thread ${wrong} so`;
      else if (mismatch?.wrong.length) reason = describeWrongValues(mismatch, `after ${statement}`, model);
      else reason ??= `with the values of the step before, ${statement} does not lead there`;
    }
    throw new Rejection(`in thread ${mover}, ${reason}`);
  }

  /** The stacks of all threads after a step. */
  private read(step: SavedStep): Destination[] {
    const { thread, others = [] } = step;
    if (thread === undefined) throw new Rejection('it names no thread, but the program has threads');
    const changes = new Map([...others, { ...step, thread }].map((change) => [change.thread, change]));
    while (changes.has(this.readers.length)) this.readers.push(new ConfigurationReader(this.asked.machine.machine));
    const unknown = [...changes.keys()].find((each) => each >= this.readers.length);
    if (unknown !== undefined) throw new Rejection(`thread ${unknown} has not been started`);
    return this.readers.map((reader, each) => {
      const { pop = 0, push = [] } = changes.get(each) ?? {};
      return reader.next({ ...step, pop, push });
    });
  }

  private localsOf(top: StackFrame | undefined) {
    return valuationOf(this.asked.machine.program.localsOf(top?.symbol ?? NONE), top?.locals ?? []);
  }

  private differingThread({ threads }: World, stated: readonly Destination[]): number | undefined {
    if (threads.length !== stated.length) return Math.min(threads.length, stated.length);
    const at = threads.findIndex(({ top }, thread) => !areSame(top, stated[thread].configuration.top));
    return at < 0 ? undefined : at;
  }
}

function areSame(one: StackFrame | undefined, other: StackFrame | undefined): boolean {
  let [a, b] = [one, other];
  while (a !== b && a && a.symbol === b?.symbol && areEqual(a.locals, b.locals)) [a, b] = [a.below, b.below];
  return a === b;
}

/** The next step is told from the frames that it keeps as the very same objects. */
function withStacksOf(world: World, stated: readonly Destination[]): World {
  return {
    ...world,
    threads: world.threads.map((state, thread) => ({ ...state, top: stated[thread].configuration.top })),
  };
}
