import { wrap } from '@moped/system';
import { integerOf, unitsOf } from '../preprocessing/literals.js';
import type { CToken, Place } from '../preprocessing/tokens.js';
import { Mistake } from './context.js';
import { constant, outside } from './conversions.js';
import { type DataModel, FLOATING_POINT } from './data-model.js';
import type { Expression } from './tree.js';

const FLOATING = /^(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+|0x[\da-f.]+p[+-]?\d+)(f\d*x?|l|)$/i;
/** Most numbers are such, and an `int`. */
const SMALL = /^(?:0|[1-9]\d{0,8})$/;
const UNIT_TYPES = { '': 'char', u8: 'char', L: 'int', u: 'unsigned short', U: 'unsigned int' };

/** An integer has the first type that holds it, of those that its base and suffix allow. */
export function numberOf(model: DataModel, token: CToken): Expression {
  if (SMALL.test(token.text)) return constant(BigInt(token.text), model.int, token);
  const integer = integerOf(token.text);
  if (!integer) {
    const [, suffix] = FLOATING.exec(token.text) ?? [];
    if (suffix === undefined) throw new Mistake(token, `'${token.text}' is not a number`);
    const name = suffix === '' ? 'double' : /^l$/i.test(suffix) ? 'long double' : 'float';
    return outside(FLOATING_POINT, [], model.floating(name), token);
  }
  const { value, isDecimal, isUnsigned, longs } = integer;
  const names = ['int', 'long', 'long long']
    .slice(longs)
    .flatMap((name) => [...(isUnsigned ? [] : [name]), ...(isUnsigned || !isDecimal ? [`unsigned ${name}`] : [])]);
  const last = model.word === 8 ? '__int128' : 'long long';
  if (value >> 64n > 0n) throw new Mistake(token, 'this number is too large for any type');
  const type = model.integer(names.find((name) => wrap(value, model.integer(name)) === value) ?? last);
  return constant(wrap(value, type), type, token);
}

/** As in GCC, several characters make the bytes of one `int`. */
export function characterOf(model: DataModel, token: CToken): Expression {
  const { prefix, units } = decoded(token);
  if (units.length === 0) throw new Mistake(token, 'a character constant cannot be empty');
  const unitType = model.integer(UNIT_TYPES[prefix]);
  if (prefix !== '' || units.length === 1)
    return constant(wrap(BigInt(units[units.length - 1]), unitType), prefix === '' ? model.int : unitType, token);
  return constant(
    wrap(
      units.reduce((sum, unit) => (sum << 8n) + BigInt(unit), 0n),
      model.int,
    ),
    model.int,
    token,
  );
}

/** Of adjacent literals. */
export function stringOf(model: DataModel, tokens: readonly CToken[], at: Place): Expression {
  const prefix = tokens.map((token) => decoded(token).prefix).find(Boolean) ?? '';
  const withPrefix = (token: CToken) => ({ ...token, text: prefix + token.text.slice(token.text.indexOf('"')) });
  const element = model.integer(UNIT_TYPES[prefix]);
  const units = [...tokens.flatMap((token) => decoded(withPrefix(token)).units), 0];
  const type = { kind: 'array', element, length: units.length } as const;
  const initialiser = units.map((unit, index) => ({
    path: [index],
    value: constant(wrap(BigInt(unit), element), element, at),
  }));
  const name = tokens.map(({ text }) => text).join(' ');
  return { kind: 'object', object: { name, type, at, isDefined: true, initialiser, role: 'string' }, type, at };
}

function decoded(token: CToken) {
  const result = unitsOf(token);
  if (typeof result === 'string') throw new Mistake(token, result);
  return result;
}
