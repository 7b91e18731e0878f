import type { Range } from '@moped/system';
import type { Bounds } from './calculator.js';
import type { Formulas } from './formulas.js';
import { floorOf, larger, smaller } from './integers.js';
import { hull, type Intervals, includes, intersection } from './intervals.js';
import { rangeOfSum, scaled } from './terms.js';
import {
  type Atom,
  type Form,
  type Formula,
  type Junction,
  type Membership,
  soleUnknown,
  type Term,
  type Unknown,
  unknownsOf,
} from './types.js';

export type Conjunct = Membership | Junction;

/**
 * A conjunction that grows, such as the condition of a path. It draws the conclusions that bounds allow, which is cheap
 * and mostly enough. `Prover` draws the others.
 */
export class Conditions implements Bounds {
  constructor(
    private readonly formulas: Formulas,
    /** The conditions on one unknown alone. */
    private readonly domains = new Map<Unknown, Membership>(),
    /** All others: one for each form, and the disjunctions. */
    private readonly links = new Map<Form | Junction, Conjunct>(),
  ) {}

  get size(): number {
    return this.domains.size + this.links.size;
  }

  copy(): Conditions {
    return new Conditions(this.formulas, new Map(this.domains), new Map(this.links));
  }

  conjuncts(): Conjunct[] {
    return [...this.domains.values(), ...this.links.values()];
  }

  /** Adds a condition. False if that plainly leaves no values, and then the object is of no more use. */
  assume(formula: Formula): boolean {
    if (typeof formula === 'boolean') return formula;
    if (formula.kind === 'and') return formula.operands.every((operand) => this.assume(this.simplified(operand)));
    if (formula.kind !== 'in') {
      this.links.set(formula, formula);
      return true;
    }
    const { form } = formula;
    const known = this.membershipOf(form);
    const both = known ? this.formulas.and(known, formula) : formula;
    if (typeof both === 'boolean' || both.kind !== 'in' || both.form !== form) return this.assume(both);
    const unknown = soleUnknown(form);
    if (unknown) this.domains.set(unknown, both);
    else this.links.set(form, both);
    return true;
  }

  /** The formula without the parts that the bounds decide. */
  simplified(formula: Formula, done?: Map<Formula, Formula>): Formula {
    if (typeof formula === 'boolean' || this.size === 0) return formula;
    if (formula.kind === 'in') {
      const values = this.valuesOf(formula.form);
      return intersection(formula.set, values).length > 0 && (includes(formula.set, values) || formula);
    }
    const known = done ?? new Map<Formula, Formula>();
    let result = known.get(formula);
    if (result !== undefined) return result;
    this.formulas.terms.meter.spend(formula.operands.length);
    const operands = formula.operands.map((operand) => this.simplified(operand, known));
    const isSame = operands.every((operand, at) => operand === formula.operands[at]);
    result = isSame ? formula : this.formulas.junction(formula.kind, operands);
    known.set(formula, result);
    return result;
  }

  rangeOf(term: Term): Range {
    if (!term.form || this.size === 0) return term;
    const values = this.valuesOf(term.form);
    return values.length > 0 ? scaled(hull(values), term.scale, term.offset) : term;
  }

  /** The values that the conditions on this unknown alone allow. */
  domainOf(unknown: Unknown): Intervals {
    return this.domains.get(unknown)?.set ?? [unknown];
  }

  /** The links that bear on some unknowns, directly or through each other. Their unknowns are added to the set, if
   * they are still open. */
  linksOf(unknowns: Set<Unknown>, isOpen?: (unknown: Unknown) => boolean): Conjunct[] {
    const found: Conjunct[] = [];
    let others = [...this.links.values()];
    for (let before = -1; before < found.length && others.length > 0; ) {
      before = found.length;
      this.formulas.terms.meter.spend(others.length);
      others = others.filter((link) => {
        const own = unknownsOf(link);
        if (!own.some((unknown) => unknowns.has(unknown))) return true;
        found.push(link);
        for (const unknown of own) if (!isOpen || isOpen(unknown)) unknowns.add(unknown);
        return false;
      });
    }
    return found;
  }

  /** Those links, and the domains of all their unknowns. */
  slice(unknowns: Set<Unknown>): Conjunct[] {
    const found = this.linksOf(unknowns);
    for (const unknown of unknowns) {
      const domain = this.domains.get(unknown);
      if (domain) found.push(domain);
    }
    return found;
  }

  private membershipOf(form: Form): Membership | undefined {
    const unknown = soleUnknown(form);
    return unknown ? this.domains.get(unknown) : (this.links.get(form) as Membership | undefined);
  }

  /** At least the values that the form can have. */
  private valuesOf(form: Form): Intervals {
    const own = this.membershipOf(form)?.set ?? [form];
    if (soleUnknown(form)) return own;
    this.formulas.terms.meter.spend(form.atoms.length);
    const ranges = form.atoms.map((atom) => this.rangeOfAtom(atom));
    return intersection(own, [rangeOfSum(ranges, form.factors)]);
  }

  private rangeOfAtom(atom: Atom): Range {
    if (atom.kind === 'unknown') return hull(this.domainOf(atom));
    if (atom.kind !== 'floor' || atom.depth > MOST_DEPTH) return atom;
    const { low, high } = this.rangeOf(atom.dividend);
    return {
      low: larger(atom.low, floorOf(low, atom.divisor)),
      high: smaller(atom.high, floorOf(high, atom.divisor)),
    };
  }
}

/** Bounds are followed through no more quotients than this, since nothing remembers those that are shared. */
const MOST_DEPTH = 3;
