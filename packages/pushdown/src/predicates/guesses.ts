import {
  Calculator,
  type Form,
  type Formula,
  type Formulas,
  gcd,
  magnitude,
  type Term,
  type Terms,
} from '@moped/prover';
import type { Range } from '@moped/system';

/** A sum whose bounds are guessed. They only ever move outwards, to one of the ascending thresholds if to any. */
export interface Template {
  readonly form: Form;
  readonly thresholds: readonly bigint[];
}

/** The term is a multiple of the modulus. With the modulus 0 it is 0. */
interface Congruence {
  readonly term: Term;
  readonly modulus: bigint;
}

/** The values of terms over a point's names, in one state that is known to occur. */
export type Sample = (term: Term) => bigint;

interface Bounds extends Template {
  low: bigint;
  high: bigint;
  /** How often they have moved. */
  moves: number;
}

/**
 * What all the samples so far have in common: bounds on some sums, linear equations (Karr 1976) and congruences (Granger
 * 1991). These are only guesses. Whoever finds a state that breaks one adds it as a sample, until there is none.
 */
export class Guesses {
  private readonly bounds: Bounds[];
  private congruences: Congruence[];

  /** `related` are the variables among which equations are guessed. */
  constructor(
    private readonly formulas: Formulas,
    templates: readonly Template[],
    related: readonly Term[],
    sample: Sample,
  ) {
    const { terms } = formulas;
    this.bounds = templates.map((template) => {
      const value = sample(terms.ofForm(template.form, 1n, 0n));
      return { ...template, low: value, high: value, moves: 0 };
    });
    this.congruences = related.map((term) => ({ term: terms.affine(term, 1n, -sample(term)), modulus: 0n }));
  }

  /** The equations come first, since one sample that breaks them mostly breaks many bounds too. */
  all(): Formula[] {
    const { formulas } = this;
    const { terms } = formulas;
    const calculator = new Calculator(formulas);
    const remainderOf = ({ term, modulus }: Congruence) =>
      modulus === 0n ? term : terms.sum(term, calculator.floor(term, modulus), -modulus);
    return [
      ...this.congruences.map((congruence) => formulas.equals(remainderOf(congruence), 0n)),
      ...this.bounds.map(({ form, low, high }) => formulas.member(form, [{ low, high }])),
    ].filter((formula) => formula !== true);
  }

  /**
   * Weakens the guesses until they hold of the sample. `estimate` may give bounds that hold of all states like it. They
   * are taken in place of a threshold while `patience` lasts.
   */
  include(sample: Sample, estimate: (form: Form) => Range | undefined, patience: number): void {
    const { terms } = this.formulas;
    for (const bounds of this.bounds) {
      const { form, low, high, thresholds } = bounds;
      if (low <= form.low && high >= form.high) continue;
      const value = sample(terms.ofForm(form, 1n, 0n));
      if (low <= value && value <= high) continue;
      const likely = bounds.moves++ < patience ? estimate(form) : undefined;
      if (value > high)
        bounds.high =
          likely && likely.high < form.high ? likely.high : (thresholds.find((each) => each >= value) ?? form.high);
      else
        bounds.low =
          likely && likely.low > form.low ? likely.low : (thresholds.findLast((each) => each <= value) ?? form.low);
    }
    this.relax(sample);
  }

  /** One broken equation, the pivot, is used up to mend the others. What is left of it is a congruence. */
  private relax(sample: Sample): void {
    const { terms } = this.formulas;
    const rows = this.congruences.map((congruence) => ({ ...congruence, error: sample(congruence.term) }));
    const [pivot] = rows
      .filter(({ modulus, error }) => modulus === 0n && error !== 0n)
      .sort((a, b) => (magnitude(a.error) < magnitude(b.error) ? -1 : 1));
    const mended = rows.map((row): Congruence => {
      const { term, modulus, error } = row;
      if (modulus === 0n ? error === 0n : error % modulus === 0n) return { term, modulus };
      if (!pivot || row === pivot || (modulus !== 0n && error % pivot.error !== 0n))
        return { term, modulus: gcd(modulus, error) };
      if (modulus !== 0n) return { term: terms.sum(term, pivot.term, -error / pivot.error), modulus };
      const { form, scale, offset } = terms.sum(terms.affine(term, pivot.error, 0n), pivot.term, -error);
      return { term: terms.ofForm(form, 1n, form ? offset / scale : 0n), modulus };
    });
    this.congruences = mended.filter(({ modulus }) => modulus !== 1n);
  }
}

/** The sum and the difference of each two. */
export function pairsOf(variables: readonly Term[], terms: Terms): Form[] {
  return variables.flatMap((first, at) =>
    variables.slice(at + 1).flatMap((second) => [-1n, 1n].map((sign) => terms.sum(first, second, sign).form as Form)),
  );
}
