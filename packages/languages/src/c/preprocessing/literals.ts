import { tick } from '@moped/system';
import type { CToken } from './tokens.js';

export type Prefix = '' | 'L' | 'u' | 'U' | 'u8';

const UNIT_BITS: Record<Prefix, number> = { '': 8, u8: 8, u: 16, U: 32, L: 32 };
/** `\e` is GCC's. Any other character stands for itself after a backslash. */
const CONTROL_ESCAPES: Record<string, number | undefined> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  E: 27,
};
const CHARACTER = /\\(?:([0-7]{1,3})|x([\da-fA-F]*)|(u[\da-fA-F]{0,4}|U[\da-fA-F]{0,8})|(.))|./gsu;
const INTEGER = /^(?:(0x[\da-f]+|0b[01]+)|(0[0-7]*)|([1-9]\d*))(u?l{0,2}|l{1,2}u)$/i;

/** The code units of a string or character constant, without the final 0; or what is wrong with it. */
export function unitsOf({ kind, text }: CToken): { prefix: Prefix; units: number[] } | string {
  const open = text.search(/["']/);
  const prefix = text.slice(0, open) as Prefix;
  const bits = UNIT_BITS[prefix];
  const units: number[] = [];
  for (const [written, octal, hexadecimal, universal, escaped] of text.slice(open + 1, -1).matchAll(CHARACTER)) {
    tick();
    if (hexadecimal === '') return "'\\x' needs hexadecimal digits";
    if (octal || hexadecimal) {
      const unit = octal ? Number.parseInt(octal, 8) : Number.parseInt(hexadecimal, 16);
      if (unit >= 2 ** bits) return `'${written}' does not fit a character of ${bits} bits`;
      units.push(unit);
    } else if (universal) {
      const digits = universal[0] === 'u' ? 4 : 8;
      if (universal.length <= digits) return `'\\${universal[0]}' needs ${digits} hexadecimal digits`;
      const point = Number.parseInt(universal.slice(1), 16);
      if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return `'${written}' is not a Unicode character`;
      units.push(...encoded(point, bits));
    } else {
      const point = (escaped && CONTROL_ESCAPES[escaped]) || ((escaped ?? written).codePointAt(0) ?? 0);
      units.push(...encoded(point, bits));
    }
  }
  return kind === 'character' && units.length === 0 ? 'this character constant is empty' : { prefix, units };
}

/** In UTF-8, UTF-16 or UTF-32. */
function encoded(point: number, bits: number): Iterable<number> {
  if (point < 0x80 || bits === 32) return [point];
  const character = String.fromCodePoint(point);
  return bits === 8 ? new TextEncoder().encode(character) : character.split('').map((unit) => unit.charCodeAt(0));
}

/** The value and suffix of an integer constant; undefined for any other number. */
export function integerOf(
  text: string,
): { value: bigint; isDecimal: boolean; isUnsigned: boolean; longs: 0 | 1 | 2 } | undefined {
  const match = INTEGER.exec(text);
  if (!match) return undefined;
  const [, prefixed, octal, decimal, suffix] = match;
  if (/lL|Ll/.test(suffix)) return undefined;
  return {
    value: BigInt(prefixed ?? decimal ?? `0o${octal}`),
    isDecimal: decimal !== undefined,
    isUnsigned: /u/i.test(suffix),
    longs: /ll/i.test(suffix) ? 2 : /l/i.test(suffix) ? 1 : 0,
  };
}
