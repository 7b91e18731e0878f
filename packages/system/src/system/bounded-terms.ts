import type { Location } from '../errors/diagnostics.js';
import { LIMITS, limitExceeded } from '../errors/limits.js';
import {
  type ArithmeticOperator,
  type ComparisonOperator,
  calculate,
  constant,
  type Expression,
  FALSE,
  type Term,
  type Width,
} from './expression.js';
import { bitwiseRange, hullOf, isBitwise, type Range, wrappedRange } from './ranges.js';

/** A term with bounds on its value. A term that never has a value is `undefined` instead. */
export interface Bounded extends Range {
  readonly term: Term;
}

const TERM_BOUND = 1n << BigInt(LIMITS.termBits);

export function literal(value: bigint): Bounded {
  return { term: { kind: 'number', value }, low: value, high: value };
}

export function unsigned(term: Term, bits: number): Bounded {
  return { term, low: 0n, high: (1n << BigInt(bits)) - 1n };
}

export function checkBits(bounded: Bounded, locate: () => Location): Bounded {
  if (bounded.high >= TERM_BOUND || -bounded.low >= TERM_BOUND) throw tooWide(locate());
  return bounded;
}

function tooWide(location: Location) {
  return limitExceeded(`this calculation can need more than ${LIMITS.termBits} bits`, location);
}

/** `left operator right`, with constants folded. */
export function combineBounded(
  operator: ArithmeticOperator,
  left: Bounded | undefined,
  right: Bounded | undefined,
  locate: () => Location,
): Bounded | undefined {
  if (!left || !right) return undefined;
  if (operator === '<<' && right.high > LIMITS.termBits) throw tooWide(locate());
  if (operator === '<<' && right.high < 0n) return undefined;
  if (operator === '/' && right.low === 0n && right.high === 0n) return undefined;
  const { low, high } = isBitwise(operator)
    ? bitwiseRange(operator, left, right)
    : monotoneRange(operator, left, right);
  const isConstant = left.term.kind === 'number' && right.term.kind === 'number';
  const term: Term = { kind: 'arithmetic', operator, left: left.term, right: right.term };
  return checkBits(isConstant ? literal(low) : { term, low, high }, locate);
}

/** `condition ? whenTrue : whenFalse` */
export function conditional(condition: Expression, whenTrue: Bounded, whenFalse: Bounded): Bounded {
  const term = { kind: 'conditional', condition, whenTrue: whenTrue.term, whenFalse: whenFalse.term } as const;
  return { term, ...hullOf(whenTrue, whenFalse) };
}

export function wrapped(value: Bounded, { bits, isSigned }: Width): Bounded {
  const { low, high } = wrappedRange(value, { bits, isSigned });
  if (value.term.kind === 'number') return literal(low);
  const fits = low === value.low && high === value.high;
  return { term: fits ? value.term : { kind: 'wrap', operand: value.term, bits, isSigned }, low, high };
}

/** The smaller of the two. */
export function capped(value: Bounded, most: number): Bounded {
  const cap = literal(BigInt(most));
  if (value.high <= cap.high) return value;
  if (value.low >= cap.low) return cap;
  return {
    term: { kind: 'arithmetic', operator: 'min', left: value.term, right: cap.term },
    low: value.low,
    high: cap.high,
  };
}

function monotoneRange(operator: ArithmeticOperator, left: Range, right: Range): Range {
  const corners: bigint[] = [];
  for (const value of extremesOf(operator, right))
    for (const other of [left.low, left.high]) corners.push(calculate(operator, other, value) as bigint);
  corners.sort((a, b) => (a < b ? -1 : 1));
  return { low: corners[0], high: corners[corners.length - 1] };
}

/** The ends of the stretches of a right operand on which the operator is defined and monotone. */
function extremesOf(operator: ArithmeticOperator, { low, high }: Range): bigint[] {
  if (operator === '<<') return [low, 0n, high].filter((value) => value >= 0n && value >= low);
  if (operator === '/') return [low, -1n, 1n, high].filter((value) => value !== 0n && low <= value && value <= high);
  return [low, high];
}

/** A sum as a balanced tree, so that its depth is logarithmic. */
export function sum(
  operands: readonly (Bounded | undefined)[],
  subtracted: readonly boolean[],
  locate: () => Location,
): Bounded | undefined {
  /** The operands from `start` up to `end`, with signs relative to that of the first. */
  function part(start: number, end: number): Bounded | undefined {
    if (end - start === 1) return operands[start];
    const middle = (start + end + 1) >> 1;
    return combineBounded(
      subtracted[middle] === subtracted[start] ? '+' : '-',
      part(start, middle),
      part(middle, end),
      locate,
    );
  }
  return part(0, operands.length);
}

export function compare(operator: ComparisonOperator, left: Term | undefined, right: Term | undefined): Expression {
  if (!left || !right) return FALSE;
  if (left.kind !== 'number' || right.kind !== 'number') return { kind: 'compare', operator, left, right };
  if (left.value === right.value) return constant(operator === '=' || operator === '<=' || operator === '>=');
  return constant(operator === '!=' || operator[0] === (left.value < right.value ? '<' : '>'));
}
