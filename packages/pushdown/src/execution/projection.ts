import {
  addTo,
  Conditions,
  type Conjunct,
  type Formula,
  type Formulas,
  floorOf,
  hull,
  type Intervals,
  Substitution,
  type Summands,
  scaled,
  soleUnknown,
  type Term,
  type Terms,
  type Unknown,
  union,
  unknownsOf,
} from '@moped/prover';
import { cached, PRICES, type Variable } from '@moped/system';
import type { Description } from './facts.js';
import { rangeOf, type Values } from './state.js';

const NO_CONJUNCTS: readonly Conjunct[] = [];

/**
 * Describes the values that some terms can have together, so that equal sets mostly get equal descriptions. Unknowns are
 * numbered in order of appearance and take their bounds as their ranges, and conditions on other unknowns are dropped.
 */
export class Projection {
  /** The unknowns that are more than a value of their own: they stand in a link, or in a larger term. */
  readonly entangled = new Set<Unknown>();
  /** In how many values each unknown stands. */
  private readonly uses = new Map<Unknown, number>();
  private readonly links: Formula[];

  /** `unknownCount` is the first index that is free for a new unknown. */
  static of(formulas: Formulas, values: Values, conditions: Conditions, unknownCount: number): Projection {
    let projection = new Projection(formulas, values, conditions, unknownCount);
    for (let simpler = projection.simplified(); simpler; simpler = projection.simplified()) projection = simpler;
    return projection;
  }

  private constructor(
    private readonly formulas: Formulas,
    readonly values: Values,
    readonly conditions: Conditions,
    readonly unknownCount: number,
  ) {
    const { uses, entangled } = this;
    const isOpen = (unknown: Unknown) => {
      const { low, high } = hull(conditions.domainOf(unknown));
      return low !== high;
    };
    for (const value of values) {
      if (!value?.form) continue;
      const unknowns = unknownsOf(value);
      for (const unknown of unknowns) uses.set(unknown, (uses.get(unknown) ?? 0) + 1);
      if (!soleUnknown(value.form)) for (const unknown of unknowns) entangled.add(unknown);
    }
    formulas.terms.meter.spend(PRICES.renameUnknown * uses.size);
    const links = uses.size === 0 ? [] : conditions.linksOf(new Set([...uses.keys()].filter(isOpen)), isOpen);
    this.links = links.length === 0 ? links : this.withoutLoneUnknowns(links);
    for (const link of this.links)
      if (typeof link !== 'boolean') for (const unknown of unknownsOf(link)) entangled.add(unknown);
  }

  /**
   * The same set with one unknown fewer or simpler, if there is a way: an equation is solved for it, or it matters only
   * modulo some number and keeps one period of its values.
   */
  private simplified(): Projection | undefined {
    const { formulas, conditions, values, links, entangled } = this;
    const { terms } = formulas;
    const replacing = (unknown: Unknown, term: Term, demand: Formula) => {
      const substitution = new Substitution(formulas, (atom) => (atom === unknown ? term : undefined));
      const simpler = new Conditions(formulas);
      for (const other of new Set([...this.uses.keys(), ...entangled]))
        if (other !== unknown) simpler.assume(formulas.within(terms.of(other), conditions.domainOf(other)));
      for (const formula of [demand, ...links.map((link) => substitution.formula(link))]) simpler.assume(formula);
      return new Projection(
        formulas,
        values.map((value) => value && substitution.term(value)),
        simpler,
        this.unknownCount + 1,
      );
    };
    for (const link of links) {
      const solved = solvedFor(link, terms);
      if (solved)
        return replacing(
          solved.unknown,
          solved.term,
          formulas.within(solved.term, conditions.domainOf(solved.unknown)),
        );
    }
    for (const atom of entangled.size === 0
      ? []
      : values.flatMap((value) => (value?.depth === 1 && value.form?.atoms) || [])) {
      const unknown = atom.kind === 'floor' && atom.dividend.scale === 1n && soleUnknown(atom.dividend.form);
      if (!unknown) continue;
      const { divisor, dividend } = atom;
      const [{ low, high }, ...others] = conditions.domainOf(unknown);
      if (others.length > 0 || high - low + 1n < divisor) continue;
      const shift = new Substitution(formulas, (each) =>
        each === unknown ? terms.affine(terms.of(unknown), 1n, divisor) : undefined,
      );
      if (
        values.some((value) => value && shift.term(value) !== value) ||
        links.some((link) => shift.formula(link) !== link)
      )
        continue;
      const first = -floorOf(-low - dividend.offset, divisor) * divisor - dividend.offset;
      return replacing(
        unknown,
        terms.of(terms.unknown(this.unknownCount, { low: first, high: first + divisor - 1n })),
        true,
      );
    }
    return undefined;
  }

