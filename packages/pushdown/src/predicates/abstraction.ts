import {
  Conditions,
  type Evaluation,
  type Form,
  type Formula,
  type Membership,
  type Prover,
  type Substitution,
  soleUnknown,
  type Term,
  type Unknown,
} from '@moped/prover';
import { cached, hullOf, InternalError, PRICES, type Range } from '@moped/system';
import type { Abstraction, Context, Description, Fact, Ledger } from '../execution/facts.js';
import type { ProgramPoint } from '../execution/points.js';
import { Projection } from '../execution/projection.js';
import { type State, type Values, withUnknowns } from '../execution/state.js';
import { Guesses, pairsOf, type Template } from './guesses.js';
import type { Precision, Scale } from './precision.js';
import { instanceOf } from './vocabulary.js';

/** Sums and differences of all pairs are bounded among no more variables than this, and equations sought among these. */
const MOST_PAIRED = 8;
const MOST_RELATED = 32;
/** Each guess may take a sample of its own to be refuted. So past so many variables, none is made about an array. */
const MOST_WITH_ARRAYS = 256;
const FEW_VALUES = 16n;
const NEAR_ZERO = [-1n, 0n, 1n];

/** The states at a point and in a context that agree on all predicates. */
interface Cell {
  readonly cube: readonly Formula[];
  readonly guesses: Guesses;
  fact?: Fact;
  /** The guesses have been weakened, and the fact not yet. */
  isAhead: boolean;
}

/**
 * Predicate abstraction. States are told apart by the predicates of the precision. Within each combination of those,
 * further predicates are guessed, and are kept as long as they hold of all its states.
 */
export class PredicateAbstraction implements Abstraction {
  readonly forksBeforeJoin = 4;
  readonly skipsLoopHeads = false;
  private readonly cells = new Map<string, Cell>();
  private readonly byFact = new Map<Fact, Cell>();
  private readonly templates = new Map<ProgramPoint, { templates: Template[]; related: Term[] }>();

  constructor(
    private readonly prover: Prover,
    private readonly precision: Precision,
  ) {}

  get bytes(): number {
    return 4000 * this.cells.size;
  }

  /** Over the names of its point. Together they describe the fact. */
  predicatesOf(fact: Fact): Record<'cube' | 'guesses', Formula[]> {
    const { cube, guesses } = this.byFact.get(fact) as Cell;
    const telling: Formula[] = cube.filter((predicate) => predicate !== true);
    return { cube: telling, guesses: [...new Set(guesses.all())].filter((guess) => !telling.includes(guess)) };
  }

  /** `x = c`, for each variable that takes part in calculations and has only a few values, and each of those. */
  *fewValues(): Iterable<Membership> {
    const { formulas, terms } = this.prover;
    const ranges = new Map<Unknown, Range>();
    for (const { point, version } of this.byFact.keys())
      for (const [at, name] of this.precision.vocabulary.unknownsAt(point).entries()) {
        const value = version.values[at] as Term;
        if (this.precision.numeric.has(point.variables[at])) ranges.set(name, hullOf(value, ranges.get(name) ?? value));
      }
    for (const [name, { low, high }] of ranges)
      for (let value = low; high - low < FEW_VALUES && value < high; value++)
        yield formulas.equals(terms.of(name), value) as Membership;
  }

  cover(point: ProgramPoint, context: Context | undefined, given: Values, state: State, ledger: Ledger): Fact[] {
    const { prover, precision } = this;
    const { terms, formulas } = prover;
    prover.meter.spend(PRICES.storeFact + given.length);
    const values = withUnknowns(given, point.variables, state, terms);
    const instance = instanceOf(formulas, precision.vocabulary.unknownsAt(point), values);
    return this.cubes(precision.scalesAt(point), instance, state.conditions).map(({ cube, conditions }) => {
      const cell = cached(
        this.cells,
        `${point.id} ${context?.id} ${cube.map((each) => typeof each === 'object' && each.id)}`,
        () => {
          const { templates, related } = this.templatesAt(point);
          const solution = prover.solutionOf(conditions);
          if (!solution) throw new InternalError('a state has no values');
          return {
            cube,
            guesses: new Guesses(formulas, templates, related, samplerOf(solution, instance)),
            isAhead: true,
          };
        },
      );
      this.weaken(cell, instance, conditions);
      if (cell.isAhead) {
        const description = this.describe(point, [...cell.cube, ...cell.guesses.all()]);
        if (cell.fact) ledger.weaken(cell.fact, description);
        cell.fact ??= ledger.add(point, context, description);
        this.byFact.set(cell.fact, cell);
        cell.isAhead = false;
      }
      return cell.fact as Fact;
    });
  }

