/** What some steps do to that which threads share. The words are masks, laid out like the packed globals. */
export interface Footprint {
  /** Read or written. */
  readonly touched: readonly number[];
  readonly written: readonly number[];
  /** Starts compete for the bound on threads. */
  readonly starts: boolean;
}

/** Unless they do, neither enables or disables the other, and their order makes no difference. */
export function conflict(a: Footprint, b: Footprint): boolean {
  for (let word = 0; word < a.touched.length; word++)
    if (((a.written[word] & b.touched[word]) | (a.touched[word] & b.written[word])) !== 0) return true;
  return a.starts && b.starts;
}

/** The very same `a`, if `b` adds nothing. */
export function union(a: Footprint, b: Footprint): Footprint {
  const isWithin = (part: 'touched' | 'written') => b[part].every((bits, word) => (bits & ~a[part][word]) === 0);
  if (isWithin('touched') && isWithin('written') && (a.starts || !b.starts)) return a;
  return {
    touched: a.touched.map((bits, word) => bits | b.touched[word]),
    written: a.written.map((bits, word) => bits | b.written[word]),
    starts: a.starts || b.starts,
  };
}
