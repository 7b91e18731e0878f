import type { Stats } from 'node:fs';
import { LimitError, type Limits, type ModelSource, type Trace } from '@moped/checker';
import { limitTables } from '@moped/checker/memory';
import { polling } from '@moped/system';
import type { ModelFile } from '../arguments/request.js';
import { exhaustedResource } from '../failure.js';
import { type Input, readIncluded, withInput } from '../io/input.js';
import { limitedAddressSpace } from './address-space.js';
import { nearlyFullHeap } from './heap.js';
import { defaultMemoryMegabytes } from './memory.js';
import type { ProgressLine } from './progress-line.js';

const MEMORY_INTERVAL_MS = 20;
const UNSEEN_SECONDS = 0.2;

/** Holds a whole command to its limits: the check, and the waiting and printing around it. */
export class Supervisor {
  /** Hears of each file that a C program includes. It may throw. */
  onInclude: ((file: Stats) => void) | undefined;
  private readonly started = Date.now();
  private readonly addressSpace = limitedAddressSpace();
  private nextMemoryLook = this.started + MEMORY_INTERVAL_MS;
  private phase: string | undefined;

  constructor(
    private readonly wanted: Pick<Limits, 'timeoutSeconds' | 'memoryMegabytes'>,
    private readonly progressLine?: Pick<ProgressLine, 'update' | 'erase'>,
  ) {
    limitTables(this.addressSpace?.spareBytes);
  }

  /** Runs a function of the library, which takes these limits among its options. */
  run<T>(work: (limits: Limits) => T): T {
    try {
      return work({
        timeoutSeconds: this.wanted.timeoutSeconds,
        memoryMegabytes: this.memoryMegabytes,
        memoryInUse: () => this.memoryInUse(),
        onProgress: (progress) => {
          this.phase = progress.phase;
          this.progressLine?.update(progress);
          // The library's clock has not seen what went before, such as reading a saved trace.
          if (this.seconds - progress.seconds > UNSEEN_SECONDS) this.deadline(progress.phase)?.();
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

  runOnModel<T>({ path, language, ...paths }: ModelFile, work: (source: ModelSource, limits: Limits) => T): T {
    const includes = (name: string) => readIncluded(name, (file) => this.onInclude?.(file));
    const readIfGiven = (given: string | undefined, use: (input?: Input) => T) =>
      given === undefined ? use() : this.read(given, use);
    return this.read(path, (input) =>
      readIfGiven(paths.initial, (initial) =>
        readIfGiven(paths.final, (final) =>
          this.run((limits) => work({ ...input, language, initial, final, includes }, limits)),
        ),
      ),
    );
  }

  /** A function that throws once the time is up; none if there is no time limit. */
  private deadline(activity: string): (() => void) | undefined {
    const { timeoutSeconds } = this.wanted;
    if (timeoutSeconds === undefined) return undefined;
    return () => {
      if (this.seconds > timeoutSeconds) throw this.stopped(`time limit of ${timeoutSeconds} s reached`, activity);
    };
  }

  /** Throws once a limit is reached while the result is written. */
  readonly pollOutput = (): void => {
    this.phase = 'writing the result';
    this.deadline(this.phase)?.();
    if (Date.now() < this.nextMemoryLook) return;
    this.nextMemoryLook = Date.now() + MEMORY_INTERVAL_MS;
    const { memoryMegabytes } = this;
    if (this.memoryInUse() > memoryMegabytes * 2 ** 20)
      throw this.stopped(`memory limit of ${memoryMegabytes} MB reached`, this.phase);
  };

  /** The same trace, held to the limits while it is unfolded: not every format is written as it goes. */
  watch(trace: Trace): Trace {
    const { pollOutput } = this;
    return {
      ...trace,
      *steps(options) {
        const steps = trace.steps(options)[Symbol.iterator]();
        const next = () => steps.next();
        for (let step = polling(pollOutput, next); !step.done; step = polling(pollOutput, next)) yield step.value;
      },
    };
  }

  private get memoryMegabytes(): number {
    return this.wanted.memoryMegabytes ?? defaultMemoryMegabytes();
  }

  private get seconds(): number {
    return (Date.now() - this.started) / 1000;
  }

  private memoryInUse(): number {
    if (this.addressSpace && this.addressSpace.spareBytes() < 0)
      throw this.stopped(`memory limit of ${this.addressSpace.description} reached`, this.phase);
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
