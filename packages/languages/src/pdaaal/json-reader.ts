import { type Diagnostics, LIMITS, limitExceeded } from '@moped/system';
import { type BytePosition, ByteWindow } from '../text/byte-window.js';
import { suggest } from '../text/suggestions.js';
import { COLON, COMMA, QUOTE } from './characters.js';
import { END, JsonScanner } from './json-scanner.js';

/** Their opening brackets. Each closing one comes two bytes later in ASCII. */
export const ARRAY = 91;
export const OBJECT = 123;
type Container = typeof ARRAY | typeof OBJECT;

export const KEY = 'a key in double quotes';

/**
 * Reads JSON value by value, as the caller expects it. Unlike a parsed tree it knows where everything stands,
 * keeps repeated keys and long integers, and takes no memory. The first error is the last.
 */
export class JsonReader extends JsonScanner {
  private depth = 0;

  /** With `hasFirst` and `hasNext`, this goes through a container without callbacks. `what` names it in errors. */
  open(container: Container, what: string): void {
    if (this.peek() !== container) this.unexpected(what);
    this.takeByte();
    if (++this.depth > LIMITS.nesting)
      throw limitExceeded(`this is nested more than ${LIMITS.nesting} levels deep`, this.locate(this.last));
  }

  hasFirst(container: Container): boolean {
    if (this.peek() !== container + 2) return true;
    this.takeByte();
    this.depth--;
    return false;
  }

  hasNext(container: Container): boolean {
    if (this.peek() !== COMMA)
      return this.hasFirst(container) && this.unexpected(`',' or '${String.fromCharCode(container + 2)}'`);
    this.takeByte();
    if (this.peek() === container + 2) this.fail('JSON allows no comma after the last item', this.last, 'remove it');
    return true;
  }

  colon(): void {
    if (this.peek() !== COLON) this.unexpected("':'");
    this.takeByte();
  }

  string(what: string): string {
    this.scanString(what);
    return this.text;
  }

  /** `member` reads the value of each key. Returns the opening brace. */
  object(what: string, member: (key: string, place: BytePosition) => void): BytePosition {
    return this.container(OBJECT, what, () => {
      const [key, place] = [this.string(KEY), this.last];
      this.colon();
      member(key, place);
    });
  }

  /** Returns the opening bracket. */
  array(what: string, item: (index: number) => void): BytePosition {
    return this.container(ARRAY, what, item);
  }

  /** An object with known keys, each once at most. */
  record(
    what: string,
    readers: Record<string, () => unknown>,
    required: readonly string[],
    other?: (key: string, place: BytePosition) => void,
  ): BytePosition {
    const seen: string[] = [];
    const opening = this.object(what, (key, place) => {
      if (!Object.hasOwn(readers, key))
        return other ? other(key, place) : this.refuseKey(key, place, Object.keys(readers), what);
      if (seen.includes(key)) this.fail(`"${key}" is given twice`, place);
      seen.push(key);
      readers[key]();
    });
    for (const key of required) if (!seen.includes(key)) this.fail(`"${key}" is missing`, opening, `expected ${what}`);
    return opening;
  }

  refuseKey(key: string, place: BytePosition, known: readonly string[], what: string): never {
    return this.fail(`unknown key ${JSON.stringify(key)}`, place, suggest(key, known) ?? `expected ${what}`);
  }

  skipValue(): void {
    const what = 'a JSON value';
    if (this.peek() === OBJECT) this.object(what, () => this.skipValue());
    else if (this.peek() === ARRAY) this.array(what, () => this.skipValue());
    else if (this.peek() === QUOTE) this.scanString(what);
    else this.scalar(what);
  }

  expectEnd(): void {
    if (this.peek() !== END) this.unexpected('nothing more');
  }

  private container(container: Container, what: string, item: (index: number) => void): BytePosition {
    this.open(container, what);
    const opening = this.last;
    let index = 0;
    for (let more = this.hasFirst(container); more; more = this.hasNext(container)) item(index++);
    return opening;
  }
}

/** Throws an error with its place if the text is not JSON. */
export function requireJson(text: string, name: string, diagnostics: Diagnostics): void {
  const json = new JsonReader(new ByteWindow([new TextEncoder().encode(text)], name), diagnostics);
  json.skipValue();
  json.expectEnd();
}
