import { integerOf, unitsOf } from './literals.js';
import type { Place, Token } from './tokens.js';

/** An `intmax_t` or a `uintmax_t` in the condition of an `#if`. */
export interface Value {
  readonly number: bigint;
  readonly isUnsigned: boolean;
  /** A division by zero that it depends on. `&&`, `||` and `?:` drop that of an operand that they do not evaluate. */
  readonly fault?: Place;
}

const BITS = 64;

function wrapped(number: bigint, isUnsigned: boolean, fault?: Place): Value {
  return { number: isUnsigned ? BigInt.asUintN(BITS, number) : BigInt.asIntN(BITS, number), isUnsigned, fault };
}

export function truth(holds: boolean, fault?: Place): Value {
  return wrapped(BigInt(holds), false, fault);
}

/** The value of a number or a character constant, or what is wrong with it. */
export function constantOf(token: Token): Value | string {
  if (token.kind === 'number') {
    const integer = integerOf(token.text);
    if (!integer) return `'${token.text}' is not an integer`;
    if (integer.value >> BigInt(BITS)) return `this integer does not fit ${BITS} bits`;
    return wrapped(integer.value, integer.isUnsigned || integer.value >> BigInt(BITS - 1) > 0n);
  }
  const decoded = unitsOf(token);
  if (typeof decoded === 'string') return decoded;
  const { prefix, units } = decoded;
  const last = units[units.length - 1];
  if (prefix !== '') return wrapped(BigInt(prefix === 'L' ? last | 0 : last), prefix !== 'L');
  const packed = units.length === 1 ? (last << 24) >> 24 : units.reduce((sum, unit) => (sum << 8) | unit);
  return wrapped(BigInt(packed), false);
}

export function unary(operator: string, { number, isUnsigned, fault }: Value): Value {
  if (operator === '!') return truth(number === 0n, fault);
  return wrapped(operator === '-' ? -number : operator === '~' ? ~number : number, isUnsigned, fault);
}

export function choice(condition: Value, ifTrue: Value, ifFalse: Value): Value {
  const { number, fault } = condition.number === 0n ? ifFalse : ifTrue;
  return wrapped(number, ifTrue.isUnsigned || ifFalse.isUnsigned, condition.fault ?? fault);
}

/** Those that first convert their operands to a common type. */
const CONVERTING: Record<string, (left: bigint, right: bigint) => bigint | boolean> = {
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '&': (left, right) => left & right,
  '^': (left, right) => left ^ right,
  '|': (left, right) => left | right,
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
  '<=': (left, right) => left <= right,
  '>=': (left, right) => left >= right,
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
};

export function binary(operator: Token, left: Value, right: Value): Value {
  const { text } = operator;
  const fault = left.fault ?? right.fault;
  if (text === ',') return { ...right, fault };
  if (text === '&&') return left.number === 0n ? truth(false, left.fault) : truth(right.number !== 0n, fault);
  if (text === '||') return left.number !== 0n ? truth(true, left.fault) : truth(right.number !== 0n, fault);
  if (text === '<<' || text === '>>') {
    // As in GCC, a negative count shifts the other way.
    const count = BigInt(Math.max(-BITS, Math.min(BITS, Number(right.number))));
    return wrapped(text === '<<' ? left.number << count : left.number >> count, left.isUnsigned, fault);
  }
  const isUnsigned = left.isUnsigned || right.isUnsigned;
  if ((text === '/' || text === '%') && right.number === 0n) return wrapped(0n, isUnsigned, fault ?? operator);
  const result = CONVERTING[text](wrapped(left.number, isUnsigned).number, wrapped(right.number, isUnsigned).number);
  return typeof result === 'boolean' ? truth(result, fault) : wrapped(result, isUnsigned, fault);
}
