import { bitwiseRange, calculate, LIMITS, type Range, type Width, wrap } from '@moped/system';
import type { Formulas } from './formulas.js';
import { floorOf, larger, magnitude, smaller } from './integers.js';
import { between } from './intervals.js';
import { addTo, type Summands, type Terms } from './terms.js';
import type { Operation, Operator, Term } from './types.js';

/** Bounds on terms. Under conditions they may be tighter than the terms' own. */
export interface Bounds {
  rangeOf(term: Term): Range;
}

const OWN_BOUNDS: Bounds = { rangeOf: (term) => term };

/** A constant mask with more runs of ones than this is not worth writing as a sum of quotients. */
const MOST_RUNS = 2;

/**
 * A machine's operations, in linear terms wherever that is possible. A result is right for all values that are within
 * the `bounds`. So `x + 1`, wrapped to 32 bits, stays `x + 1` where `x < 100` is known.
 */
export class Calculator {
  bounds = OWN_BOUNDS;
  private readonly terms: Terms;

  constructor(private readonly formulas: Formulas) {
    this.terms = formulas.terms;
  }

  apply(operator: Operator, left: Term, right: Term): Term {
    if (!left.form && !right.form) return this.terms.constant(calculate(operator, left.offset, right.offset) ?? 0n);
    if (operator === '/') return this.quotient(left, right);
    if (!left.form || (right.form && right.id < left.id)) return this.apply(operator, right, left);
    if (operator === '*')
      return right.form ? this.operation('*', left, right) : this.terms.affine(left, right.offset, 0n);
    const common = this.commonBits(left, right);
    if (!common) return this.operation(operator, left, right);
    return operator === '&'
      ? common
      : this.terms.sum(this.terms.sum(left, right), common, operator === '|' ? -1n : -2n);
  }

  /** The quotient by a positive constant, rounded down. */
  floor(dividend: Term, divisor: bigint): Term {
    const { low, high } = this.bounds.rangeOf(dividend);
    const least = floorOf(low, divisor);
    return least === floorOf(high, divisor) ? this.terms.constant(least) : this.terms.floor(dividend, divisor);
  }

  /** `range` has the values of the width. */
  wrap(term: Term, width: Width, range = rangeOfWidth(width)): Term {
    if (term.low >= range.low && term.high <= range.high) return term;
    if (!term.form) return this.terms.constant(wrap(term.offset, width));
    const modulus = range.high - range.low + 1n;
    return this.terms.sum(term, this.floor(this.terms.affine(term, 1n, -range.low), modulus), -modulus);
  }

  /** 2 to that power. It is arbitrary for an exponent that is negative, or larger than any that a model can have. */
  power(exponent: Term): Term {
    const { low, high } = this.bounds.rangeOf(exponent);
    const clamped = (value: bigint) => smaller(larger(value, 0n), BigInt(LIMITS.termBits));
    return this.select(exponent, { low: clamped(low), high: clamped(high) }, (at) => this.terms.constant(1n << at));
  }

  /** `valueAt(index)`, as a balanced tree of conditionals. It is arbitrary for an index outside the range. */
  select(index: Term, { low, high }: Range, valueAt: (index: bigint) => Term): Term {
    const { formulas } = this;
    if (low >= high) {
      // A cell that was written under this very index has the value that was written.
      const value = valueAt(low);
      const atom = value.form?.atoms[0];
      const isHit = atom?.kind === 'conditional' && atom.condition === formulas.equals(index, low);
      return isHit && value === this.terms.of(atom) ? atom.whenTrue : value;
    }
    const middle = floorOf(low + high, 2n);
    const lower = this.select(index, { low, high: middle }, valueAt);
    const upper = this.select(index, { low: middle + 1n, high }, valueAt);
    return lower === upper
      ? lower
      : formulas.conditional(formulas.within(index, between(index.low, middle)), lower, upper);
  }

  private quotient(dividend: Term, divisor: Term): Term {
    const { terms, formulas } = this;
    if (divisor.form) return this.operation('/', dividend, divisor);
    const by = divisor.offset;
    if (by === 0n) return terms.zero;
    if (by < 0n) return terms.affine(this.quotient(dividend, terms.constant(-by)), -1n, 0n);
    const { low, high } = this.bounds.rangeOf(dividend);
    if (low >= 0n) return this.floor(dividend, by);
    const raised = terms.affine(dividend, 1n, by - 1n);
    if (high <= 0n) return this.floor(raised, by);
    const isNegative = formulas.compare('<', dividend, terms.zero);
    const quotient = formulas.conditional(isNegative, terms.floor(raised, by), terms.floor(dividend, by));
    // `x % d` is `x - x / d * d`, whose bounds do not follow from those of its parts.
    const remainder: Summands = new Map();
    const offset = addTo(remainder, dividend, 1n) + addTo(remainder, quotient, -by);
    terms.linear(remainder, offset, { low: 1n - by, high: by - 1n });
    return quotient;
  }

  /** `left & right`, if it can be written without that operator. */
  private commonBits(left: Term, right: Term): Term | undefined {
    const { terms, formulas } = this;
    const isBit = ({ low, high }: Range) => low >= 0n && high <= 1n;
    if (left === right) return left;
    if (right.form && !(isBit(left) && isBit(right))) return undefined;
    if (right.form) return formulas.indicator(formulas.and(formulas.equals(left, 1n), formulas.equals(right, 1n)));
    if (right.offset < 0n) {
      const cleared = this.commonBits(left, terms.constant(~right.offset));
      return cleared && terms.difference(left, cleared);
    }
    const digits = right.offset.toString(2);
    const runs = [...digits.matchAll(/1+/g)];
    if (runs.length > MOST_RUNS) return undefined;
    let masked = terms.zero;
    for (const { index, 0: ones } of runs) {
      const place = 1n << BigInt(digits.length - index - ones.length);
      masked = terms.sum(masked, this.wrap(this.floor(left, place), { bits: ones.length, isSigned: false }), place);
    }
    return masked;
  }

  private operation(operator: Operator, left: Term, right: Term): Term {
    const atom = this.terms.intern(`${operator}${left.id} ${right.id}`, (id): Operation => {
      const depth = Math.max(left.depth, right.depth) + 1;
      const { low, high } = rangeOfOperation(operator, left, right);
      return { kind: 'operation', id, depth, low, high, operator, left, right };
    });
    return this.terms.of(atom);
  }
}

export function rangeOfWidth({ bits, isSigned }: Width): Range {
  const low = isSigned ? -1n << BigInt(bits - 1) : 0n;
  return { low, high: low + (1n << BigInt(bits)) - 1n };
}

function rangeOfOperation(operator: Operator, left: Range, right: Range): Range {
  if (operator === '*') {
    const corners = [left.low * right.low, left.low * right.high, left.high * right.low, left.high * right.high];
    return { low: corners.reduce(smaller), high: corners.reduce(larger) };
  }
  if (operator !== '/') return bitwiseRange(operator, left, right);
  const most = larger(magnitude(left.low), magnitude(left.high));
  return { low: left.low >= 0n && right.low >= 0n ? 0n : -most, high: most };
}
