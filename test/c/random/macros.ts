import { literal } from './literals.js';
import { binary, conditional, constant, operand, POSTFIX, small, type Term, term } from './terms.js';
import { plainOf } from './twin.js';
import { CHAR, INT } from './types.js';
import type { Unit } from './unit.js';

/** Arguments of `#`, which must join white space and escape literals. */
const SPELLINGS = ['abc', ' a  +   b ', '"q\\n"', "'\\\\' x", '1.5e+3', 'a/**/b', 'f( x,y )'];

/** `value`, written as the use of a macro. */
const written = (value: Term, text: string): Term => ({ ...value, text, precedence: POSTFIX });

/** A name such as `g1` as `CAT(g, 1)`. */
export function pasted(unit: Unit, name: string): string {
  return `${unit.macro('CAT(a, b) a##b')}(${name[0]}, ${name.slice(1)})`;
}

/** A string literal of at least two characters. */
export function stringified(unit: Unit): string {
  const { random } = unit;
  const direct = unit.macro('STR(x) #x');
  if (random.chance(0.6)) return `${direct}(${random.pick(SPELLINGS)})`;
  return `${random.chance(0.7) ? unit.macro('XSTR(x) STR(x)') : direct}(${unit.macro('SIZE 4096')})`;
}

/** No macro here has an operation that can fail, and `any` has no side effect, so it may be evaluated twice. */
export function macroUse(unit: Unit, any: () => Term): Term {
  const { random } = unit;
  const named = () => {
    const value = literal(unit);
    return written(value, unit.macro(`${unit.fresh('K')} (${plainOf(value.text)})`));
  };
  const maximum = () => {
    const [a, b] = [any(), any()];
    const name = unit.macro('MAX(a, b) ((a) > (b) ? (a) : (b))');
    return written(conditional(binary(a, '>', b), a, b), `${name}(${operand(a)}, ${operand(b)})`);
  };
  const variadic = () => {
    const value = any();
    const [apply, low] = [unit.macro('APPLY(f, ...) f(__VA_ARGS__)'), unit.macro('LOW(x, mask) ((x) & mask)')];
    return written(binary(value, '&', small(15)), `${apply}(${low}, ${operand(value)}, 15)`);
  };
  const digits = () => {
    const [high, low] = [random.between(1, 99), random.between(0, 9)];
    return constant(`${unit.macro('HEX(a, b) 0x##a##b')}(${high}, ${low})`, INT, BigInt(`0x${high}${low}`));
  };
  const spelled = () => term(`${stringified(unit)}[${random.between(0, 2)}]`, CHAR);
  return random.oneOf([2, named], [2, maximum], [1, variadic], [1, digits], [2, spelled]);
}
