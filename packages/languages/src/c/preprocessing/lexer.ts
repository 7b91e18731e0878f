import { type Span, tick } from '@moped/system';
import {
  code,
  endOfAsciiLetters,
  isBlank,
  isDigit,
  isLineEnd,
  letterLength,
  punctuatorAt,
  withoutEscapes,
} from './characters.js';
import type { Messages } from './messages.js';
import { SplicedText } from './splices.js';
import { DIGRAPH, FIRST_ON_LINE, newToken, SPACED, type Token } from './tokens.js';

const [QUOTE, APOSTROPHE, BACKSLASH, SLASH, STAR, DOT, PLUS, MINUS] = [...`"'\\/*.+-`].map(code);
const EXPONENT_LETTERS = [...'eEpP'].map(code);
const HEADER_NAME = /<[^>\r\n]*>|"[^"\r\n]*"/y;

const isQuote = (unit: number) => unit === QUOTE || unit === APOSTROPHE;
const isPrefix = (name: string, quote: string) => /^[LuU]$/.test(name) || (name === 'u8' && quote === '"');

/** Cuts a text into preprocessing tokens (translation phases 2 and 3). */
export class Lexer {
  private readonly spliced: SplicedText;
  private readonly text: string;
  private at = 0;
  /** Those of the next token, as far as the blanks before it have been passed. */
  private flags = FIRST_ON_LINE;
  /** As in GCC, no literal or comment begins in the rest of a line after a lone quote. */
  private plainUntil = 0;

  /** `base` is added to all offsets. */
  constructor(
    text: string,
    private readonly base: number,
    private readonly messages?: Messages,
  ) {
    this.spliced = new SplicedText(text);
    this.text = this.spliced.text;
  }

  next(): Token | undefined {
    return this.skipBlanks(true) ? this.scan() : undefined;
  }

  nextOnLine(): Token | undefined {
    return this.skipBlanks(false) ? this.scan() : undefined;
  }

  restOfLine(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.nextOnLine(); token; token = this.nextOnLine()) tokens.push(token);
    return tokens;
  }

  isAtParenthesis(): boolean {
    return this.skipBlanks(true) && this.text[this.at] === '(';
  }

  /** Takes `<name>` or `"name"` as one token, if it comes next on the line. */
  headerName(): Token | undefined {
    if (!this.skipBlanks(false)) return undefined;
    HEADER_NAME.lastIndex = this.at;
    const name = HEADER_NAME.exec(this.text)?.[0];
    return name === undefined ? undefined : this.take('string', name, this.at + name.length);
  }

  /** After `restOfLine`: the offset at which the next line starts. */
  nextLineOffset(): number {
    const { text, at } = this;
    return at < text.length ? this.offsetOf(at) + (text.startsWith('\r\n', at) ? 2 : 1) : this.offsetOf(at);
  }

  /** Passes over white space and comments. Does a token follow? */
  private skipBlanks(crossesLines: boolean): boolean {
    const { text } = this;
    while (this.at < text.length) {
      const unit = text.charCodeAt(this.at);
      if (isLineEnd(unit)) {
        if (!crossesLines) return false;
        this.flags |= FIRST_ON_LINE;
      }
      if (isBlank(unit)) this.at++;
      else if (unit !== SLASH || !this.skipComment()) return true;
      this.flags |= SPACED;
      tick();
    }
    return false;
  }

  private skipComment(): boolean {
    const { text, at } = this;
    const second = text.charCodeAt(at + 1);
    if (at < this.plainUntil || (second !== SLASH && second !== STAR)) return false;
    if (second === SLASH) {
      this.at = this.lineEnd(at);
      return true;
    }
    const close = text.indexOf('*/', at + 2);
    if (close < 0) this.messages?.error(this.spanTo(at + 2), 'this comment is never closed', "add '*/'");
    this.at = close < 0 ? text.length : close + 2;
    return true;
  }

  private scan(): Token {
    tick();
    const { text, at } = this;
    const unit = text.charCodeAt(at);
    if (isDigit(unit) || (unit === DOT && isDigit(text.charCodeAt(at + 1)))) return this.number();
    if (letterLength(text, at) > 0) return this.name();
    const punctuator = punctuatorAt(text, at);
    if (punctuator) {
      if (punctuator.spelling !== punctuator.text) this.flags |= DIGRAPH;
      return this.take('punctuator', punctuator.text, at + punctuator.spelling.length);
    }
    return this.literal(at) ?? this.cut('other', at + ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1));
  }

  /** A name, or a literal with a prefix. */
  private name(): Token {
    const { text, at } = this;
    const asciiEnd = endOfAsciiLetters(text, at);
    let end = asciiEnd;
    for (let length = letterLength(text, end); length > 0; length = letterLength(text, end)) {
      end += length;
      tick();
    }
    const name = end === asciiEnd ? text.slice(at, end) : withoutEscapes(text.slice(at, end));
    const literal = isQuote(text.charCodeAt(end)) && isPrefix(name, text[end]) ? this.literal(end) : undefined;
    return literal ?? this.take('name', name, end);
  }

  private number(): Token {
    const { text } = this;
    let end = this.at + 1;
    for (;;) {
      tick();
      const unit = text.charCodeAt(end);
      const isSign = (unit === PLUS || unit === MINUS) && EXPONENT_LETTERS.includes(text.charCodeAt(end - 1));
      const length = isSign || unit === DOT ? 1 : letterLength(text, end);
      if (length === 0) return this.cut('number', end);
      end += length;
    }
  }

  /** The string or character constant, if a quote stands at `open` and is closed on its line. */
  private literal(open: number): Token | undefined {
    const { text } = this;
    const quote = text.charCodeAt(open);
    if (!isQuote(quote) || open < this.plainUntil) return undefined;
    let at = open + 1;
    for (let isEscaped = false; at < text.length && !isLineEnd(text.charCodeAt(at)); at++) {
      tick();
      const unit = text.charCodeAt(at);
      if (unit === quote && !isEscaped) return this.cut(quote === QUOTE ? 'string' : 'character', at + 1);
      isEscaped = !isEscaped && unit === BACKSLASH;
    }
    this.plainUntil = at;
    return undefined;
  }

  private lineEnd(from: number): number {
    let at = from;
    while (at < this.text.length && !isLineEnd(this.text.charCodeAt(at))) at++;
    tick((at - from) >> 3);
    return at;
  }

  private cut(kind: Token['kind'], end: number): Token {
    return this.take(kind, this.text.slice(this.at, end), end);
  }

  private take(kind: Token['kind'], text: string, end: number): Token {
    const token = newToken(kind, text, this.offsetOf(this.at), this.offsetOf(end - 1) + 1, undefined, this.flags);
    this.at = end;
    this.flags = 0;
    return token;
  }

  private spanTo(end: number): Span {
    return { start: this.offsetOf(this.at), end: this.offsetOf(end - 1) + 1 };
  }

  private offsetOf(position: number): number {
    return this.base + this.spliced.offsetOf(position);
  }
}
