import type { Diagnostics, Location } from '@moped/system';
import type { BytePosition, ByteWindow } from '../text/byte-window.js';
import { decodeBytes, strictUtf8 } from '../text/decode.js';
import { hashByte, type NameTable } from '../text/name-table.js';
import { firstStray, warnOfLatin1 } from '../text/source-decoder.js';
import { BACKSLASH, CR, LF, NINE, QUOTE, SAFE_DIGITS, SPACE, TAB, ZERO } from './characters.js';

export const END = -1;
const SCALAR = /^(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null)/;

/** Cuts a stream into the tokens of JSON without making strings of them. A token's bytes last until the next `peek`. */
export class JsonScanner {
  /** The line that is being read. */
  line = 1;
  /** Positions count from the start of the window. */
  bytes: Uint8Array;
  at = 0;
  /** Moved on by the bytes that make no character of their own, so that it gives columns. */
  private lineStart = 0;
  /** Of the token last read. */
  private start = 0;
  private end = 0;
  private tokenLine = 1;
  private column = 1;
  private hash = 0;
  /** Set for a string whose bytes are not simply its characters. */
  private decoded: string | undefined = undefined;
  private hasWarned = false;

  constructor(
    private readonly window: ByteWindow,
    protected readonly diagnostics: Diagnostics,
  ) {
    this.bytes = window.bytes;
  }

  /** The token last read. */
  get last(): BytePosition {
    const { start, end, tokenLine: line, column } = this;
    return { offset: this.window.dropped + start, length: end - start, line, column };
  }

  /** The first byte of the next token, or END. */
  peek(): number {
    const byte = this.bytes[this.at];
    return byte > SPACE && byte < 128 ? byte : this.skipSpace();
  }

  /** Reads the token of one byte that `peek` has shown. */
  takeByte(): void {
    this.take(this.at + 1);
  }

  /** Goes on after what a quicker reader has taken from this line. */
  skipTo(end: number): void {
    this.at = end - 1;
    this.takeByte();
  }

  /** Reads a string, for `text` or `intern`. `what` names it in errors. */
  scanString(what: string): void {
    if (this.peek() !== QUOTE) this.unexpected(what);
    const { bytes } = this;
    let at = this.at + 1;
    let hash = 0;
    for (let byte = bytes[at]; byte !== QUOTE; byte = bytes[++at]) {
      if (byte < SPACE || byte === BACKSLASH || byte >= 128) {
        this.scanAnyString();
        return;
      }
      hash = hashByte(hash, byte);
    }
    this.hash = hash;
    this.decoded = undefined;
    this.take(at + 1);
  }

  /** What the string last read says. */
  get text(): string {
    return this.decoded ?? decodeBytes(this.bytes.subarray(this.start + 1, this.end - 1));
  }

  /** Is it this one character? */
  isCharacter(code: number): boolean {
    if (this.decoded !== undefined) return this.decoded === String.fromCharCode(code);
    return this.end - this.start === 3 && this.hash === code;
  }

  /** Its number in a table. */
  intern(table: NameTable): number {
    if (this.decoded !== undefined) return table.intern(this.decoded);
    return table.internBytes(this.bytes, this.start + 1, this.end - 1, this.hash);
  }

