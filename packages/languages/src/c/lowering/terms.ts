import {
  type ComparisonOperator,
  compare,
  literal,
  type Span,
  TRUE,
  type Variable,
  type Width,
  wrap,
} from '@moped/system';
import type { Condition, Expression, Integer, Operator } from '../../program/form.js';
import { byHalves } from '../../program/halves.js';
import { operate } from '../typing/constants.js';

// Makes expressions of the program form, with constants folded. None of them can fail: what C takes for granted is
// demanded apart, by the step.

const NOWHERE: Span = { start: 0, end: 0 };

export const YES: Condition = { kind: 'constant', value: true };
export const NO: Condition = { kind: 'constant', value: false };
export const [ZERO, ONE] = [0, 1].map((value): Integer => ({ kind: 'number', value: BigInt(value), at: NOWHERE }));

export type Operand = Integer | number | bigint;

export function number(given: Operand): Integer {
  if (typeof given === 'object') return given;
  const value = BigInt(given);
  return value === 0n ? ZERO : value === 1n ? ONE : { kind: 'number', value, at: NOWHERE };
}

export function valueIn(term: Integer): bigint | undefined {
  return term.kind === 'number' ? term.value : undefined;
}

export function total(operand: Integer): Integer {
  return { kind: 'total', operands: [operand] };
}

export function calculate(operator: Operator, first: Operand, second: Operand, at = NOWHERE): Integer {
  const [left, right] = [number(first), number(second)];
  const [a, b] = [valueIn(left), valueIn(right)];
  if (a !== undefined && b !== undefined) return number(operate(operator, a, b) ?? 0n);
  if (b === 0n) return '*&/%'.includes(operator) ? ZERO : left;
  if (a === 0n && operator !== '-') return '+|^'.includes(operator) ? right : ZERO;
  if (b === 1n && '*/%'.includes(operator)) return operator === '%' ? ZERO : left;
  const isMask = operator === '&' && b !== undefined && b > 0n && (b & (b + 1n)) === 0n;
  if (isMask) return wrapped(left, { bits: b.toString(2).length, isSigned: false });
  const term = { kind: 'arithmetic', operator, operands: [left, right], at } as const;
  return b === undefined && ['/', '%', '<<', '>>'].includes(operator) ? total(term) : term;
}

export const plus = (a: Operand, b: Operand) => calculate('+', a, b);
export const minus = (a: Operand, b: Operand) => calculate('-', a, b);
export const times = (a: Operand, b: Operand) => calculate('*', a, b);
export const quotient = (a: Operand, b: Operand) => calculate('/', a, b);

/** Of a term that is not negative. */
export function remainder(term: Integer, divisor: number | bigint): Integer {
  const mask = BigInt(divisor) - 1n;
  return (mask & (mask + 1n)) === 0n ? calculate('&', term, mask) : calculate('%', term, divisor);
}

export function wrapped(term: Integer, width: Width): Integer {
  const { bits, isSigned } = width;
  if (term.kind === 'number') return number(wrap(term.value, width));
  if (term.kind === 'wrap' && term.bits >= bits) return wrapped(term.operands[0], width);
  const spare = bits - Number(isSigned);
  const fits = term.kind === 'variable' ? term.variable.bits <= spare : spare > 0 && conditionIn(term) !== undefined;
  return fits ? term : { kind: 'wrap', operands: [term], bits, isSigned };
}

/** As a variable holds it. */
export function stored(term: Integer, { bits }: Pick<Variable, 'bits'>): Integer {
  return wrapped(term, { bits, isSigned: false });
}

export function is(first: Operand, operator: ComparisonOperator, second: Operand): Condition {
  const [left, right] = [number(first), number(second)];
  const [a, b] = [valueIn(left), valueIn(right)];
  if (a !== undefined && b !== undefined)
    return compare(operator, literal(a).term, literal(b).term) === TRUE ? YES : NO;
  if (operator === '=' || operator === '!=') {
    const condition = b === 0n ? conditionIn(left) : undefined;
    if (condition) return operator === '=' ? not(condition) : condition;
    // Two values of one type are equal if their bits are, so the engines can see a plain variable.
    const isAlike = (type: Width) =>
      b === undefined ? right.kind === 'wrap' && right.isSigned && right.bits === type.bits : wrap(b, type) === b;
    if (left.kind === 'wrap' && left.isSigned && isAlike(left))
      return is(stored(left, left), operator, stored(right, left));
  }
  return { kind: 'compare', operator, operands: [left, right], at: NOWHERE };
}

/** Both bounds are included. */
export function isWithin(term: Integer, low: Operand, high: Operand): Condition {
  return low === high ? is(term, '=', low) : and(is(term, '>=', low), is(term, '<=', high));
}

export function not(operand: Condition): Condition {
  if (operand.kind === 'constant') return operand.value ? NO : YES;
  return operand.kind === 'not' ? operand.operands[0] : { kind: 'not', operands: [operand] };
}

export const and = (...operands: Condition[]) => all(operands);
export const or = (...operands: Condition[]) => any(operands);
export const all = (operands: readonly Condition[]) => junction('and', operands, YES, NO);
export const any = (operands: readonly Condition[]) => junction('or', operands, NO, YES);

function junction(kind: 'and' | 'or', given: readonly Condition[], neutral: Condition, decisive: Condition): Condition {
  if (given.includes(decisive)) return decisive;
  const operands = given.filter((operand) => operand !== neutral);
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? neutral);
}

export function choose(condition: Condition, first: Integer, second: Integer): Integer {
  if (condition.kind === 'constant') return condition.value ? first : second;
  const areConstants = first.kind === 'number' && second.kind === 'number';
  if (first === second || (areConstants && first.value === second.value)) return first;
  const term = { kind: 'conditional', operands: [condition, first, second] } as const;
  return areConstants ? total(term) : term;
}

/** The value of the first case whose guard holds, or else that of the last. There must be a case. */
export function chooseAmong(cases: readonly { readonly guard: Condition; readonly value: Integer }[]): Integer {
  return byHalves(cases, (a, b) => ({ guard: or(a.guard, b.guard), value: choose(a.guard, a.value, b.value) })).value;
}

/** 1 or 0. */
export function numberOf(condition: Condition): Integer {
  return choose(condition, ONE, ZERO);
}

export function truthOf(term: Integer): Condition {
  return is(term, '!=', ZERO);
}

function conditionIn(term: Integer): Condition | undefined {
  const [inner] = term.kind === 'total' ? term.operands : [];
  return inner?.kind === 'conditional' && inner.operands[1] === ONE && inner.operands[2] === ZERO
    ? inner.operands[0]
    : undefined;
}

/** Does some variable in it pass the test? */
export function mentions(
  term: Expression,
  test: (variable: Variable) => boolean,
  seen = new Set<Expression>(),
): boolean {
  if (term.kind === 'variable') return test(term.variable);
  if (!('operands' in term) || seen.size === seen.add(term).size) return false;
  return (
    (term.kind === 'element' && term.array.cells.some(test)) ||
    term.operands.some((operand) => mentions(operand, test, seen))
  );
}
