import { Arithmetic, type Bdd, type BddManager, type BitVector, FALSE, TRUE } from '@moped/bdd';
import { cached } from '@moped/system';
import type { Conjunct } from '../terms/conditions.js';
import { floorOf } from '../terms/integers.js';
import {
  type Assignment,
  type Atom,
  type Form,
  type Formula,
  type Term,
  type Unknown,
  unknownsOf,
} from '../terms/types.js';

const BITWISE = { '&': 'and', '|': 'or', '^': 'xor' } as const;

/** Decides a conjunction bit by bit, in a manager that has no variables yet. The digits of all unknowns are interleaved. */
export function solveByDiagrams(conjuncts: readonly Conjunct[], bdd: BddManager): Assignment | undefined {
  const unknowns = [...new Set(conjuncts.flatMap(unknownsOf))];
  const digits = new Map(unknowns.map((unknown) => [unknown, new Array<number>(digitCount(unknown)).fill(0)]));
  const widest = unknowns.reduce((most, unknown) => Math.max(most, digitCount(unknown)), 0);
  for (let position = widest - 1; position >= 0; position--)
    for (const own of digits.values()) if (position < own.length) own[position] = bdd.addVariables(1);

  const encoder = new Encoder(bdd, digits);
  let solutions = bdd.andAll(unknowns.map((unknown) => encoder.inRange(unknown)));
  for (const conjunct of conjuncts.toSorted((a, b) => a.depth - b.depth))
    if (solutions !== FALSE) solutions = bdd.and(solutions, encoder.formula(conjunct));
  const model = bdd.pickModel(solutions);
  const numberIn = (own: number[]) => own.reduceRight((value, digit) => 2n * value + (model?.get(digit) ? 1n : 0n), 0n);
  return model && new Map(Array.from(digits, ([unknown, own]) => [unknown, baseOf(unknown) + numberIn(own)]));
}

/** An unknown is this plus its digits. It is a round number, so that the digits are those of the value itself. */
function baseOf({ low }: Unknown): bigint {
  return low >= 0n ? 0n : -1n << BigInt((~low).toString(2).length);
}

function digitCount(unknown: Unknown): number {
  return (unknown.high - baseOf(unknown)).toString(2).length;
}

class Encoder {
  private readonly arithmetic: Arithmetic;
  private readonly vectors = new Map<Atom | Form, BitVector>();
  private readonly truths = new Map<Formula, Bdd>();

  constructor(
    private readonly bdd: BddManager,
    private readonly digits: ReadonlyMap<Unknown, readonly number[]>,
  ) {
    this.arithmetic = new Arithmetic(bdd, Number.POSITIVE_INFINITY);
  }

  inRange(unknown: Unknown): Bdd {
    return this.between(this.atom(unknown), unknown.low, unknown.high);
  }

  formula(formula: Formula): Bdd {
    if (typeof formula === 'boolean') return formula ? TRUE : FALSE;
    return cached(this.truths, formula, () => {
      if (formula.kind === 'in')
        return this.bdd.orAll(formula.set.map(({ low, high }) => this.between(this.form(formula.form), low, high)));
      const operands = formula.operands.map((operand) => this.formula(operand));
      return formula.kind === 'and' ? this.bdd.andAll(operands) : this.bdd.orAll(operands);
    });
  }

  private between(vector: BitVector, low: bigint, high: bigint): Bdd {
    const { arithmetic } = this;
    return this.bdd.and(
      arithmetic.compare('>=', vector, arithmetic.constant(low)),
      arithmetic.compare('<=', vector, arithmetic.constant(high)),
    );
  }

  private term({ form, scale, offset }: Term): BitVector {
    const constant = this.arithmetic.constant(offset);
    return form ? this.added(constant, this.form(form), scale) : constant;
  }

  private form(form: Form): BitVector {
    const zero = this.arithmetic.constant(0n);
    return cached(this.vectors, form, () =>
      form.atoms.reduce((sum, atom, at) => this.added(sum, this.atom(atom), form.factors[at]), zero),
    );
  }

  private added(sum: BitVector, vector: BitVector, factor: bigint): BitVector {
    const { arithmetic } = this;
    if (factor === 1n && sum.min === 0n && sum.max === 0n) return vector;
    const multiple = (by: bigint) => (by === 1n ? vector : arithmetic.multiply(vector, arithmetic.constant(by)));
    return factor < 0n ? arithmetic.subtract(sum, multiple(-factor)) : arithmetic.add(sum, multiple(factor));
  }

  private atom(atom: Atom): BitVector {
    return cached(this.vectors, atom, () => this.build(atom));
  }

  private build(atom: Atom): BitVector {
    const { arithmetic, bdd } = this;
    switch (atom.kind) {
      case 'unknown': {
        const digits = (this.digits.get(atom) as number[]).map((digit) => bdd.literal(digit));
        return this.added(arithmetic.constant(baseOf(atom)), arithmetic.unsigned(digits), 1n);
      }
      case 'floor':
        return this.floor(this.term(atom.dividend), atom.divisor);
      case 'conditional':
        return arithmetic.choose(this.formula(atom.condition), this.term(atom.whenTrue), this.term(atom.whenFalse));
      case 'operation': {
        const [left, right] = [this.term(atom.left), this.term(atom.right)];
        if (atom.operator === '*') return arithmetic.multiply(left, right);
        if (atom.operator !== '/') return arithmetic.bitwise(BITWISE[atom.operator], left, right);
        const quotient = arithmetic.divide(left, right);
        return arithmetic.choose(quotient.defined, quotient, arithmetic.constant(0n));
      }
    }
  }

  private floor(dividend: BitVector, divisor: bigint): BitVector {
    const { arithmetic } = this;
    const [min, max] = [floorOf(dividend.min, divisor), floorOf(dividend.max, divisor)];
    if ((divisor & (divisor - 1n)) === 0n) {
      const dropped = Math.min(divisor.toString(2).length, dividend.bits.length) - 1;
      return { ...dividend, bits: dividend.bits.slice(dropped), min, max };
    }
    const lifted = arithmetic.subtract(dividend, arithmetic.constant(min * divisor));
    return arithmetic.add(arithmetic.divide(lifted, arithmetic.constant(divisor)), arithmetic.constant(min));
  }
}
