import { LimitError, type Limits, type ModelSource } from '@moped/checker';
import type { ModelFile } from '../arguments/request.js';
import { exhaustedResource } from '../failure.js';
import { type Input, withInput } from '../io/input.js';
import { defaultMemoryMegabytes, nearlyFullHeap } from './memory.js';
import type { ProgressLine } from './progress-line.js';

/** Holds a whole command to its limits: the check, and the waiting and printing around it. */
export class Supervisor {
  private readonly started = Date.now();
  private phase: string | undefined;

  constructor(
    private readonly wanted: Pick<Limits, 'timeoutSeconds' | 'memoryMegabytes'>,
    private readonly progressLine?: Pick<ProgressLine, 'update' | 'erase'>,
  ) {}

  /** Runs a function of the library, which takes these limits among its options. */
  run<T>(work: (limits: Limits) => T): T {
    try {
      return work({
        timeoutSeconds: this.wanted.timeoutSeconds,
        memoryMegabytes: this.wanted.memoryMegabytes ?? defaultMemoryMegabytes(),
        memoryInUse: () => this.memoryInUse(),
        onProgress: (progress) => {
          this.phase = progress.phase;
          this.progressLine?.update(progress);
        },
      });
    } catch (error) {
      const exhausted = exhaustedResource(error);
      throw exhausted ? this.stopped(exhausted, this.phase) : error;
    } finally {
      this.progressLine?.erase();
    }
  }

  /** Opens an input for the time that `use` takes, and waits for it no longer than the time limit. */
  read<T>(path: string, use: (input: Input) => T): T {
    return withInput(path, use, this.deadline('waiting for input'));
  }

  runOnModel<T>({ path, language }: ModelFile, work: (source: ModelSource, limits: Limits) => T): T {
    return this.read(path, (input) => this.run((limits) => work({ ...input, language }, limits)));
  }

  /** A function that throws once the time is up; none if there is no time limit. */
  deadline(activity: string): (() => void) | undefined {
    const { timeoutSeconds } = this.wanted;
    if (timeoutSeconds === undefined) return undefined;
    return () => {
      if (this.seconds > timeoutSeconds) throw this.stopped(`time limit of ${timeoutSeconds} s reached`, activity);
    };
  }

  private get seconds(): number {
    return (Date.now() - this.started) / 1000;
  }

  private memoryInUse(): number {
    const { rss, heapUsed } = process.memoryUsage();
    const megabytes = nearlyFullHeap(heapUsed);
    if (megabytes === undefined) return rss;
    const hint = `NODE_OPTIONS=--max-old-space-size=${2 * megabytes} doubles it`;
    throw this.stopped(`Node's heap of ${megabytes} MB is nearly full`, this.phase, hint);
  }

  private stopped(reason: string, activity: string | undefined, hint?: string): LimitError {
    const message = `${reason}${activity ? ` while ${activity}` : ''}, after ${this.seconds.toFixed(1)} s`;
    return new LimitError([{ severity: 'error', message, hint }]);
  }
}
