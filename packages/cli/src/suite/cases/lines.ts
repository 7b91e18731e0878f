import { decodeBytes, textChunks } from '@moped/languages';
import type { Input } from '../../io/input.js';

/** V8 is several times slower to make and drop strings that are much longer. */
const STEP = 1 << 16;
/** Longer lines come in pieces, so that a model on one line is not held whole. */
const LONGEST_PIECE = 1 << 18;
/** A piece leaves at least this much for the next one. */
const KEPT_TAIL = 1 << 16;
const LINE_END = /\r\n?|\n/g;

/**
 * The lines of a file of any size and supported encoding, with their numbers.
 * Stretches in which `mayMatter` sees nothing are only counted. It gets their bytes, as Latin-1.
 */
export function* linesOf(
  { content, name }: Input,
  mayMatter: (stretch: string) => boolean,
): Generator<{ text: string; line: number }> {
  let line = 1;
  for (const stretch of stretchesOf(textChunks(content, name))) {
    if (mayMatter(stretch)) {
      const texts = decodeBytes(Buffer.from(stretch, 'latin1')).split(LINE_END);
      for (const [offset, text] of texts.entries()) if (text) yield { text, line: line + offset };
    }
    while (LINE_END.test(stretch)) line++;
  }
}

function* stretchesOf(chunks: Iterable<Uint8Array>): Generator<string> {
  let rest = '';
  for (const { buffer, byteOffset, length } of chunks) {
    const bytes = Buffer.from(buffer, byteOffset, length);
    for (let at = 0; at < length; at += STEP) {
      const text = rest + bytes.toString('latin1', at, at + STEP);
      // A carriage return at the very end may be half of a line end.
      let end = text.lastIndexOf('\n') + 1 || text.slice(0, -1).lastIndexOf('\r') + 1;
      if (end === 0 && text.length > LONGEST_PIECE) end = cutOf(text);
      yield text.slice(0, end);
      rest = text.slice(end);
    }
  }
  yield rest;
}

/** Cuts at a rule's arrow if one is near, so that no label is torn and its quote taken for an opening one. */
function cutOf(text: string): number {
  const latest = text.length - KEPT_TAIL;
  const cut = text.lastIndexOf('-->', latest);
  return cut > latest - KEPT_TAIL ? cut : latest;
}
