import { type Location, limitExceeded, pollNow, SourceText } from '@moped/system';
import { decodeBytes } from './decode.js';

/** A longer source is not kept in the model. */
export const KEPT_TEXT_BYTES = 4 << 20;
const MAX_TOKEN_BYTES = 1 << 25;
/** Enough on either side of a place for the excerpt of a message. */
const CONTEXT_BYTES = 1024;

/** Where a token stands. `offset` and `length` count bytes. */
export interface BytePosition {
  readonly offset: number;
  readonly length: number;
  readonly line: number;
  readonly column: number;
}

/** The part of a stream that is being read. It holds all of a short one, so that any place in it can be shown. */
export class ByteWindow {
  /** A 0 follows the last byte, to stop every loop. */
  bytes = new Uint8Array(1);
  length = 0;
  /** How many bytes of the stream came before. */
  dropped = 0;
  private readonly chunks: Iterator<Uint8Array>;
  private hasEnded = false;

  constructor(
    chunks: Iterable<Uint8Array>,
    readonly name: string,
  ) {
    this.chunks = chunks[Symbol.iterator]();
  }

  /** The whole stream, once it is read, unless it is too long to keep. */
  get text(): string | undefined {
    const isKept = this.dropped === 0 && this.length <= KEPT_TEXT_BYTES;
    return isKept ? decodeBytes(this.bytes.subarray(0, this.length)) : undefined;
  }

  /** Reads on, and says whether there was more. It keeps the token, which at least doubles, so that rescanning is cheap. */
  extend(token: BytePosition): boolean {
    const start = token.offset - this.dropped;
    const known = this.length - start;
    if (known > MAX_TOKEN_BYTES)
      throw limitExceeded(`this is longer than ${MAX_TOKEN_BYTES >> 20} MB`, this.locate(token));
    if (this.dropped + this.length > KEPT_TEXT_BYTES && start > CONTEXT_BYTES) this.drop(start - CONTEXT_BYTES);
    const { length } = this;
    while (this.length <= length + known && this.readChunk());
    return this.length > length;
  }

  /** A place that has left the window has no excerpt. */
  locate({ offset, length, line, column }: BytePosition): Location {
    const start = offset - this.dropped;
    if (start < 0) return { file: this.name, line, column, length, excerpt: '', excerptColumn: column };
    const text = (from: number, to: number) =>
      decodeBytes(this.bytes.subarray(Math.max(0, from), Math.min(to, this.length)));
    const before = text(start - CONTEXT_BYTES, start).replace(/^.*[\r\n]/s, '');
    const end = before.length + text(start, start + Math.min(length, CONTEXT_BYTES)).length;
    const source = new SourceText(this.name, before + text(start, start + CONTEXT_BYTES), line);
    const location = source.locate({ start: before.length, end });
    return { ...location, column, excerptColumn: location.excerptColumn + column - location.column };
  }

  private drop(count: number): void {
    this.bytes.copyWithin(0, count, this.length + 1);
    this.length -= count;
    this.dropped += count;
  }

  private readChunk(): boolean {
    pollNow();
    const next = this.hasEnded ? undefined : this.chunks.next();
    this.hasEnded = !next || next.done === true;
    if (!next || next.done) return false;
    const length = this.length + next.value.length;
    if (length >= this.bytes.length) {
      const grown = new Uint8Array(4 * length + 1);
      grown.set(this.bytes.subarray(0, this.length));
      this.bytes = grown;
    }
    this.bytes.set(next.value, this.length);
    this.bytes[length] = 0;
    this.length = length;
    return true;
  }
}
