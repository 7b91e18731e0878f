import { closeSync, constants, fstatSync, openSync, readFileSync, type Stats, statSync } from 'node:fs';
import { Socket } from 'node:net';
import { attempt, codeOf, readSome, refusal, whenReady } from './descriptors.js';

const CHUNK_BYTES = 1 << 18;

/** A file, a pipe or standard input, read once from front to back. */
export interface Input {
  /** For messages. */
  readonly name: string;
  /** Each chunk lasts until the next is asked for. */
  readonly content: Iterable<Uint8Array>;
}

/** Such paths are not opened anew, which fails if the descriptor is a socket. */
export function inheritedDescriptor(path: string): number | undefined {
  if (path === '-' || path === '/dev/stdin') return 0;
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d{1,9})$/.exec(path)?.[1];
  return number === undefined ? undefined : Number(number);
}

const nameOf = (path: string) => (path === '-' ? '<stdin>' : path);

export function statInput(path: string): Stats {
  const inherited = inheritedDescriptor(path);
  const action = `read ${nameOf(path)}`;
  const stats = attempt(action, () => (inherited === undefined ? statSync(path) : fstatSync(inherited)));
  if (stats.isDirectory()) throw refusal(action, 'it is a directory');
  return stats;
}

/**
 * Opens the input for the time that `use` takes.
 * With `whileWaiting`, a silent pipe does not block: that is called now and then, and may throw.
 */
export function withInput<T>(path: string, use: (input: Input) => T, whileWaiting?: () => void): T {
  const name = nameOf(path);
  const stats = statInput(path);
  const polls = whileWaiting !== undefined && (stats.isFIFO() || stats.isSocket());
  const inherited = inheritedDescriptor(path);
  const flags = constants.O_RDONLY | (polls ? constants.O_NONBLOCK : 0);
  const descriptor = inherited ?? attempt(`read ${name}`, () => openSync(path, flags));
  // Wrapping a descriptor is Node's only way to make it non-blocking.
  if (polls && inherited !== undefined) new Socket({ fd: inherited, readable: false, writable: false }).unref();

  function* chunks() {
    const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
    // A named pipe that was opened without blocking seems empty until its writer comes.
    let awaitsWriter = polls && inherited === undefined;
    const read = () => readSome(descriptor, buffer) || (awaitsWriter ? undefined : 0);
    for (;;) {
      const length = attempt(`read ${name}`, () => whenReady(read, whileWaiting));
      if (length === 0) return;
      awaitsWriter = false;
      yield new Uint8Array(buffer.buffer, 0, length);
    }
  }
  try {
    return use({ name, content: chunks() });
  } finally {
    if (inherited === undefined) closeSync(descriptor);
  }
}

/** A file that `#include` names. Only a regular one is read: a pipe or a device might never end. */
export function readIncluded(path: string, onRead: (file: Stats) => void): Uint8Array | undefined {
  const isMissing = (error: unknown) =>
    ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'].includes(codeOf(error) ?? '');
  return attempt(`read ${path}`, () => {
    try {
      const stats = statSync(path);
      if (stats.isDirectory()) return undefined;
      if (!stats.isFile()) throw refusal(`read ${path}`, 'it is not a regular file');
      onRead(stats);
      return readFileSync(path);
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  });
}
