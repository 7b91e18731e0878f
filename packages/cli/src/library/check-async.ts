import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import {
  InputError,
  InternalError,
  LimitError,
  type ModelSource,
  type Options,
  type Query,
  type Result,
} from '@moped/checker';
import type { Failure } from '../failure.js';
import { type Job, type Message, unpack } from './messages.js';

export interface AsyncModelSource extends ModelSource {
  readonly content: string | Uint8Array;
  readonly includes?: Readonly<Record<string, string | Uint8Array>>;
  readonly initial?: Pick<AsyncModelSource, 'content' | 'name'>;
  readonly final?: Pick<AsyncModelSource, 'content' | 'name'>;
}

/** The options of `check`, less the functions that would have to run in the worker. */
export interface AsyncOptions extends Omit<Options, 'signal' | 'shortest' | 'memoryInUse'> {
  readonly signal?: AbortSignal;
  readonly shortest?: boolean;
  /** The trace is listed in the worker, with completed calls folded if it is longer than this. Default 100,000. */
  readonly maxSteps?: number;
  /** How many cores a long check uses. By default all. Only the statistics of the result depend on it. */
  readonly jobs?: number;
}

function errorOf({ kind, diagnostics, partial }: Failure): Error {
  if (kind === 'limit') return new LimitError(diagnostics, partial);
  return kind === 'input' ? new InputError(diagnostics) : new InternalError(diagnostics);
}

/**
 * `check` in a worker thread: the caller's event loop goes on, and so `signal` can stop the run at any time.
 * It rejects with the errors that `check` throws. The trace's `steps` always gives the steps that `maxSteps` chose.
 */
export async function checkAsync(
  model: string | AsyncModelSource,
  query: Query,
  asyncOptions: AsyncOptions = {},
): Promise<Result> {
  const { signal, onProgress, maxSteps = 100_000, jobs, ...options } = asyncOptions;
  if (jobs !== undefined && !(Number.isSafeInteger(jobs) && jobs > 0))
    throw new InputError('jobs must be a positive integer');
  if (signal?.aborted) throw new LimitError('aborted before the run began');
  const abortFlag = new Int32Array(new SharedArrayBuffer(4));
  const abort = () => Atomics.store(abortFlag, 0, 1);
  const workerData: Job = { model, query, options, maxSteps, jobs, abortFlag };
  // Flags such as --input-type or --import are meant for the caller's program.
  const worker = new Worker(new URL('worker.js', import.meta.url), { workerData, execArgv: [] });
  signal?.addEventListener('abort', abort);
  try {
    for await (const [message] of on(worker, 'message') as AsyncIterable<[Message]>) {
      if ('result' in message) return unpack(message.result);
      if ('failure' in message) throw errorOf(message.failure);
      onProgress?.(message.progress);
    }
    throw new InternalError('the worker ended without an answer');
  } catch (error) {
    const isOutOfMemory = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
    throw isOutOfMemory ? new LimitError("the worker's heap is full") : error;
  } finally {
    signal?.removeEventListener('abort', abort);
    await worker.terminate();
  }
}
