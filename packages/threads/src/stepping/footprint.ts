import type { Scope } from '@moped/system';

/**
 * What some steps do to that which threads share, as pairs of words: the bits of what they read or write, and of what
 * they write. Each global has a bit, after the one for starts, which compete for the bound on threads.
 */
export type Footprint = readonly number[];

export interface Accesses {
  /** Positions among the globals. */
  readonly touched: Iterable<number>;
  readonly written: Iterable<number>;
  readonly starts: boolean;
}

const WORD = 30;

/** A hidden global carries a value only within one step, and so is not shared. */
export function footprintOf(globals: Scope, { touched, written, starts }: Accesses): Footprint {
  const words = [Number(starts), Number(starts)];
  for (let bit = WORD; bit <= globals.length; bit += WORD) words.push(0, 0);
  const mark = (position: number, half: number) => {
    if (!globals[position].hidden) words[2 * Math.floor((position + 1) / WORD) + half] |= 1 << ((position + 1) % WORD);
  };
  for (const position of touched) mark(position, 0);
  for (const position of written) for (const half of [0, 1]) mark(position, half);
  return words;
}

export function startsThread(footprint: Footprint): boolean {
  return (footprint[0] & 1) === 1;
}

/** Unless they do, neither enables or disables the other, and their order makes no difference. */
export function conflict(a: Footprint, b: Footprint): boolean {
  for (let at = 0; at < a.length; at += 2) if (((a[at] & b[at + 1]) | (a[at + 1] & b[at])) !== 0) return true;
  return false;
}

/** The very same `a`, if `b` adds nothing. */
export function union(a: Footprint, b: Footprint): Footprint {
  if (b.every((bits, at) => (bits & ~a[at]) === 0)) return a;
  const words = [...a];
  for (const [at, bits] of b.entries()) words[at] |= bits;
  return words;
}
