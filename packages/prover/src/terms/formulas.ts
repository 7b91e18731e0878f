import { type ComparisonOperator, hullOf } from '@moped/system';
import { between, complement, contains, hull, type Intervals, includes, intersection, union } from './intervals.js';
import { scaled, type Terms, unscaled } from './terms.js';
import type { Conditional, Floor, Form, Formula, Junction, Membership, Term } from './types.js';

/** A condition on a remainder becomes one on its dividend, if that goes round the divisor no more often than this. */
const MOST_ROUNDS = 3n;

/** Makes formulas in normal form, each only once. */
export class Formulas {
  private readonly negations = new Map<Formula, Formula>();

  constructor(readonly terms: Terms) {}

  compare(operator: ComparisonOperator, left: Term, right: Term): Formula {
    if (!left.form && !right.form) return holds(operator, left.offset, right.offset);
    const [term, bound] = right.form ? [this.terms.difference(left, right), 0n] : [left, right.offset];
    switch (operator) {
      case '<':
        return this.within(term, between(term.low, bound - 1n));
      case '<=':
        return this.within(term, between(term.low, bound));
      case '=':
        return this.equals(term, bound);
      case '!=':
        return this.not(this.equals(term, bound));
      case '>=':
        return this.within(term, between(bound, term.high));
      case '>':
        return this.within(term, between(bound + 1n, term.high));
    }
  }

  equals(term: Term, value: bigint): Formula {
    return term.form ? this.within(term, between(value, value)) : term.offset === value;
  }

  within({ form, scale, offset }: Term, set: Intervals): Formula {
    if (!form) return contains(set, offset);
    if (scale === 1n && offset === 0n) return this.member(form, set);
    const ranges = set.map((range) => unscaled(range, scale, offset)).filter(({ low, high }) => low <= high);
    return this.member(form, ranges.length > 1 ? union(ranges) : ranges);
  }

  member(form: Form, given: Intervals): Formula {
    if (includes(given, [form])) return true;
    const set = intersection(given, [form]);
    if (set.length === 0) return false;
    let key = `m${form.id}`;
    for (const { low, high } of set) key += ` ${low} ${high}`;
    return this.terms.intern(
      key,
      (id): Formula => this.simpler(form, set) ?? { kind: 'in', id, depth: form.depth, form, set },
    );
  }

  not(formula: Formula): Formula {
    if (typeof formula === 'boolean') return !formula;
    let negation = this.negations.get(formula);
    if (negation === undefined) {
      negation =
        formula.kind === 'in'
          ? this.member(formula.form, complement(formula.set, formula.form))
          : this.junction(
              formula.kind === 'and' ? 'or' : 'and',
              formula.operands.map((operand) => this.not(operand)),
            );
      this.negations.set(formula, negation);
    }
    return negation;
  }

  and(a: Formula, b: Formula): Formula {
    return a === true || b === false ? b : b === true || a === false ? a : this.junction('and', [a, b]);
  }

  or(a: Formula, b: Formula): Formula {
    return a === false || b === true ? b : b === false || a === true ? a : this.junction('or', [a, b]);
  }

  /** `condition ? whenTrue : whenFalse` */
  either(condition: Formula, whenTrue: Formula, whenFalse: Formula): Formula {
    if (whenTrue === whenFalse) return whenTrue;
    return this.or(this.and(condition, whenTrue), this.and(this.not(condition), whenFalse));
  }

