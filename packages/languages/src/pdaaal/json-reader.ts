import {
  type Diagnostics,
  LIMITS,
  type Location,
  limitExceeded,
  type Poll,
  type SourceText,
  type Span,
} from '@moped/system';

const SPACE = /\s*/y;
const SCALAR = /-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null/y;
const QUOTE_OR_ESCAPE = /["\\\r\n]/g;

/**
 * Reads JSON value by value, as the caller expects it. Unlike a parsed tree it knows where everything stands,
 * keeps repeated keys and long integers, and takes no memory. The first error is the last.
 */
export class JsonReader {
  private readonly text: string;
  /** The next token. */
  private at = 0;
  private previous: Span = { start: 0, end: 0 };
  private depth = 0;
  private tokens = 0;

  constructor(
    private readonly source: SourceText,
    private readonly diagnostics: Diagnostics,
    private readonly poll: Poll,
  ) {
    this.text = source.text;
    this.advance(0);
  }

  /** The first character of the next value. */
  peek(): string {
    return this.text.charAt(this.at);
  }

  /** The token last read. */
  get last(): Span {
    return this.previous;
  }

  /** `member` reads the value of each key. Returns the opening brace. `what` names the value in errors. */
  object(what: string, member: (key: string) => void): Span {
    return this.container('{', '}', what, () => {
      const key = this.string('a key in double quotes');
      const span = this.previous;
      this.expect(':', "':'");
      this.previous = span;
      member(key);
    });
  }

  /** Returns the opening bracket. */
  array(what: string, item: (index: number) => void): Span {
    return this.container('[', ']', what, item);
  }

  string(what: string): string {
    const start = this.at;
    if (this.peek() !== '"') this.unexpected(what);
    let isEscaped = false;
    QUOTE_OR_ESCAPE.lastIndex = start + 1;
    let found = QUOTE_OR_ESCAPE.exec(this.text);
    for (; found?.[0] === '\\'; found = QUOTE_OR_ESCAPE.exec(this.text)) {
      isEscaped = true;
      QUOTE_OR_ESCAPE.lastIndex++;
    }
    if (found?.[0] !== '"') return this.fail('this string is not closed', { start, end: start + 1 });
    this.advance(found.index + 1);
    if (!isEscaped) return this.text.slice(start + 1, found.index);
    try {
      return JSON.parse(this.text.slice(start, found.index + 1));
    } catch {
      return this.fail('this string has an invalid escape', this.previous);
    }
  }

  /** A number, `true`, `false` or `null`, as written, that matches `form`. */
  scalar(what: string, form = /./): string {
    const found = this.scalarAhead();
    if (found === undefined || !form.test(found)) return this.unexpected(what);
    this.advance(this.at + found.length);
    return found;
  }

  skipValue(): void {
    const what = 'a JSON value';
    if (this.peek() === '{') this.object(what, () => this.skipValue());
    else if (this.peek() === '[') this.array(what, () => this.skipValue());
    else if (this.peek() === '"') this.string(what);
    else this.scalar(what);
  }

  expectEnd(): void {
    if (this.at < this.text.length) this.unexpected('nothing more');
  }

  locate(span: Span): Location {
    return this.source.locate(span);
  }

  fail(message: string, span: Span, hint?: string): never {
    return this.diagnostics.fail(message, this.locate(span), hint);
  }

  private container(open: string, close: string, what: string, item: (index: number) => void): Span {
    this.expect(open, what);
    const opening = this.previous;
    if (++this.depth > LIMITS.nesting)
      throw limitExceeded(`this is nested more than ${LIMITS.nesting} levels deep`, this.locate(opening));
    for (let index = 0; this.peek() !== close; index++) {
      if (index > 0) this.expect(',', `',' or '${close}'`);
      if (index > 0 && this.peek() === close)
        this.fail('JSON allows no comma after the last item', this.previous, 'remove it');
      item(index);
    }
    this.advance(this.at + 1);
    this.depth--;
    return opening;
  }

  private expect(character: string, what: string): void {
    if (this.peek() !== character) this.unexpected(what);
    this.advance(this.at + 1);
  }

  private scalarAhead(): string | undefined {
    SCALAR.lastIndex = this.at;
    return SCALAR.exec(this.text)?.[0];
  }

  private unexpected(what: string): never {
    if (this.at === this.text.length) return this.fail(`expected ${what}, found the end of the input`, this.previous);
    const image = this.scalarAhead()?.slice(0, 40) ?? this.peek();
    const found = image === '"' ? 'a string' : `'${JSON.stringify(image).slice(1, -1)}'`;
    return this.fail(`expected ${what}, found ${found}`, { start: this.at, end: this.at + image.length });
  }

  private advance(end: number): void {
    if ((++this.tokens & 0x3fff) === 0) this.poll();
    this.previous = { start: this.at, end };
    SPACE.lastIndex = end;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
  }
}
