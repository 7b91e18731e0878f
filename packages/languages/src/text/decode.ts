import { InputError, limitExceeded } from '@moped/system';

/** A text, or the bytes of a file, whole or in chunks. A chunk need only last until the next is asked for. */
export type Content = string | Uint8Array | Iterable<Uint8Array>;

const CHUNK_BYTES = 1 << 18;
/** Half of the longest string that V8 can hold. */
const MAX_TEXT_BYTES = 1 << 28;
/** Memory that is never written costs nothing, and copying does. */
const HEADROOM = 12;
/** How many bytes decide the encoding, and whether a file is text at all. */
const SAMPLE_BYTES = 1024;

/** The whole of a file that is small enough to be one string. Line ends stay as they are. */
export function decodeText(content: Content, name: string): string {
  return joinChunks(textChunks(content, name), name);
}

/** The text of what `textChunks` gave. */
export function joinChunks(chunks: Iterable<Uint8Array>, name: string, decode = decodeBytes): string {
  let bytes = new Uint8Array(0);
  let length = 0;
  for (const chunk of chunks) {
    const end = length + chunk.length;
    if (end > MAX_TEXT_BYTES) throw limitExceeded(`${name} is longer than ${MAX_TEXT_BYTES >> 20} MB`);
    if (end > bytes.length) {
      const earlier = bytes.subarray(0, length);
      bytes = new Uint8Array(Math.min(HEADROOM * end, MAX_TEXT_BYTES));
      bytes.set(earlier);
    }
    bytes.set(chunk, length);
    length = end;
  }
  const text = decode(bytes.subarray(0, length));
  if (!/\S/.test(text)) throw emptyFile(name);
  return text;
}

/** The content without its byte-order mark, as bytes for `decodeBytes`. Refuses empty and binary files. */
export function* textChunks(content: Content, name: string): Generator<Uint8Array> {
  const { sample, chunks } = peekChunks(rawChunks(content), SAMPLE_BYTES);
  const wide = utf16Encoding(sample);
  const narrow = peekChunks(wide ? transcode(chunks, wide) : chunks, SAMPLE_BYTES);
  let skip = narrow.sample[0] === 0xef && narrow.sample[1] === 0xbb && narrow.sample[2] === 0xbf ? 3 : 0;
  if (narrow.sample.length === skip) throw emptyFile(name);
  if (isBinary(narrow.sample)) throw new InputError(`${name} is a binary file, not text`);
  for (const chunk of narrow.chunks) {
    yield chunk.subarray(skip);
    skip = 0;
  }
}

export function emptyFile(name: string): InputError {
  return new InputError(`${name} is empty`);
}

/** The first `length` bytes, and all the chunks again. The first of those holds the sample, and lasts no longer. */
export function peekChunks(
  source: Iterable<Uint8Array>,
  length: number,
): { sample: Uint8Array; chunks: Iterable<Uint8Array> } {
  const iterator = source[Symbol.iterator]();
  const seen: Uint8Array[] = [];
  for (let missing = length; missing > 0; ) {
    const next = iterator.next();
    if (next.done) break;
    missing -= next.value.length;
    seen.push(missing > 0 ? new Uint8Array(next.value) : next.value);
  }
  const first = concatenate(seen);
  function* again() {
    yield first;
    yield* { [Symbol.iterator]: () => iterator };
  }
  return { sample: first.subarray(0, length), chunks: again() };
}

/** A well-formed UTF-8 sequence, in bytes that were read as Latin-1; or else a stray byte. */
const NON_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|(?!\xe0[\x80-\x9f]|\xed[\xa0-\xbf])[\xe0-\xef][\x80-\xbf]{2}|(?!\xf0[\x80-\x8f]|\xf4[\x90-\xbf])[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
let utf8: TextDecoder | undefined;

/** UTF-8, where any byte that does not fit is Latin-1. So a piece of a file decodes as it does within the whole. */
export function decodeBytes(bytes: Uint8Array): string {
  return strictUtf8(bytes) ?? decodeLeniently(bytes);
}

/** The slow way of `decodeBytes`. A `mark` takes the place of each byte that does not fit. */
export function decodeLeniently(bytes: Uint8Array, mark?: string): string {
  return latin1(bytes).replace(NON_ASCII, (found) =>
    found.length === 1 ? (mark ?? found) : (strictUtf8(Uint8Array.from(found, (c) => c.charCodeAt(0))) ?? found),
  );
}

/** Is this part of `bytes` well-formed UTF-8? Unlike a decoder it makes no string. */
export function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; ) {
    const lead = bytes[at++];
    if (lead < 0x80) continue;
    const stop = at + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3);
    if (lead < 0xc2 || lead > 0xf4 || stop > end) return false;
    if (bytes[at] < 0xa0 ? lead === 0xe0 : lead === 0xed) return false;
    if (bytes[at] < 0x90 ? lead === 0xf0 : lead === 0xf4) return false;
    while (at < stop) if ((bytes[at++] & 0xc0) !== 0x80) return false;
  }
  return true;
}

export function strictUtf8(bytes: Uint8Array): string | undefined {
  utf8 ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    return utf8.decode(bytes);
  } catch {
    return undefined;
  }
}

function latin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

function* rawChunks(content: Content): Generator<Uint8Array> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  for (const chunk of ArrayBuffer.isView(bytes) ? [bytes] : bytes)
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
}

function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

function* transcode(chunks: Iterable<Uint8Array>, encoding: string): Generator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

function isBinary(sample: Uint8Array): boolean {
  const controlCharacters = sample.filter((byte) => byte < 9 || (byte > 13 && byte < 32));
  return controlCharacters.includes(0) || controlCharacters.length > 1 + sample.length / 20;
}

function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
