import { type Bdd, FALSE, TRUE } from '../handles.js';
import { BddLimitError } from '../limits.js';
import type { BddManager } from '../manager.js';
import { type Bits, bitAt, bitsOf, Circuits } from './circuits.js';

/** An integer that depends on BDD variables. To keep one across a safe point, keep its `bits` and `defined`. */
export interface BitVector {
  /** Two's complement, least significant first; the last is the sign. Arbitrary where the term is undefined. */
  readonly bits: readonly Bdd[];
  readonly defined: Bdd;
  /** Bounds on the value wherever it is defined. */
  readonly min: bigint;
  readonly max: bigint;
}

export type Comparison = '<' | '<=' | '=' | '!=' | '>=' | '>';

const UNDEFINED: BitVector = { bits: [FALSE], defined: FALSE, min: 0n, max: 0n };

/** Signed integers that never wrap: each result is as wide as its bounds need. */
export class Arithmetic {
  private readonly circuits: Circuits;

  /** A term that could need more than `maxBits` bits, sign aside, is refused before it is built. */
  constructor(
    private readonly bdds: BddManager,
    private readonly maxBits = 4096,
  ) {
    this.circuits = new Circuits(bdds);
  }

  constant(value: bigint): BitVector {
    const width = this.checkWidth(magnitudeBits(value)) + 1;
    const bits = bitsOf(width, (position) => ((value >> BigInt(position)) & 1n ? TRUE : FALSE));
    return { bits, defined: TRUE, min: value, max: value };
  }

  unsigned(bitsLeastFirst: readonly Bdd[]): BitVector {
    const max = (1n << BigInt(this.checkWidth(bitsLeastFirst.length))) - 1n;
    return { bits: [...bitsLeastFirst, FALSE], defined: TRUE, min: 0n, max };
  }

  add(a: BitVector, b: BitVector): BitVector {
    return this.term(this.bothDefined(a, b), [a.min + b.min, a.max + b.max], (width) =>
      this.circuits.sum(a.bits, b.bits, FALSE, width),
    );
  }

  subtract(a: BitVector, b: BitVector): BitVector {
    return this.term(this.bothDefined(a, b), [a.min - b.max, a.max - b.min], (width) =>
      this.circuits.sum(a.bits, b.bits, TRUE, width),
    );
  }

  multiply(a: BitVector, b: BitVector): BitVector {
    const [wide, narrow] = a.max - a.min < b.max - b.min ? [b, a] : [a, b];
    return this.term(this.bothDefined(a, b), [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max], (width) =>
      this.circuits.product(wide.bits, narrow.bits, width),
    );
  }

  /** Truncates towards zero. Undefined where `b` is zero. */
  divide(a: BitVector, b: BitVector): BitVector {
    const defined = this.bdds.and(a.defined, this.compare('!=', b, this.constant(0n)));
    const divisors = [b.min, -1n, 1n, b.max].filter((value) => value !== 0n && b.min <= value && value <= b.max);
    const extremes = divisors.flatMap((divisor) => [a.min / divisor, a.max / divisor]);
    return this.term(defined, extremes, (width) => this.circuits.quotient(a.bits, b.bits, width));
  }

  /** `a` times 2^`count`. Undefined where `count` is negative. */
  shiftLeft(a: BitVector, count: BitVector): BitVector {
    const defined = this.bdds.and(a.defined, this.compare('>=', count, this.constant(0n)));
    if (defined === FALSE || (a.min === 0n && a.max === 0n)) return { ...a, defined };
    this.checkWidth(Number(count.max));
    const counts = [count.min < 0n ? 0n : count.min, count.max];
    const extremes = counts.flatMap((places) => [a.min << places, a.max << places]);
    return this.term(defined, extremes, (width) =>
      this.circuits.shift(a.bits, count.bits.slice(0, magnitudeBits(count.max)), width),
    );
  }

  minimum(a: BitVector, b: BitVector): BitVector {
    return this.term(this.bothDefined(a, b), [smaller(a.min, b.min), smaller(a.max, b.max)], () =>
      this.circuits.choose(this.less(a, b), a.bits, b.bits),
    );
  }

  /** Digit by digit, in two's complement. */
  bitwise(operator: 'and' | 'or' | 'xor', a: BitVector, b: BitVector): BitVector {
    const size = 1n << BigInt(Math.max(a.bits.length, b.bits.length) - 1);
    const masks = [a, b].filter(({ min }) => min >= 0n).map(({ max }) => max);
    const isMasked = operator === 'and' && masks.length > 0;
    const extremes = isMasked ? [0n, masks.reduce(smaller)] : [masks.length === 2 ? 0n : -size, size - 1n];
    return this.term(this.bothDefined(a, b), extremes, (width) =>
      bitsOf(width, (position) => this.bdds[operator](bitAt(a.bits, position), bitAt(b.bits, position))),
    );
  }

