import { type Bdd, FALSE, TRUE } from '../handles.js';
import type { BddManager } from '../manager.js';

/** Two's complement, least significant first. The last bit is the sign, and repeats without end. */
export type Bits = readonly Bdd[];

export function bitAt(bits: Bits, position: number): Bdd {
  return bits[Math.min(position, bits.length - 1)];
}

export function signOf(bits: Bits): Bdd {
  return bits[bits.length - 1];
}

export function bitsOf(width: number, bit: (position: number) => Bdd): Bdd[] {
  const bits: Bdd[] = [];
  for (let position = 0; position < width; position++) bits.push(bit(position));
  return bits;
}

/**
 * Arithmetic modulo 2^width. Every chain runs from the least significant bit, so that with the most significant
 * variables on top each link adds nodes above the last one and shares the rest.
 */
export class Circuits {
  constructor(private readonly bdds: BddManager) {}

  /** `a - b` where `subtract` holds, and `a + b` elsewhere. */
  sum(a: Bits, b: Bits, subtract: Bdd, width: number): Bits {
    const { bdds } = this;
    let carry = subtract;
    return bitsOf(width, (position) => {
      const differ = bdds.xor(bitAt(a, position), bdds.xor(bitAt(b, position), subtract));
      const bit = bdds.xor(differ, carry);
      if (position + 1 < width) carry = bdds.ite(differ, carry, bitAt(a, position));
      return bit;
    });
  }

  /** One addition for each bit of `b` that can be set. The sign's weight is negative. */
  product(a: Bits, b: Bits, width: number): Bits {
    let total: Bits = [FALSE];
    b.slice(0, width).forEach((bit, position) => {
      if (bit === FALSE) return;
      const next = this.sum(total, shifted(a, position), position === b.length - 1 ? TRUE : FALSE, width);
      total = this.choose(bit, next, total);
    });
    return total;
  }

  /** Long division of the magnitudes. Arbitrary where `b` is zero. */
  quotient(a: Bits, b: Bits, width: number): Bits {
    const dividend = this.sum([FALSE], a, signOf(a), a.length);
    const divisor = [...this.sum([FALSE], b, signOf(b), b.length), FALSE];
    const digits = bitsOf(dividend.length + 1, () => FALSE);
    let remainder: Bits = [];
    for (let position = dividend.length - 1; position >= 0; position--) {
      const partial = [dividend[position], ...remainder, FALSE];
      digits[position] = this.bdds.not(this.less(partial, divisor));
      if (position === 0) break;
      const kept = Math.min(remainder.length + 1, b.length - 1);
      remainder = this.choose(digits[position], this.sum(partial, divisor, TRUE, kept), partial.slice(0, kept));
    }
    return this.sum([FALSE], digits, this.bdds.xor(signOf(a), signOf(b)), width);
  }

  /** `count` has no sign bit. */
  shift(a: Bits, count: readonly Bdd[], width: number): Bits {
    let result = a;
    count.forEach((bit, position) => {
      if (bit !== FALSE) result = this.choose(bit, shifted(result, 2 ** position).slice(0, width), result);
    });
    return result;
  }

  choose(condition: Bdd, whenTrue: Bits, whenFalse: Bits): Bits {
    return bitsOf(Math.max(whenTrue.length, whenFalse.length), (position) =>
      this.bdds.ite(condition, bitAt(whenTrue, position), bitAt(whenFalse, position)),
    );
  }

  equal(a: Bits, b: Bits): Bdd {
    const { bdds } = this;
    const width = Math.max(a.length, b.length);
    return bdds.andAll(bitsOf(width, (position) => bdds.iff(bitAt(a, position), bitAt(b, position))));
  }

  less(a: Bits, b: Bits): Bdd {
    const { bdds } = this;
    const sign = Math.max(a.length, b.length) - 1;
    let less = FALSE;
    for (let position = 0; position <= sign; position++) {
      const differ = bdds.xor(bitAt(a, position), bitAt(b, position));
      less = bdds.ite(differ, bitAt(position === sign ? a : b, position), less);
    }
    return less;
  }
}

function shifted(bits: Bits, count: number): Bits {
  return bitsOf(count, () => FALSE).concat(bits);
}
