import { type Form, type Formula, type Formulas, gcd, magnitude, type Term, type Terms } from '@moped/prover';
import { hullOf, type Range } from '@moped/system';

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

/** Moduli are powers of two times numbers up to 10, and factors are small. Anything else is an accident of the samples. */
const LIKELY_MODULI = 9n * 5n * 7n * 2n ** 256n;
const MOST_FACTOR = 1000n;
/** Bounds that have moved so often follow no estimate that has not been checked. */
const MOST_ESTIMATES = 16;

function isPlausible({ term: { form } }: Congruence): boolean {
  return form?.factors.every((factor) => magnitude(factor) <= MOST_FACTOR) ?? false;
}

/** The values of terms over a point's names, in one state that is known to occur. */
export type Sample = (term: Term) => bigint;

/** Perhaps bounds on a sum that hold of all the states from which a sample is taken. */
type Estimate = (form: Form) => Range | undefined;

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
      const { form, thresholds } = template;
      if (form.atoms.length === 1 || magnitude(value) <= MOST_FACTOR)
        return { ...template, low: value, high: value, moves: 0 };
      return {
        ...template,
        low: thresholds.findLast((each) => each <= value) ?? form.low,
        high: thresholds.find((each) => each >= value) ?? form.high,
        moves: 0,
      };
    });
    this.congruences = related.map((term) => ({ term: terms.affine(term, 1n, -sample(term)), modulus: 0n }));
  }

  /** The equations come first, since one sample that breaks them mostly breaks many bounds too. */
  all(): Formula[] {
    return [
      ...this.congruences.filter(isPlausible).map((congruence) => this.ofCongruence(congruence)),
      ...this.bounds.map((bounds) => this.ofBounds(bounds)),
    ].filter((formula) => formula !== true);
  }

  /** Bounds give way to the estimate, if there is one. */
  drop(guess: Formula, estimate: Estimate): void {
    this.congruences = this.congruences.filter((each) => !isPlausible(each) || this.ofCongruence(each) !== guess);
    for (const bounds of this.bounds) {
      if (this.ofBounds(bounds) !== guess) continue;
      const { low, high } = hullOf(bounds, estimate(bounds.form) ?? bounds.form);
      const hasGrown = low < bounds.low || high > bounds.high;
      Object.assign(
        bounds,
        hasGrown && bounds.moves++ < MOST_ESTIMATES ? { low, high } : { low: bounds.form.low, high: bounds.form.high },
      );
    }
  }

  /**
   * Weakens the guesses until they hold of the sample. An estimate is taken in place of a threshold while `patience` lasts.
   */
  include(sample: Sample, estimate: Estimate, patience: number): void {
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

  private ofBounds({ form, low, high }: Bounds): Formula {
    return this.formulas.member(form, [{ low, high }]);
  }

  private ofCongruence({ term, modulus }: Congruence): Formula {
    const { terms } = this.formulas;
    return this.formulas.equals(modulus === 0n ? term : terms.sum(term, terms.floor(term, modulus), -modulus), 0n);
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
        return { term, modulus: gcd(gcd(modulus, error), LIKELY_MODULI) };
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
