import { BddManager } from '@moped/bdd';
import { cached, InternalError, type Meter, PRICES, TURNS } from '@moped/system';
import { CaseSearch } from './solving/cases.js';
import { solveByDiagrams } from './solving/diagrams.js';
import { repaired } from './solving/repair.js';
import type { Conditions, Conjunct } from './terms/conditions.js';
import { Formulas } from './terms/formulas.js';
import { Evaluation } from './terms/substitution.js';
import { Terms } from './terms/terms.js';
import { type Assignment, type Formula, soleUnknown, type Unknown, unknownsOf } from './terms/types.js';

/** The kernel of the diagrams polls once in so many steps. */
const STEPS_PER_POLL = 1 << 15;
/** The searches recurse, and give way to the diagrams below this depth. */
const MOST_DEPTH = 250;
const TOO_HARD = new Error('the question is not easy');
const GIVING_UP = new Error('the search has had its turn');

/**
 * Decides conditions exactly. Linear arithmetic is quick on sums and comparisons of any width, and diagrams on
 * operations on bits. The two take turns of doubling length.
 */
export class Prover {
  readonly terms: Terms;
  readonly formulas: Formulas;
  /** By the ids of the conjuncts; `false` if they have no solution. */
  private readonly solutions = new Map<string, Assignment | false>();

  /** The value that each unknown had last. One question is much like the one before. */
  private readonly latest = new Map<Unknown, bigint>();

  private isHasty = false;

  constructor(readonly meter: Meter) {
    this.terms = new Terms(meter);
    this.formulas = new Formulas(this.terms);
  }

  /** Can the formula hold under conditions that can be met? */
  admits(conditions: Conditions, given: Formula): boolean {
    const formula = conditions.simplified(given);
    if (typeof formula === 'boolean') return formula;
    const slice = conditions.slice(new Set(unknownsOf(formula)));
    const isAlone = (conjunct: Conjunct) => conjunct.kind === 'in' && soleUnknown(conjunct.form) !== undefined;
    if (isAlone(formula) && slice.every(isAlone)) return true;
    const conjuncts = [...slice, ...(formula.kind === 'and' ? formula.operands : [formula])];
    const solution = repaired(conjuncts, this.latest, (work) => this.meter.spend(work)) ?? this.solve(conjuncts);
    for (const [unknown, value] of solution ?? []) this.latest.set(unknown, value);
    return solution !== undefined;
  }

  /** Asks questions for which each method gets only its first turn. Undefined if that is not enough for one of them. */
  ifEasy<T>(ask: () => T): { answer: T } | undefined {
    this.isHasty = true;
    try {
      return { answer: ask() };
    } catch (error) {
      if (error === TOO_HARD) return undefined;
      throw error;
    } finally {
      this.isHasty = false;
    }
  }

  /** Values under which the conditions hold, or undefined. */
  solutionOf(conditions: Conditions): Evaluation | undefined {
    const values = new Map<Unknown, bigint>();
    const settled = new Set<Unknown>();
    for (const conjunct of conditions.conjuncts()) {
      const [first] = unknownsOf(conjunct);
      if (settled.has(first)) continue;
      const related = new Set([first]);
      const solution = this.solve(conditions.slice(related));
      if (!solution) return undefined;
      for (const unknown of related) settled.add(unknown);
      for (const [unknown, value] of solution) values.set(unknown, value);
    }
    return new Evaluation(values);
  }

  private solve(conjuncts: Conjunct[]): Assignment | undefined {
    this.meter.spend(PRICES.findTerm + conjuncts.length);
    const key = conjuncts
      .sort((a, b) => a.id - b.id)
      .map(({ id }) => id)
      .join();
    return cached(this.solutions, key, () => this.checked(conjuncts, this.race(conjuncts)) ?? false) || undefined;
  }

  private race(conjuncts: readonly Conjunct[]): Assignment | undefined {
    for (let work = TURNS.firstProof; ; work *= 2) {
      const outcome = this.searchCases(conjuncts, work) ?? this.buildDiagrams(conjuncts, work);
      if (outcome) return outcome.solution;
      if (this.isHasty) throw TOO_HARD;
    }
  }

  private searchCases(conjuncts: readonly Conjunct[], work: number) {
    const { meter } = this;
    const end = meter.work + work;
    const search = new CaseSearch(this.formulas, {
      spend(operations) {
        meter.spend(Math.ceil(PRICES.pivotEntry * operations));
        if (meter.work > end) throw GIVING_UP;
      },
      descend(depth) {
        meter.spend(PRICES.takeCase);
        if (depth > MOST_DEPTH) throw GIVING_UP;
      },
    });
    try {
      return { solution: search.solve(conjuncts) };
    } catch (error) {
      if (error === GIVING_UP) return undefined;
      throw error;
    }
  }

  private buildDiagrams(conjuncts: readonly Conjunct[], work: number) {
    const bdd = new BddManager({ poll: () => this.meter.spend(STEPS_PER_POLL) });
    const outcome = bdd.withStepBudget(work, () => ({ solution: solveByDiagrams(conjuncts, bdd) }));
    this.meter.spend(bdd.steps % STEPS_PER_POLL);
    return outcome;
  }

  private checked(conjuncts: readonly Conjunct[], solution: Assignment | undefined): Assignment | undefined {
    const evaluation = solution && new Evaluation(solution);
    if (!evaluation || conjuncts.every((conjunct) => evaluation.holds(conjunct))) return solution;
    throw new InternalError('the prover has found values that are no solution');
  }
}
