import { bitsOf } from '@moped/system';
import type { Integer, Operator } from '../../program/form.js';
import type { Place } from '../preprocessing/tokens.js';
import { type IntegerType, isBoolean } from '../typing/types.js';
import type { Lowering } from './program.js';
import { and, calculate, is, isWithin, not, numberOf, remainder, stored, truthOf, valueIn, wrapped } from './terms.js';

/** An operator on two values of that type, with the checks for undefined behaviour. */
export function arithmetic(
  { steps, program }: Lowering,
  operator: Operator,
  left: Integer,
  given: Integer,
  type: IntegerType,
  at: Place,
): Integer {
  const { bits, isSigned, name } = type;
  const canOverflow = isSigned && !program.wraps;
  const least = -(1n << BigInt(bits - 1));
  const fits = `the result fits '${name}'`;
  let right = given;
  if (operator === '<<' || operator === '>>') {
    steps.check(isWithin(given, 0, bits - 1), 'shift', at, `the shift is from 0 to ${bits - 1}`);
    if (operator === '<<' && canOverflow)
      steps.check(is(left, '>=', 0), 'shift', at, 'the shifted value is not negative');
    right = stored(given, { bits: bitsOf({ low: 0n, high: BigInt(bits - 1) }) });
  }
  if (operator === '/' || operator === '%') {
    steps.check(truthOf(right), 'division', at, 'the divisor is not 0');
    // This traps even under `-fwrapv`.
    if (isSigned) steps.check(not(and(is(right, '=', -1), is(left, '=', least))), 'overflow', at, fits);
  }
  const divisor = operator === '%' && !isSigned && valueIn(right);
  const exact = divisor ? remainder(left, divisor) : calculate(operator, left, right, at);
  if (canOverflow && ['+', '-', '*', '<<'].includes(operator))
    steps.check(isWithin(exact, least, ~least), 'overflow', at, fits);
  return wrapped(exact, type);
}

export function convertInteger(value: Integer, from: IntegerType, to: IntegerType): Integer {
  if (isBoolean(to) && !isBoolean(from)) return numberOf(truthOf(value));
  const fits = from.isSigned === to.isSigned ? from.bits <= to.bits : to.isSigned && from.bits < to.bits;
  return fits ? value : wrapped(value, to);
}
