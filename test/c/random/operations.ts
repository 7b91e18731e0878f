import { numeral } from './literals.js';
import { binary, boundsOf, cast, fits, hasAtMostBits, mayBe, small, type Term, typeOf, unary } from './terms.js';
import { CHAR, lowest, SIGNED_CHAR, UNSIGNED_CHAR, unsignedOf } from './types.js';
import type { Unit } from './unit.js';

/**
 * The operations that can fail, with operands for which their BDDs stay small. Each function here chooses a right
 * operand for `left`, and may narrow `left`. `any` makes an expression to start from.
 */
export interface Operation {
  readonly left: Term;
  readonly operator: string;
  readonly right: Term;
}

/** A shift by n bits makes a BDD remember n bits, unless few bits remain or the operand has few. */
const SHORT_SHIFT = 6;

/** A value from 0 to `most`. */
export function upTo({ random }: Unit, value: Term, most: number): Term {
  if (value.low >= 0n && value.high <= most) return value;
  const isMask = (most & (most + 1)) === 0;
  if (isMask) return binary(value, '&', small(most));
  const natural = random.chance(0.5) ? cast(UNSIGNED_CHAR, value) : binary(value, '&', small(15));
  return binary(natural, '%', small(most + 1));
}

function nibble(unit: Unit, value: Term): Term {
  if (hasAtMostBits(value, 4)) return value;
  const natural = upTo(unit, value, unit.random.pick([3, 7]));
  return unit.random.chance(0.3) ? binary(natural, '-', small(unit.random.between(1, 3))) : natural;
}

function byte({ random }: Unit, value: Term): Term {
  return hasAtMostBits(value, 8) ? value : cast(random.pick([CHAR, SIGNED_CHAR, UNSIGNED_CHAR]), value);
}

export function product(unit: Unit, left: Term, operator: string, any: () => Term): Operation {
  const { random } = unit;
  const factor = () => numeral(unit, BigInt(random.chance(0.8) ? random.between(1, 13) : random.pick([16, 32, 64])));
  return random.oneOf<Operation>(
    [3, () => ({ left, operator, right: factor() })],
    [1, () => ({ left, operator, right: small(-random.between(1, 5)) })],
    [3, () => ({ left, operator, right: nibble(unit, any()) })],
    [2, () => ({ left: byte(unit, left), operator, right: byte(unit, any()) })],
  );
}

export function shift(unit: Unit, left: Term, operator: string, any: () => Term, mayFail: boolean): Operation {
  const { random } = unit;
  const by = (low: number, high: number) => numeral(unit, BigInt(random.between(low, high)));
  const ofFewBits = (amount: (bits: number) => Term) => {
    const narrow = left.low === left.high ? left : byte(unit, left);
    return { left: narrow, operator, right: amount(narrow.type.bits) };
  };
  const { bits } = left.type;
  return random.oneOf<Operation>(
    [3, () => ({ left, operator, right: by(0, SHORT_SHIFT) })],
    [2, () => ({ left, operator, right: by(bits - SHORT_SHIFT, mayFail ? bits + 1 : bits - 1) })],
    [2, () => ({ left, operator, right: mayFail ? nibble(unit, any()) : upTo(unit, any(), 3) })],
    [1, () => ofFewBits((width) => by(0, width - 1))],
    [2, () => ofFewBits((width) => upTo(unit, any(), mayFail ? 2 * width - 1 : width - 1))],
  );
}

export function mayOverflow({ left, operator, right }: Operation): boolean {
  const type = typeOf(left, operator, right);
  if (!type.signed) return false;
  if (operator === '/' || operator === '%') return mayBe(left, lowest(type)) && mayBe(right, -1n);
  if (!['+', '-', '*', '<<'].includes(operator)) return false;
  const bounds = boundsOf(left, operator, right);
  return !bounds || !fits(bounds, type) || (operator === '<<' && left.low < 0n);
}

export function withoutOverflow(operation: Operation): Operation {
  const { left, operator, right } = operation;
  return mayOverflow(operation)
    ? { ...operation, left: cast(unsignedOf(typeOf(left, operator, right)), left) }
    : operation;
}

export function withoutZero(operation: Operation): Operation {
  const { right } = operation;
  if (!mayBe(right, 0n)) return operation;
  // Setting the lowest bit keeps the sign, and goes at most one beyond the upper bound.
  return { ...operation, right: { ...binary(right, '|', small(1)), low: right.low, high: right.high | 1n } };
}

export function negation(value: Term, mayFail: boolean): Term {
  const isSafe = mayFail || !value.type.signed || value.low > lowest(value.type);
  return unary('-', isSafe ? value : cast(unsignedOf(value.type), value));
}
