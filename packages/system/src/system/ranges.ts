import { type BitwiseOperator, calculate, type Width, wrap } from './expression.js';

/** Every integer from `low` to `high`. A Boolean is 0 or 1. */
export interface Range {
  readonly low: bigint;
  readonly high: bigint;
}

const smaller = (a: bigint, b: bigint) => (a < b ? a : b);
const larger = (a: bigint, b: bigint) => (a > b ? a : b);

/** The binary digits of the largest magnitude in it. */
export function bitsOf({ low, high }: Range): number {
  return larger(high, -low).toString(2).length;
}

export function hullOf(a: Range, b: Range): Range {
  return { low: smaller(a.low, b.low), high: larger(a.high, b.high) };
}

export function isBitwise(operator: string): operator is BitwiseOperator {
  return operator === '&' || operator === '|' || operator === '^';
}

/** The leading digits that are fixed in both ranges are fixed in the result. So it is exact for single values. */
export function bitwiseRange(operator: BitwiseOperator, left: Range, right: Range): Range {
  const varying = (left.low ^ left.high) | (right.low ^ right.high);
  const open = BigInt(varying === 0n ? 0 : varying > 0n ? varying.toString(2).length : bitsOf(hullOf(left, right)));
  const low = varying < 0n ? -1n << open : ((calculate(operator, left.low, right.low) as bigint) >> open) << open;
  let range = { low, high: (varying < 0n ? 0n : low) + (1n << open) - 1n };
  for (const mask of operator === '&' ? [left, right] : [])
    if (mask.low >= 0n) range = { low: range.low < 0n ? 0n : range.low, high: smaller(mask.high, range.high) };
  return range;
}

/** Exact unless the range crosses a point where values wrap around. */
export function wrappedRange(range: Range, width: Width): Range {
  const [low, high] = [wrap(range.low, width), wrap(range.high, width)];
  if (high - low === range.high - range.low) return { low, high };
  const least = width.isSigned ? -1n << BigInt(width.bits - 1) : 0n;
  return { low: least, high: least + (1n << BigInt(width.bits)) - 1n };
}