  /** Operands that speak of one form become one. */
  junction(kind: Junction['kind'], given: readonly Formula[]): Formula {
    const neutral = kind === 'and';
    const operands = new Map<Form | Junction, Membership | Junction>();
    const pending = [...given];
    for (let operand = pending.pop(); operand !== undefined; operand = pending.pop()) {
      if (typeof operand === 'boolean') {
        if (operand !== neutral) return operand;
      } else if (operand.kind === kind) for (const inner of operand.operands) pending.push(inner);
      else if (operand.kind !== 'in') operands.set(operand, operand);
      else {
        const { form, set } = operand;
        const known = operands.get(form) as Membership | undefined;
        if (!known) operands.set(form, operand);
        else {
          operands.delete(form);
          pending.push(this.member(form, neutral ? intersection(known.set, set) : union([...known.set, ...set])));
        }
      }
    }
    const sorted = [...operands.values()].sort((a, b) => a.id - b.id);
    if (sorted.length < 2) return sorted[0] ?? neutral;
    return this.terms.intern(`${kind}${sorted.map(({ id }) => id)}`, (id): Junction => {
      const depth = sorted.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0) + 1;
      return { kind, id, depth, operands: sorted };
    });
  }

  /** The term `condition ? whenTrue : whenFalse`. */
  conditional(condition: Formula, whenTrue: Term, whenFalse: Term): Term {
    if (typeof condition === 'boolean' || whenTrue === whenFalse) return condition ? whenTrue : whenFalse;
    if (agreesWhere(condition, whenFalse, whenTrue)) return whenFalse;
    if (agreesWhere(this.not(condition), whenTrue, whenFalse)) return whenTrue;
    const atom = this.terms.intern(`c${condition.id} ${whenTrue.id} ${whenFalse.id}`, (id): Conditional => {
      const depth = Math.max(condition.depth, whenTrue.depth, whenFalse.depth) + 1;
      return { kind: 'conditional', id, depth, ...hullOf(whenTrue, whenFalse), condition, whenTrue, whenFalse };
    });
    return this.terms.of(atom);
  }

  /** 1 where it holds, and 0 elsewhere. */
  indicator(formula: Formula): Term {
    const { terms } = this;
    if (typeof formula !== 'boolean' && formula.kind === 'in' && formula.form.high - formula.form.low === 1n) {
      const { form, set } = formula;
      return set[0].low > form.low ? terms.ofForm(form, 1n, -form.low) : terms.ofForm(form, -1n, form.high);
    }
    return this.conditional(formula, terms.one, terms.zero);
  }

  /** The same condition on what lies inside the form, if there is one. */
  private simpler(form: Form, set: Intervals): Formula | undefined {
    const quotient = this.terms.quotientBehind(form);
    if (quotient && quotient.high - quotient.low < MOST_ROUNDS) return this.ofRemainder(set, quotient);
    if (form.atoms.length > 1) return undefined;
    const [atom] = form.atoms;
    if (atom.kind === 'floor') {
      const { dividend, divisor } = atom;
      const dividends = set.map(({ low, high }) => ({ low: low * divisor, high: (high + 1n) * divisor - 1n }));
      return this.within(dividend, dividends);
    }
    if (atom.kind !== 'conditional') return undefined;
    return this.either(atom.condition, this.within(atom.whenTrue, set), this.within(atom.whenFalse, set));
  }

  private ofRemainder(set: Intervals, quotient: Floor): Formula {
    const { dividend, divisor } = quotient;
    const { scale, offset } = this.terms.sum(dividend, this.terms.of(quotient), -divisor);
    const remainders = intersection(union(set.map((range) => scaled(range, scale, offset))), between(0n, divisor - 1n));
    const dividends = [];
    for (let round = quotient.low; round <= quotient.high; round++)
      for (const range of remainders) dividends.push(scaled(range, 1n, round * divisor));
    return this.within(dividend, union(dividends));
  }
}

export function holds(operator: ComparisonOperator, left: bigint, right: bigint): boolean {
  switch (operator) {
    case '<':
      return left < right;
    case '<=':
      return left <= right;
    case '=':
      return left === right;
    case '!=':
      return left !== right;
    case '>=':
      return left >= right;
    case '>':
      return left > right;
  }
}

/** Does the condition say no more than that a term has a constant's value, as in `x = 5 ? 5 : x`? */
function agreesWhere(condition: Formula, term: Term, constant: Term): boolean {
  if (typeof condition === 'boolean' || condition.kind !== 'in' || condition.form !== term.form || constant.form)
    return false;
  const { low, high } = hull(condition.set);
  return low === high && term.scale * low + term.offset === constant.offset;
}
