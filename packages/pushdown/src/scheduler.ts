import { BddLimitError } from '@moped/bdd';
import {
  type AttemptReport,
  isStackOverflow,
  type LimitError,
  limitExceeded,
  type Meter,
  type Work,
} from '@moped/system';

/** One way to find an answer. */
export interface Contender<T> {
  readonly name: string;
  /** Its part of the work, beside the others', once it has done so much. Always above 0. */
  share(work: number): number;
  /** It may give up, with undefined. It may be started more than once. */
  start(meter: Meter): Work<T | undefined>;
  /** Does it end with an answer, given time and memory? */
  readonly isComplete: boolean;
}

export interface Terms {
  /** The work of the shortest turn. */
  readonly turn?: number;
  /** After so much work in all, there is no answer. */
  readonly mostWork?: number;
  /** Beyond so many bytes, and then each time they have doubled, the attempt that holds most starts again. */
  readonly allowance?: number;
}

/** A few milliseconds. */
const FIRST_TURN = 10_000;
/** A later turn adds this fraction to an attempt's work. */
const GROWTH = 1 / 8;
const FIRST_ALLOWANCE = 2 ** 30;

interface Runner<T> {
  readonly contender: Contender<T>;
  readonly meter: Meter;
  work: Work<T | undefined> | undefined;
  end: AttemptReport['end'];
  hasOverflowed?: boolean;
}

/**
 * Gives turns of growing length, always to the attempt that is furthest behind its share, until one has the answer.
 * So the whole costs a bounded multiple of the best. Only counted work and bytes decide, so every run is the same.
 */
export function race<T>(
  contenders: readonly Contender<T>[],
  meter: Meter,
  { turn = FIRST_TURN, mostWork = Number.POSITIVE_INFINITY, allowance = FIRST_ALLOWANCE }: Terms,
): { answer: T | undefined; attempts: AttemptReport[]; hasOverflowed: boolean } {
  const runners = contenders.map(
    (contender): Runner<T> => ({ contender, meter: meter.branch(), work: undefined, end: 'stopped' }),
  );
  const reports = () => runners.map(({ contender: { name }, end, meter: { work } }) => ({ name, end, work }));
  meter.attempts = reports;
  const memory = new SharedMemory(meter.mostBytes, allowance);
  const behindness = ({ contender, meter: { work } }: Runner<T>) => (work + turn) / contender.share(work);
  let answer: T | undefined;
  for (let running = runners; running.length > 0 && answer === undefined; ) {
    if (runners.reduce((sum, runner) => sum + runner.meter.work, 0) > mostWork) break;
    const next = running.reduce((best, runner) => (behindness(runner) < behindness(best) ? runner : best));
    const isAlone = running.length === 1 && mostWork === Number.POSITIVE_INFINITY;
    next.meter.beginTurn(isAlone ? Number.POSITIVE_INFINITY : Math.max(turn, GROWTH * next.meter.work));
    answer = takeTurn(next, isDispensable(next, running));
    if (answer === undefined) memory.share(running);
    running = running.filter(({ end }) => end === 'stopped');
  }
  for (const runner of runners) runner.meter.close(runner.end === 'won');
  meter.attempts = undefined;
  return {
    answer,
    attempts: reports(),
    hasOverflowed: runners.some(({ hasOverflowed }) => hasOverflowed),
  };
}

/** The error for races that ended without an answer. `hasOverflowed`: did an attempt fill the call stack? */
export function everyAttemptGaveUp(hasOverflowed: boolean): LimitError {
  return limitExceeded(`every attempt has run out of ${hasOverflowed ? 'stack space, or given up' : 'memory'}`);
}

function takeTurn<T>(runner: Runner<T>, isDispensable: boolean): T | undefined {
  try {
    runner.work ??= runner.contender.start(runner.meter);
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
  return running.some((other) => other !== runner && other.contender.isComplete);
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

  /** An attempt that has to make room keeps its share, unless the allowance can grow no more. */
  share<T>(running: readonly Runner<T>[]): void {
    const bytes = running.map(({ meter }) => meter.now().bytes);
    if (bytes.reduce((sum, own) => sum + own, 0) <= this.allowance) return;
    const largest = running[bytes.indexOf(Math.max(...bytes))];
    const canGrow = this.allowance < this.limit / 2;
    this.allowance = Math.min(2 * this.allowance, this.limit / 2);
    if (isDispensable(largest, running)) discard(largest, canGrow ? 'stopped' : 'gave up');
  }
}
