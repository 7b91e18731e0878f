import { type Diagnostics, type Location, SourceText } from '@moped/system';
import { decodeLeniently, joinChunks, strictUtf8 } from './decode.js';

/** Not a character, so it can mark the bytes that are not UTF-8. */
const STRAY = '\uffff';

/**
 * Decodes a file, whole or in pieces, and warns once if more than its comments had to be read as Latin-1. Text in
 * GBK or Shift-JIS would otherwise be garbled in silence.
 */
export class SourceDecoder {
  hasWarned = false;

  /** `comments` is global, and matches comments in its first group. It may match strings too, to pass over them. */
  constructor(
    private readonly name: string,
    private readonly diagnostics: Diagnostics,
    private readonly comments?: RegExp,
  ) {}

  /** The whole of what `textChunks` gave. */
  read(chunks: Iterable<Uint8Array>): SourceText {
    return new SourceText(
      this.name,
      joinChunks(chunks, this.name, (bytes) => this.decode(bytes).text),
    );
  }

  decode(bytes: Uint8Array, firstLine = 1): SourceText {
    const text = strictUtf8(bytes);
    const source = new SourceText(this.name, text ?? decodeLeniently(bytes), firstLine);
    const start = text === undefined && !this.hasWarned ? firstStray(bytes, this.comments) : -1;
    if (start >= 0) {
      this.hasWarned = true;
      warnOfLatin1(this.diagnostics, source.locate({ start, end: start + 1 }));
    }
    return source;
  }
}

export function warnOfLatin1(diagnostics: Diagnostics, location: Location): void {
  const hint = 'if it is in another encoding, such as GBK or Shift-JIS, save it as UTF-8';
  diagnostics.warning(`${location.file} is not UTF-8, and was read as Latin-1`, location, hint);
}

/** Where in the decoded text the first byte stands that is neither UTF-8 nor in a comment; or -1. */
export function firstStray(bytes: Uint8Array, comments?: RegExp): number {
  const marked = decodeLeniently(bytes, STRAY);
  let stray = marked.indexOf(STRAY);
  for (const { 1: comment, index } of comments ? marked.matchAll(comments) : []) {
    if (stray < index) break;
    if (comment && stray < index + comment.length) stray = marked.indexOf(STRAY, index + comment.length);
  }
  return stray;
}
