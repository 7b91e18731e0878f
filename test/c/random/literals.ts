import { constant, type Term, unary } from './terms.js';
import { CHAR, highest, INT, type Integer, integer, LONG_LONG, longBits, lowest, UNSIGNED } from './types.js';
import type { Unit } from './unit.js';

const SUFFIXES = ['u', 'U', 'l', 'L', 'ul', 'LU', 'll', 'LL', 'ULL', 'llu'];

const CHARACTERS: readonly [string, number][] = [
  ['a', 97],
  ['Z', 90],
  ['0', 48],
  [' ', 32],
  ['\\n', 10],
  ['\\t', 9],
  ['\\a', 7],
  ['\\\\', 92],
  ["\\'", 39],
  ['\\"', 34],
  ['\\000', 0],
  ['\\177', 127],
  ['\\200', -128],
  ['\\377', -1],
];

/** Small, next to a limit of some type, or any. */
function magnitude({ random }: Unit): bigint {
  const bits = random.pick([7, 8, 15, 16, 31, 31, 32, 63, 64]);
  const word = () => BigInt(random.between(0, 2 ** 32 - 1));
  return random.oneOf(
    [4, () => BigInt(random.between(0, 20))],
    [3, () => BigInt.asUintN(64, (1n << BigInt(bits)) + BigInt(random.between(-2, 1)))],
    [3, () => BigInt.asUintN(bits, (word() << 32n) | word())],
  );
}

/** In any base and with any suffix. Its type is the first in the list of C11 6.4.4.1 that holds it. */
export function numeral(unit: Unit, value: bigint): Term {
  const { random, dialect } = unit;
  const [prefix, base] = random.pick([
    ['', 10],
    ['', 10],
    ['', 10],
    ['0x', 16],
    ['0X', 16],
    ['0', 8],
  ]);
  const suffix = random.chance(0.7) ? '' : random.pick(SUFFIXES);
  const longs = suffix.replace(/u/i, '').length;
  const signs = /u/i.test(suffix) ? [false] : base === 10 ? [true] : [true, false];
  const type = [32, longBits(dialect.dataModel), 64]
    .slice(longs)
    .flatMap((bits) => signs.map((signed) => integer('', bits, signed)))
    .find((candidate) => value <= highest(candidate));
  return type ? constant(`${prefix}${value.toString(base)}${suffix}`, type, value) : numeral(unit, value);
}

function character({ random }: Unit): Term {
  const code = random.between(0, 255);
  const [text, value] = random.chance(0.7) ? random.pick(CHARACTERS) : [`\\x${code.toString(16)}`, (code << 24) >> 24];
  return constant(`'${text}'`, INT, BigInt(value));
}

/** A string literal of so many characters, not counting the terminator. */
export function stringLiteral({ random }: Unit, length: number): string {
  const pieces = random.several(length, length, () => random.pick(CHARACTERS)[0]);
  return `"${pieces.join(random.chance(0.15) ? '" "' : '')}"`;
}

function limit(unit: Unit): Term {
  const long = longBits(unit.dialect.dataModel);
  const [header, name, type] = unit.random.pick<[string, string, Integer]>([
    ['limits', 'CHAR', CHAR],
    ['limits', 'SHRT', integer('', 16, true)],
    ['limits', 'USHRT', integer('', 16, false)],
    ['limits', 'INT', INT],
    ['limits', 'UINT', UNSIGNED],
    ['limits', 'LONG', integer('', long, true)],
    ['limits', 'ULONG', integer('', long, false)],
    ['limits', 'LLONG', LONG_LONG],
    ['stdint', 'UINT8', integer('', 8, false)],
    ['stdint', 'INT32', INT],
    ['stdint', 'INT64', LONG_LONG],
    ['stdint', 'UINT64', integer('', 64, false)],
    ['stdint', 'SIZE', integer('', long, false)],
  ]);
  unit.headers.add(header);
  if (type.signed && unit.random.chance(0.5)) return constant(`${name}_MIN`, type, lowest(type));
  return constant(`${name}_MAX`, type, highest(type));
}

/** At or next to a limit of `int` or `long long`, where arithmetic overflows. */
export function extreme({ random }: Unit): Term {
  const type = random.pick([INT, INT, LONG_LONG]);
  const most = highest(type) - BigInt(random.pick([0, 0, 1, 100]));
  return random.chance(0.5) ? constant(`${most}`, type, most) : constant(`(-${most} - 1)`, type, -most - 1n);
}

export function literal(unit: Unit): Term {
  const { random, enumerators } = unit;
  return random.oneOf(
    [10, () => numeral(unit, magnitude(unit))],
    [3, () => unary('-', numeral(unit, magnitude(unit)))],
    [2, () => character(unit)],
    [2, () => limit(unit)],
    [1, () => extreme(unit)],
    [enumerators.length, () => random.pick(enumerators)],
  );
}
