import { calculate } from '@moped/system';
import { Calculator } from './calculator.js';
import type { Formulas } from './formulas.js';
import { floorOf, nearestToZero } from './integers.js';
import { contains } from './intervals.js';
import { addTo, type Summands } from './terms.js';
import type { Assignment, Atom, Form, Formula, Part, Term } from './types.js';

/**
 * Puts terms in place of some atoms, and simplifies. The result means the same wherever each of those terms is within
 * its atom's range.
 */
export class Substitution {
  private readonly done = new Map<Part, Term | Formula>();

  constructor(
    private readonly formulas: Formulas,
    private readonly replacementOf: (atom: Atom) => Term | undefined,
  ) {}

  term(term: Term): Term {
    return term.form ? this.formulas.terms.affine(this.form(term.form), term.scale, term.offset) : term;
  }

  formula(formula: Formula): Formula {
    if (typeof formula === 'boolean') return formula;
    const { formulas, done } = this;
    let result = done.get(formula) as Formula | undefined;
    if (result !== undefined) return result;
    if (formula.kind === 'in') result = formulas.within(this.form(formula.form), formula.set);
    else {
      const operands = formula.operands.map((operand) => this.formula(operand));
      result = formulas.junction(formula.kind, operands);
    }
    done.set(formula, result);
    return result;
  }

  private form(form: Form): Term {
    const { atoms, factors } = form;
    if (atoms.length === 1) return this.atom(atoms[0]);
    let result = this.done.get(form) as Term | undefined;
    if (result) return result;
    const summands: Summands = new Map();
    const offset = atoms.reduce((sum, atom, at) => sum + addTo(summands, this.atom(atom), factors[at]), 0n);
    result = this.formulas.terms.linear(summands, offset);
    this.done.set(form, result);
    return result;
  }

  private atom(atom: Atom): Term {
    let result = this.done.get(atom) as Term | undefined;
    if (result) return result;
    result = this.replacementOf(atom) ?? this.rebuilt(atom);
    this.done.set(atom, result);
    return result;
  }

  private rebuilt(atom: Atom): Term {
    const { formulas } = this;
    switch (atom.kind) {
      case 'unknown':
        return formulas.terms.of(atom);
      case 'floor':
        return formulas.terms.floor(this.term(atom.dividend), atom.divisor);
      case 'operation':
        return new Calculator(formulas).apply(atom.operator, this.term(atom.left), this.term(atom.right));
      case 'conditional': {
        const condition = this.formula(atom.condition);
        if (typeof condition === 'boolean') return this.term(condition ? atom.whenTrue : atom.whenFalse);
        return formulas.conditional(condition, this.term(atom.whenTrue), this.term(atom.whenFalse));
      }
    }
  }
}

/** The values of terms under an assignment. An unknown that it leaves out has its value nearest to 0. */
export class Evaluation {
  private readonly values = new Map<Atom, bigint>();
  private readonly truths = new Map<Formula, boolean>();

  constructor(private readonly assignment: Assignment) {}

  term({ form, scale, offset }: Term): bigint {
    return form ? scale * this.form(form) + offset : offset;
  }

  holds(formula: Formula): boolean {
    if (typeof formula === 'boolean') return formula;
    if (formula.kind === 'in') return contains(formula.set, this.form(formula.form));
    let truth = this.truths.get(formula);
    if (truth === undefined) {
      truth = formula.operands[formula.kind === 'and' ? 'every' : 'some']((operand) => this.holds(operand));
      this.truths.set(formula, truth);
    }
    return truth;
  }

  form({ atoms, factors }: Form): bigint {
    return atoms.reduce((sum, atom, at) => sum + factors[at] * this.atom(atom), 0n);
  }

  atom(atom: Atom): bigint {
    if (atom.kind === 'unknown') return this.assignment.get(atom) ?? nearestToZero(atom.low, atom.high);
    let value = this.values.get(atom);
    if (value !== undefined) return value;
    if (atom.kind === 'floor') value = floorOf(this.term(atom.dividend), atom.divisor);
    else if (atom.kind === 'conditional')
      value = this.term(this.holds(atom.condition) ? atom.whenTrue : atom.whenFalse);
    else value = calculate(atom.operator, this.term(atom.left), this.term(atom.right)) ?? 0n;
    this.values.set(atom, value);
    return value;
  }
}
