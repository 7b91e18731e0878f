import { tick } from '@moped/system';
import { DIGRAPHS } from './tokens.js';

export const code = (character: string): number => character.charCodeAt(0);

const [LINE_FEED, RETURN, SPACE, TAB, ZERO, NINE, BACKSLASH] = [...'\n\r \t09\\'].map(code);

export const isLineEnd = (unit: number): boolean => unit === LINE_FEED || unit === RETURN;
export const isDigit = (unit: number): boolean => unit >= ZERO && unit <= NINE;

/** White space, with the ends of lines. GCC counts NUL too. */
export const isBlank = (unit: number): boolean => unit === SPACE || (unit >= TAB && unit <= RETURN) || unit === 0;

const IS_IN_NAME = Uint8Array.from({ length: 128 }, (_, unit) => Number(/[\w$]/.test(String.fromCharCode(unit))));
const EXTENDED_LETTER = /\p{ID_Continue}|\\u[\da-fA-F]{4}|\\U000[\da-fA-F]{5}/uy;
const UNIVERSAL_NAME = /\\u.{4}|\\U.{8}/g;

export function endOfAsciiLetters(text: string, from: number): number {
  let at = from;
  while (at < text.length && text.charCodeAt(at) < 128 && IS_IN_NAME[text.charCodeAt(at)]) at++;
  tick((at - from) >> 3);
  return at;
}

/** The length of the letter or digit at `at`, or 0. It may be a surrogate pair or a universal character name. */
export function letterLength(text: string, at: number): number {
  if (at >= text.length) return 0;
  const unit = text.charCodeAt(at);
  if (unit < 128 && unit !== BACKSLASH) return IS_IN_NAME[unit];
  EXTENDED_LETTER.lastIndex = at;
  const letter = EXTENDED_LETTER.exec(text)?.[0] ?? '';
  return unit === BACKSLASH && !/^(?![\0-\x7f])\p{ID_Continue}/u.test(withoutEscapes(letter)) ? 0 : letter.length;
}

/** `caf\u00e9` and `café` are the same name. */
export function withoutEscapes(name: string): string {
  return name.replace(UNIVERSAL_NAME, (found) => String.fromCodePoint(Number.parseInt(found.slice(2), 16)));
}

export interface Punctuator {
  readonly spelling: string;
  readonly text: string;
}

const SPELLINGS = [
  ...'... <<= >>= -> ++ -- << >> <= >= == != && || *= /= %= += -= &= ^= |= ##'.split(' '),
  ...DIGRAPHS.keys(),
  ...'[](){}.&*+-~!/%<>^|?:;=,#',
];

/** By first character, the longest first. */
const PUNCTUATORS: readonly (readonly Punctuator[])[] = Array.from({ length: 128 }, (_, unit) =>
  SPELLINGS.filter((spelling) => code(spelling) === unit).map((spelling) => ({
    spelling,
    text: DIGRAPHS.get(spelling) ?? spelling,
  })),
);

export function punctuatorAt(text: string, at: number): Punctuator | undefined {
  const unit = text.charCodeAt(at);
  if (unit >= 128) return undefined;
  const candidates = PUNCTUATORS[unit];
  for (let index = 0; index < candidates.length; index++) {
    const candidate = candidates[index];
    const { spelling } = candidate;
    let matched = 1;
    while (matched < spelling.length && text.charCodeAt(at + matched) === spelling.charCodeAt(matched)) matched++;
    if (matched === spelling.length) return candidate;
  }
  return undefined;
}
