import type { Range } from '@moped/system';
import { larger, smaller } from './integers.js';

/** A set of integers, as ascending ranges that neither overlap nor touch. */
export type Intervals = readonly Range[];

export function between(low: bigint, high: bigint): Intervals {
  return low <= high ? [{ low, high }] : [];
}

/** Of a set that is not empty. */
export function hull(set: Intervals): Range {
  return set.length === 1 ? set[0] : { low: set[0].low, high: set[set.length - 1].high };
}

export function contains(set: Intervals, value: bigint): boolean {
  return set.some(({ low, high }) => low <= value && value <= high);
}

export function includes(outer: Intervals, inner: Intervals): boolean {
  return inner.every((part) => outer.some(({ low, high }) => low <= part.low && part.high <= high));
}

export function intersection(a: Intervals, b: Intervals): Intervals {
  const common: Range[] = [];
  for (let inA = 0, inB = 0; inA < a.length && inB < b.length; ) {
    const low = larger(a[inA].low, b[inB].low);
    const high = smaller(a[inA].high, b[inB].high);
    if (low <= high) common.push({ low, high });
    if (a[inA].high === high) inA++;
    else inB++;
  }
  return common;
}

/** The ranges may come in any order, and overlap. */
export function union(ranges: readonly Range[]): Intervals {
  const merged: Range[] = [];
  for (const range of ranges.toSorted((a, b) => (a.low < b.low ? -1 : 1))) {
    const last = merged.at(-1);
    if (!last || last.high + 1n < range.low) merged.push(range);
    else merged[merged.length - 1] = { low: last.low, high: larger(last.high, range.high) };
  }
  return merged;
}

/** What is left of a range without the set. */
export function complement(set: Intervals, { low, high }: Range): Intervals {
  const gaps: Range[] = [];
  let from = low;
  for (const part of set) {
    gaps.push(...between(from, smaller(part.low - 1n, high)));
    from = larger(from, part.high + 1n);
  }
  return [...gaps, ...between(from, high)];
}
