import { BddLimitError } from '@moped/bdd';
import { type AttemptReport, isStackOverflow, limitExceeded, type Meter, TURNS, type Work } from '@moped/system';

/** One way to answer a task, be it about one stack or many. Its outcome is plain data. */
export interface Attempt<Task, Outcome> {
  readonly name: string;
  /** It never gives up, given time and memory. */
  readonly isComplete?: boolean;
  /** Can it serve this task, and do the user's options leave room for it? */
  applies(task: Task): boolean;
  /** Its part of the work, beside the others', once it has done so much. Always above 0. */
  share(task: Task, work: number): number;
  /** It counts its work on the meter, and may give up, with undefined. It may be started more than once. */
  start(task: Task, meter: Meter): Work<Outcome | undefined>;
}

export interface SchedulingOptions {
  /** Groups of attempts that go first, one after another. The others take over only if those give up. */
  readonly preferred?: readonly (readonly string[])[];
  /** In place of `TURNS.first` and `TURNS.firstAllowance`. */
  readonly turn?: number;
  readonly allowance?: number;
  /** The error if no attempt has an answer, where that is not for want of memory. */
  readonly lastResort?: () => Error | undefined;
}

/** An attempt at one task. */
interface Runner<T> {
  readonly name: string;
  readonly isComplete: boolean;
  readonly meter: Meter;
  share(): number;
  start(): Work<T | undefined>;
  work?: Work<T | undefined>;
  end: AttemptReport['end'];
  hasOverflowed?: boolean;
}

/** The first answer that an attempt gives. Deciding can be resumed like any work, so an attempt may decide a task of its own. */
export function* decide<Task, Outcome>(
  attempts: readonly Attempt<Task, Outcome>[],
  task: Task,
  meter: Meter,
  { preferred = [], lastResort, ...options }: SchedulingOptions,
): Work<Outcome & { attempts: AttemptReport[] }> {
  const possible = attempts.filter((attempt) => attempt.applies(task));
  const first = preferred.map((names) => possible.filter(({ name }) => names.includes(name)));
  const runners: Runner<Outcome>[] = [];
  for (const round of [...first, possible.filter((attempt) => !first.flat().includes(attempt))]) {
    const started = round.map(({ name, isComplete = false, share, start }): Runner<Outcome> => {
      const own = meter.branch();
      return {
        name,
        isComplete,
        meter: own,
        share: () => share(task, own.work),
        start: () => start(task, own),
        end: 'stopped',
      };
    });
    runners.push(...started);
    const outcome = yield* race(started, meter, options);
    if (outcome !== undefined) return { ...outcome, attempts: runners.map(reportOf) };
  }
  const hasOverflowed = runners.some((runner) => runner.hasOverflowed);
  throw (
    lastResort?.() ??
    limitExceeded(`every attempt has run out of ${hasOverflowed ? 'stack space, or given up' : 'memory'}`)
  );
}

function reportOf({ name, end, meter: { work } }: Runner<unknown>): AttemptReport {
  return { name, end, work };
}

/**
 * Gives turns of growing length, always to the attempt that is furthest behind its share, until one has the answer.
 * So the whole costs a bounded multiple of the best. Only counted work and bytes decide, so every run is the same.
 */
function* race<T>(
  runners: readonly Runner<T>[],
  meter: Meter,
  { turn = TURNS.first, allowance = TURNS.firstAllowance }: SchedulingOptions,
): Work<T | undefined> {
  meter.attempts = () => runners.map(reportOf);
  const memory = new SharedMemory(meter.mostBytes, allowance);
  const behindness = (runner: Runner<T>) => (runner.meter.work + turn) / runner.share();
  let answer: T | undefined;
  for (let running = runners; running.length > 0 && answer === undefined; ) {
    if (meter.isTurnOver) yield;
    const next = running.reduce((best, runner) => (behindness(runner) < behindness(best) ? runner : best));
    const { work } = next.meter;
    const isAlone = running.length === 1 && !meter.takesTurns;
    next.meter.beginTurn(isAlone ? Number.POSITIVE_INFINITY : Math.max(turn, TURNS.growth * work));
    answer = takeTurn(next, isDispensable(next, running));
    meter.work += next.meter.work - work;
    if (answer === undefined) memory.share(running);
    running = running.filter(({ end }) => end === 'stopped');
  }
  for (const runner of runners) runner.meter.close(runner.end === 'won');
  meter.attempts = undefined;
  return answer;
}

function takeTurn<T>(runner: Runner<T>, isDispensable: boolean): T | undefined {
  try {
    runner.work ??= runner.start();
    const { done, value } = runner.work.next();
    if (done && value !== undefined) runner.end = 'won';
    else if (done) discard(runner, 'gave up');
    return value as T | undefined;
  } catch (error) {
    if (isStackOverflow(error)) runner.hasOverflowed = true;
    else if (!isDispensable || !(error instanceof BddLimitError)) throw error;
    discard(runner, 'gave up');
    return undefined;
  }
}

/** Would another attempt be left that can answer for certain? */
function isDispensable<T>(runner: Runner<T>, running: readonly Runner<T>[]): boolean {
  return running.some((other) => other !== runner && other.isComplete);
}

function discard<T>(runner: Runner<T>, end: AttemptReport['end']): void {
  runner.work = undefined;
  runner.end = end;
  runner.meter.release();
}

class SharedMemory {
  private allowance: number;

  /** `limit` is the user's. Half is left for the model, and for what is allocated within a turn. */
  constructor(
    private readonly limit: number,
    first: number,
  ) {
    this.allowance = Math.min(first, limit / 2);
  }

  /**
   * Past the allowance, the largest attempt starts again and the allowance doubles. Once that cannot grow, the attempt
   * gives up.
   */
  share<T>(running: readonly Runner<T>[]): void {
    const bytes = running.map(({ meter }) => meter.now().bytes);
    if (bytes.reduce((sum, own) => sum + own, 0) <= this.allowance) return;
    const largest = running[bytes.indexOf(Math.max(...bytes))];
    const canGrow = this.allowance < this.limit / 2;
    this.allowance = Math.min(2 * this.allowance, this.limit / 2);
    if (isDispensable(largest, running)) discard(largest, canGrow ? 'stopped' : 'gave up');
  }
}
