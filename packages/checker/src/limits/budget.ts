import { BddLimitError } from '@moped/bdd';
import { InputError, isStackOverflow, LimitError, limitExceeded, Meter } from '@moped/system';
import type { Limits, Options, Progress } from '../api/request.js';

const PROGRESS_INTERVAL_MS = 100;
const MEMORY_INTERVAL_MS = 20;
const MEGABYTE = 2 ** 20;
/** The part of each limit that optional work may use. The rest is for writing the result. */
const OPTIONAL_PART = 0.8;
/** What JavaScript engines say when an array, map or string cannot grow. */
const EXHAUSTION = /allocation failed|invalid (typed )?array length|invalid string length|maximum size|too big/i;

/** Holds one run to its limits. Every long loop polls it. */
export class Budget {
  readonly meter: Meter;
  /** Set during work that the result can do without. */
  keepsReserve = false;
  /** How many tasks were offered to other threads. */
  tasks = 0;
  private readonly started = Date.now();
  private lastProgress = this.started;
  private lastMemoryCheck = 0;

  constructor(private readonly limits: Limits & Pick<Options, 'maxWork'> = {}) {
    for (const name of ['timeoutSeconds', 'memoryMegabytes', 'maxWork'] as const) {
      const limit = limits[name];
      if (limit !== undefined && !(limit > 0)) throw new InputError(`${name} must be a positive number`);
    }
    this.meter = new Meter(this.poll, (limits.memoryMegabytes ?? Number.POSITIVE_INFINITY) * MEGABYTE);
    const { maxWork } = limits;
    if (maxWork) this.meter.limitWork(maxWork, () => this.stopped(`work limit of ${maxWork} steps reached`));
  }

  get seconds(): number {
    return (Date.now() - this.started) / 1000;
  }

  readonly poll = (): void => {
    const { signal, timeoutSeconds, memoryMegabytes, memoryInUse, onProgress } = this.limits;
    const now = Date.now();
    if (onProgress && now - this.lastProgress >= PROGRESS_INTERVAL_MS) {
      this.lastProgress = now;
      onProgress(this.progress());
    }
    if (signal?.aborted) throw this.stopped('aborted');
    const part = this.keepsReserve ? OPTIONAL_PART : 1;
    if (timeoutSeconds && this.seconds > part * timeoutSeconds)
      throw this.stopped(`time limit of ${timeoutSeconds} s reached`);
    if (memoryMegabytes && now - this.lastMemoryCheck >= MEMORY_INTERVAL_MS) {
      this.lastMemoryCheck = now;
      const bytes = memoryInUse?.() ?? this.meter.now().bytes;
      if (bytes > part * memoryMegabytes * MEGABYTE)
        throw this.stopped(`memory limit of ${memoryMegabytes} MB reached`);
    }
  };

  /** The error as a LimitError, if it comes from exhausting the machine or a limit. */
  limitOf(error: unknown): LimitError | undefined {
    if (error instanceof BddLimitError) return this.stopped(error.message);
    if (isStackOverflow(error)) return this.stopped('out of stack space');
    if (error instanceof RangeError && EXHAUSTION.test(error.message))
      return this.stopped(`out of memory (${error.message})`);
    return error instanceof LimitError ? error : undefined;
  }

  /** The error that ends the run, saying how far it got. */
  stopped(reason: string): LimitError {
    const { phase, seconds, transitions, bddNodes } = this.progress();
    const extent = `after ${seconds.toFixed(1)} s, with ${transitions} transitions and ${bddNodes} BDD nodes`;
    return limitExceeded(`${reason} while ${phase}, ${extent}`);
  }

  private progress(): Progress {
    const { transitions, bddNodes } = this.meter.now();
    return { phase: this.meter.phase, seconds: this.seconds, transitions, bddNodes };
  }
}