  /** Keeps so many of the low bits, and reads them with or without a sign. */
  wrap(a: BitVector, bits: number, isSigned: boolean): BitVector {
    const least = isSigned ? -1n << BigInt(bits - 1) : 0n;
    const most = least + (1n << BigInt(bits)) - 1n;
    if (a.min >= least && a.max <= most) return a;
    return this.term(a.defined, [least, most], () => bitsOf(bits, (position) => bitAt(a.bits, position)));
  }

  /** False where either side is undefined, whatever the operator. */
  compare(operator: Comparison, a: BitVector, b: BitVector): Bdd {
    const defined = this.bothDefined(a, b);
    switch (operator) {
      case '=':
        return this.bdds.and(defined, this.equal(a, b));
      case '!=':
        return this.bdds.andNot(defined, this.equal(a, b));
      case '<':
        return this.bdds.and(defined, this.less(a, b));
      case '>=':
        return this.bdds.andNot(defined, this.less(a, b));
      case '>':
        return this.bdds.and(defined, this.less(b, a));
      case '<=':
        return this.bdds.andNot(defined, this.less(b, a));
    }
  }

  equalsConstant(a: BitVector, value: bigint): Bdd {
    return value < a.min || value > a.max ? FALSE : this.compare('=', a, this.constant(value));
  }

  /** `elements[index - first]`. Undefined where there is no such element, or it is undefined. */
  select(index: BitVector, first: number, elements: readonly BitVector[]): BitVector {
    const start = Math.max(0, Number(index.min - BigInt(first)));
    const end = Math.min(elements.length, Number(index.max - BigInt(first)) + 1);
    if (start >= end) return UNDEFINED;
    const lowest = this.constant(BigInt(first + start));
    const highest = this.constant(BigInt(first + end - 1));
    const inRange = this.bdds.and(this.compare('>=', index, lowest), this.compare('<=', index, highest));

    // Each bit of the offset halves the candidates.
    let candidates = elements.slice(start, end);
    for (const bit of this.circuits.sum(index.bits, lowest.bits, TRUE, magnitudeBits(highest.min - lowest.min))) {
      const chosen: BitVector[] = [];
      for (let even = 0; even < candidates.length; even += 2) {
        chosen.push(this.choose(bit, candidates[even + 1] ?? candidates[even], candidates[even]));
      }
      candidates = chosen;
    }
    return { ...candidates[0], defined: this.bdds.and(inRange, candidates[0].defined) };
  }

  /** `a` where the condition holds, and `b` elsewhere. */
  choose(condition: Bdd, a: BitVector, b: BitVector): BitVector {
    return this.term(this.bdds.ite(condition, a.defined, b.defined), [a.min, a.max, b.min, b.max], () =>
      this.circuits.choose(condition, a.bits, b.bits),
    );
  }

  private equal(a: BitVector, b: BitVector): Bdd {
    return a.max < b.min || b.max < a.min ? FALSE : this.circuits.equal(a.bits, b.bits);
  }

  private less(a: BitVector, b: BitVector): Bdd {
    if (a.max < b.min) return TRUE;
    return a.min >= b.max ? FALSE : this.circuits.less(a.bits, b.bits);
  }

  private bothDefined(a: BitVector, b: BitVector): Bdd {
    return this.bdds.and(a.defined, b.defined);
  }

  /** A term that lies between the least and the greatest of `extremes`. `build` must get `width` bits right. */
  private term(defined: Bdd, extremes: readonly bigint[], build: (width: number) => Bits): BitVector {
    if (defined === FALSE) return UNDEFINED;
    const ascending = extremes.toSorted((a, b) => Number(a - b));
    const min = ascending[0];
    const max = ascending[ascending.length - 1];
    if (min === max) return { ...this.constant(min), defined };
    const magnitude = this.checkWidth(Math.max(magnitudeBits(min), magnitudeBits(max)));
    const width = min < 0n && max >= 0n ? magnitude + 1 : magnitude;
    const built = build(width);
    const knownSign = min < 0n ? TRUE : FALSE;
    const bits = bitsOf(magnitude + 1, (position) => (position < width ? bitAt(built, position) : knownSign));
    return { bits, defined, min, max };
  }

  private checkWidth(bits: number): number {
    if (bits > this.maxBits) throw new BddLimitError(`an integer term needs more than ${this.maxBits} bits`);
    return bits;
  }
}

function smaller(a: bigint, b: bigint): bigint {
  return a - b < 0n ? a : b;
}

/** The bits that `value` takes in two's complement, sign aside. */
function magnitudeBits(value: bigint): number {
  const magnitude = value < 0n ? ~value : value;
  return magnitude === 0n ? 0 : magnitude.toString(2).length;
}