  /** Each combination of predicates that can hold, with the conditions under which it does. */
  private cubes(scales: readonly Scale[], instance: Substitution, whole: Conditions) {
    const { prover } = this;
    const { terms, formulas } = prover;
    let parts = [{ cube: [] as Formula[], conditions: whole }];
    for (const { form, cuts } of scales) {
      const value = instance.term(terms.ofForm(form, 1n, 0n));
      parts = parts.flatMap(({ cube, conditions }) => {
        const { low, high } = conditions.rangeOf(value);
        const found = [];
        for (let at = cuts.findLastIndex((cut) => cut <= low); at < cuts.length && (at < 0 || cuts[at] <= high); at++) {
          const interval = [{ low: cuts[at] ?? form.low, high: at + 1 < cuts.length ? cuts[at + 1] - 1n : form.high }];
          const formula = conditions.simplified(formulas.within(value, interval));
          if (!prover.admits(conditions, formula)) continue;
          const narrowed = formula === true ? conditions : conditions.copy();
          narrowed.assume(formula);
          found.push({ cube: [...cube, formulas.member(form, interval)], conditions: narrowed });
        }
        return found;
      });
    }
    return parts;
  }

  /** Adds samples until the guesses hold of all the states. One that is hard to check is not worth it, and is dropped. */
  private weaken(cell: Cell, instance: Substitution, conditions: Conditions): void {
    const { prover, precision } = this;
    const { terms, formulas } = prover;
    const proven = new Set<Formula>();
    const estimate = (form: Form) => soleUnknown(form) && conditions.rangeOf(instance.term(terms.ofForm(form, 1n, 0n)));
    const counterexampleTo = (guess: Formula) => {
      const broken = formulas.not(instance.formula(guess));
      if (!prover.admits(conditions, broken)) return undefined;
      const breaking = conditions.copy();
      breaking.assume(broken);
      return prover.solutionOf(breaking);
    };
    const stands = (guess: Formula) => {
      const outcome = proven.has(guess) ? { answer: undefined } : prover.ifEasy(() => counterexampleTo(guess));
      if (outcome && !outcome.answer) return proven.add(guess);
      cell.isAhead = true;
      if (outcome?.answer) cell.guesses.include(samplerOf(outcome.answer, instance), estimate, 2 ** precision.round);
      else cell.guesses.drop(guess, estimate);
      return false;
    };
    while (!cell.guesses.all().every(stands));
  }

  private describe(point: ProgramPoint, predicates: readonly Formula[]): Description {
    const { formulas } = this.prover;
    const conditions = new Conditions(formulas);
    for (const predicate of predicates) conditions.assume(predicate);
    return Projection.of(formulas, this.precision.vocabulary.termsAt(point), conditions, 0).describe();
  }

  private templatesAt(point: ProgramPoint) {
    return cached(this.templates, point, () => {
      const { precision } = this;
      const { terms } = this.prover;
      const names = precision.vocabulary.unknownsAt(point);
      const numeric = names.filter((_, at) => precision.numeric.has(point.variables[at])).map((name) => terms.of(name));
      const sums = new Set(precision.scalesAt(point).flatMap(({ form }) => (soleUnknown(form) ? [] : [form])));
      for (const form of numeric.length <= MOST_PAIRED ? pairsOf(numeric, terms) : []) sums.add(form);
      const ofName = (name: Unknown) => ({
        form: terms.of(name).form as Form,
        thresholds: precision.thresholdsOf(name),
      });
      const bounded = names.filter((_, at) => names.length <= MOST_WITH_ARRAYS || !point.variables[at].array);
      return { templates: [...bounded.map(ofName), ...Array.from(sums, ofSum)], related: numeric.slice(-MOST_RELATED) };
    });
  }
}

/** A sum often stays within the range of its variables: that is why a calculation does not overflow. */
function ofSum(form: Form): Template {
  const { low, high } = form.atoms[0];
  return { form, thresholds: [...(low < -1n ? [low] : []), ...NEAR_ZERO, ...(high > 1n ? [high] : [])] };
}

function samplerOf(solution: Evaluation, instance: Substitution) {
  return (term: Term) => solution.term(instance.term(term));
}