  /** Reads a natural number that is short and whole in the window. Otherwise gives -1, and leaves it to `scalar`. */
  shortNatural(): number {
    this.peek();
    const { bytes, at: start } = this;
    let at = start;
    let value = 0;
    let byte = bytes[at];
    for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) value = 10 * value + (byte - ZERO);
    const digits = at - start;
    if (digits === 0 || digits > SAFE_DIGITS || (digits > 1 && bytes[start] === ZERO)) return -1;
    if (byte === 0 || isInScalar(byte)) return -1;
    this.take(at);
    return value;
  }

  /** A number, `true`, `false` or `null`, as written, that matches `form`. */
  scalar(what: string, form = /./): string {
    const found = this.scalarAhead();
    if (found === undefined || !form.test(found)) return this.unexpected(what);
    this.take(this.at + found.length);
    return found;
  }

  locate(place: BytePosition): Location {
    return this.window.locate(place);
  }

  fail(message: string, place: BytePosition, hint?: string): never {
    return this.diagnostics.fail(message, this.locate(place), hint);
  }

  unexpected(what: string): never {
    if (this.peek() === END) return this.fail(`expected ${what}, found the end of the input`, this.last);
    const image = this.scalarAhead()?.slice(0, 40) ?? this.characterAhead();
    const found = image === '"' ? 'a string' : `'${JSON.stringify(image).slice(1, -1)}'`;
    return this.fail(`expected ${what}, found ${found}`, this.ahead(image.length));
  }

  private take(end: number): void {
    this.start = this.at;
    this.tokenLine = this.line;
    this.column = this.at - this.lineStart + 1;
    this.at = this.end = end;
  }

  private ahead(length: number): BytePosition {
    const { at, line } = this;
    return { offset: this.window.dropped + at, length, line, column: at - this.lineStart + 1 };
  }

  /** The byte so far after `at`, or END. */
  private byteAhead(distance: number): number {
    const { window } = this;
    while (this.at + distance >= window.length) {
      const { dropped } = window;
      const hasMore = window.extend(this.ahead(1));
      const shift = window.dropped - dropped;
      this.bytes = window.bytes;
      this.at -= shift;
      this.lineStart -= shift;
      this.start -= shift;
      this.end -= shift;
      if (!hasMore) return END;
    }
    return this.bytes[this.at + distance];
  }

  private skipSpace(): number {
    for (;;) {
      const { bytes } = this;
      let { at } = this;
      while (bytes[at] === SPACE) at++;
      this.at = at;
      const byte = bytes[at] || this.byteAhead(0);
      if (byte === LF || (byte === CR && this.byteAhead(1) !== LF)) {
        this.line++;
        this.lineStart = ++this.at;
      } else if (byte === SPACE || (byte >= TAB && byte <= CR)) this.at++;
      else if (byte < 128 || !this.skipsWideSpace()) return byte;
    }
  }

  /** Such as the no-break spaces of text that was copied from a page. */
  private skipsWideSpace(): boolean {
    const character = this.characterAhead();
    if (!/\s/.test(character)) return false;
    const length = this.bytes[this.at] < 0xc2 ? 1 : new TextEncoder().encode(character).length;
    this.at += length;
    this.lineStart += length - 1;
    return true;
  }

  private characterAhead(): string {
    this.byteAhead(3);
    const [character] = decodeBytes(this.bytes.subarray(this.at, this.at + 4));
    return character;
  }

  private scalarAhead(): string | undefined {
    this.peek();
    let length = 0;
    while (isInScalar(this.byteAhead(length))) length++;
    return SCALAR.exec(decodeBytes(this.bytes.subarray(this.at, this.at + length)))?.[0];
  }

  /** A string with escapes or characters beyond ASCII, or one that the window cuts. */
  private scanAnyString(): void {
    let length = 1;
    for (let isEscaped = false; ; length++) {
      const byte = this.byteAhead(length);
      if (byte === END || byte === LF || byte === CR) this.fail('this string is not closed', this.ahead(1));
      if (byte === QUOTE && !isEscaped) break;
      isEscaped = byte === BACKSLASH && !isEscaped;
    }
    this.take(this.at + length + 1);
    const bytes = this.bytes.subarray(this.start, this.end);
    const written = strictUtf8(bytes) ?? this.decodeStrays(bytes);
    this.lineStart += bytes.length - written.length;
    try {
      this.decoded = written.includes('\\') ? JSON.parse(written) : written.slice(1, -1);
    } catch {
      this.fail('this string has an invalid escape', this.last);
    }
  }

  private decodeStrays(bytes: Uint8Array): string {
    if (!this.hasWarned) {
      const location = this.locate(this.last);
      warnOfLatin1(this.diagnostics, { ...location, column: location.column + firstStray(bytes), length: 1 });
    }
    this.hasWarned = true;
    return decodeBytes(bytes);
  }
}

/** A letter, a digit, or one of `+-.`. */
function isInScalar(byte: number): boolean {
  const small = byte | 32;
  return (small >= 97 && small <= 122) || (byte >= 43 && byte <= NINE && byte !== 44 && byte !== 47);
}
