import { readSync, writeSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import type { InputError } from '@moped/checker';
import { inputError, polling, tick } from '@moped/system';

const SHORTEST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 20;

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs a file operation; if the system refuses, that becomes "cannot `action`: why". */
export function attempt<T>(action: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { errno } = error as NodeJS.ErrnoException;
    throw errno === undefined || isClosedPipe(error) ? error : refusal(action, getSystemErrorMap().get(errno)?.[1]);
  }
}

export function refusal(action: string, reason = 'the system refuses'): InputError {
  return inputError(`cannot ${action}: ${reason}`);
}

export function isClosedPipe(error: unknown): boolean {
  return codeOf(error) === 'EPIPE' || codeOf(error) === 'ECONNRESET';
}

/** Tries until `operation` gives a count. A descriptor may be non-blocking, even by another process's doing. */
export function whenReady(operation: () => number | undefined, whileWaiting?: () => void): number {
  for (let pause = SHORTEST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    try {
      const count = operation();
      if (count !== undefined) return count;
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'EINTR') throw error;
    }
    whileWaiting?.();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
}

export function readSome(descriptor: number, buffer: Uint8Array): number {
  try {
    return readSync(descriptor, buffer);
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (codeOf(error) === 'EOF') return 0;
    throw error;
  }
}

export function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
}

const BATCH_LENGTH = 1 << 16;

/** Joins small pieces into few, and holds no more than one batch. `poll` may throw while a batch is made. */
export function* batchesOf(pieces: Iterable<string>, poll?: () => void): Generator<string, void> {
  const rest = pieces[Symbol.iterator]();
  const fill = () => {
    let batch = '';
    for (let piece = rest.next(); !piece.done; piece = rest.next()) {
      batch += piece.value;
      if (batch.length >= BATCH_LENGTH) break;
      tick();
    }
    return batch;
  };
  for (let batch = polling(poll, fill); batch; batch = polling(poll, fill)) {
    yield batch;
    if (batch.length >= BATCH_LENGTH) poll?.();
  }
}

export function writeBatched(pieces: Iterable<string>, write: (text: string) => void, poll?: () => void): void {
  for (const batch of batchesOf(pieces, poll)) write(batch);
}