  /** Given the variables, a value that is arbitrary for its variable is left undefined. */
  describe(variables?: readonly Variable[]): Description {
    const { formulas, conditions, uses, entangled } = this;
    const { terms } = formulas;
    if (uses.size === 0) return { values: this.values, conjuncts: NO_CONJUNCTS, unknownCount: 0 };
    const renamed = new Map<Unknown, Term>();
    const demands: Formula[] = [];
    let unknownCount = 0;
    const fresh = (domain: Intervals) => {
      const range = hull(domain);
      if (range.low === range.high) return terms.constant(range.low);
      const term = terms.of(terms.unknown(unknownCount++, range));
      if (domain.length > 1) demands.push(formulas.within(term, domain));
      return term;
    };
    const renaming = new Substitution(formulas, (atom) =>
      atom.kind === 'unknown' ? cached(renamed, atom, () => fresh(conditions.domainOf(atom))) : undefined,
    );
    // A value `u + 1` becomes an unknown of its own, so that it does not matter how it was reached.
    const values = this.values.map((value, at) => {
      if (!value?.form) return value;
      const unknown = soleUnknown(value.form);
      if (!unknown || renamed.has(unknown) || (value.scale !== 1n && value.scale !== -1n)) return value;
      const { scale, offset } = value;
      const own = conditions.domainOf(unknown);
      const domain = scale === 1n && offset === 0n ? own : union(own.map((range) => scaled(range, scale, offset)));
      const full = variables && rangeOf(variables[at]);
      const isArbitrary = domain[0].low === full?.low && domain[0].high === full.high;
      if (isArbitrary && uses.get(unknown) === 1 && !entangled.has(unknown)) return undefined;
      renamed.set(unknown, terms.affine(fresh(domain), scale, -scale * offset));
      return value;
    });
    for (let at = 0; at < values.length; at++) if (values[at]?.form) values[at] = renaming.term(values[at] as Term);
    for (const link of this.links) demands.push(renaming.formula(link));
    const all = formulas.junction('and', demands);
    const conjuncts = typeof all === 'boolean' ? NO_CONJUNCTS : all.kind === 'and' ? all.operands : [all];
    return { values, conjuncts, unknownCount };
  }

  /** An unknown that no value has, and that stands in only one sum, merely widens the set that the rest must be in. */
  private withoutLoneUnknowns(given: readonly Formula[]): Formula[] {
    const { formulas, conditions, uses } = this;
    const counts = new Map(uses);
    const links = given.filter((link) => typeof link !== 'boolean');
    for (const link of links)
      for (const unknown of unknownsOf(link)) counts.set(unknown, (counts.get(unknown) ?? 0) + 1);
    return links.map((link) => {
      if (link.kind !== 'in' || link.depth > 0) return link;
      const { form } = link;
      const rest: Summands = new Map();
      addTo(rest, formulas.terms.ofForm(form, 1n, 0n), 1n);
      let { set } = link;
      for (const [at, unknown] of (form.atoms as Unknown[]).entries()) {
        const factor = form.factors[at];
        if (uses.has(unknown) || counts.get(unknown) !== 1 || (factor !== 1n && factor !== -1n)) continue;
        const shifts = conditions.domainOf(unknown).map((range) => scaled(range, -factor, 0n));
        set = union(
          set.flatMap((own) => shifts.map(({ low, high }) => ({ low: own.low + low, high: own.high + high }))),
        );
        rest.delete(unknown);
      }
      return set === link.set ? link : formulas.within(formulas.terms.linear(rest, 0n), set);
    });
  }
}

/** If the formula is a linear equation in which an unknown has the factor 1 or -1, the last such one and its value. */
function solvedFor(formula: Formula, terms: Terms): { unknown: Unknown; term: Term } | undefined {
  if (typeof formula === 'boolean' || formula.kind !== 'in' || formula.depth > 0) return undefined;
  const { form, set } = formula;
  const at = form.factors.findLastIndex((factor) => factor === 1n || factor === -1n);
  if (at < 0 || set.length > 1 || set[0].low !== set[0].high) return undefined;
  const unknown = form.atoms[at] as Unknown;
  return { unknown, term: terms.sum(terms.of(unknown), terms.ofForm(form, 1n, -set[0].low), -form.factors[at]) };
}
