import { Calculator } from '../terms/calculator.js';
import { Conditions, type Conjunct } from '../terms/conditions.js';
import type { Formulas } from '../terms/formulas.js';
import { between, contains, hull } from '../terms/intervals.js';
import { Evaluation, Substitution } from '../terms/substitution.js';
import type {
  Assignment,
  Atom,
  Conditional,
  Form,
  Formula,
  Membership,
  Operation,
  Term,
  Unknown,
} from '../terms/types.js';
import { type Effort, solveOverIntegers } from './linear.js';
import { repaired } from './repair.js';
import type { Row } from './simplex.js';

/**
 * Decides a conjunction by linear arithmetic. It first leaves out all that is not convex: holes in sets, disjunctions,
 * and the meaning of conditionals and of operations. Where the solution breaks one of those, it goes into cases.
 */
export class CaseSearch {
  constructor(
    private readonly formulas: Formulas,
    private readonly effort: Effort,
  ) {}

  solve(given: readonly Formula[], depth = 0): Assignment | undefined {
    this.effort.descend(depth);
    const conjuncts = this.propagated(given);
    if (!conjuncts) return undefined;
    const memberships = conjuncts.filter((conjunct) => conjunct.kind === 'in');
    const relaxed = this.solveRelaxed(memberships);
    if (!relaxed) return undefined;
    const assignment = new Map([...relaxed].filter((entry): entry is [Unknown, bigint] => entry[0].kind === 'unknown'));
    const evaluation = new Evaluation(assignment);
    const broken = conjuncts.filter((conjunct) => !evaluation.holds(conjunct));
    const solution = broken.length === 0 ? assignment : repaired(conjuncts, assignment, this.effort.spend);
    if (solution) return solution;
    for (const formulas of this.casesOf(conjuncts, broken, relaxed, evaluation)) {
      const inCase = this.solve(formulas, depth + 1);
      if (inCase) return inCase;
    }
    return undefined;
  }

  /** Without the operands of disjunctions that bounds rule out. Undefined if that shows a contradiction. */
  private propagated(given: readonly Formula[]): Conjunct[] | undefined {
    const conditions = new Conditions(this.formulas);
    const disjunctions = new Set<Formula>();
    const add = (formula: Formula): boolean => {
      if (typeof formula === 'boolean' || formula.kind === 'in') return conditions.assume(formula);
      return formula.kind === 'and' ? formula.operands.every(add) : disjunctions.add(formula).size > 0;
    };
    if (!given.every(add)) return undefined;
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const disjunction of [...disjunctions]) {
        const simpler = conditions.simplified(disjunction);
        if (simpler === disjunction) continue;
        disjunctions.delete(disjunction);
        if (!add(simpler)) return undefined;
        hasChanged ||= simpler !== true;
      }
    }
    return [...conditions.conjuncts(), ...(disjunctions as Set<Conjunct>)];
  }

  private solveRelaxed(memberships: readonly Membership[]): Map<Atom, bigint> | undefined {
    const { terms } = this.formulas;
    const ranges = new Map(memberships.map(({ form, set }) => [form, hull(set)]));
    const atoms = new Set<Atom>();
    const rowsOfFloors: { dividend: Term; atom: Atom; divisor: bigint }[] = [];
    for (const form of ranges.keys()) for (const atom of form.atoms) atoms.add(atom);
    for (const atom of atoms) {
      if (atom.kind !== 'floor') continue;
      rowsOfFloors.push({ ...atom, atom });
      for (const inner of atom.dividend.form?.atoms ?? []) atoms.add(inner);
    }
    const columns = new Map([...atoms].map((atom, column) => [atom, column]));
    const factorsOf = (form: Pick<Form, 'atoms' | 'factors'> | undefined, scale: bigint) => {
      const factors = new Array<bigint>(atoms.size).fill(0n);
      for (const [at, atom] of form?.atoms.entries() ?? [])
        factors[columns.get(atom) as number] = scale * (form as Form).factors[at];
      return factors;
    };
    terms.meter.spend(atoms.size);
    this.effort.spend(atoms.size * (atoms.size + ranges.size));
    const rows: Row[] = [];
    for (const atom of atoms)
      rows.push({ factors: factorsOf({ atoms: [atom], factors: [1n] }, 1n), low: atom.low, high: atom.high });
    for (const [form, { low, high }] of ranges) rows.push({ factors: factorsOf(form, 1n), low, high });
    for (const { dividend, atom, divisor } of rowsOfFloors) {
      const factors = factorsOf(dividend.form, dividend.scale);
      factors[columns.get(atom) as number] = -divisor;
      rows.push({ factors, low: -dividend.offset, high: divisor - 1n - dividend.offset });
    }
    const values = solveOverIntegers(rows, atoms.size, this.effort);
    return values && new Map([...atoms].map((atom, column) => [atom, values[column]]));
  }

  /** Conjunctions that together have the same solutions. */
  private *casesOf(
    conjuncts: readonly Conjunct[],
    broken: readonly Conjunct[],
    relaxed: ReadonlyMap<Atom, bigint>,
    evaluation: Evaluation,
  ): Iterable<Formula[]> {
    const { formulas } = this;
    for (const conjunct of broken) {
      if (conjunct.kind !== 'in') continue;
      const { form, set } = conjunct;
      const value = form.atoms.reduce((sum, atom, at) => sum + form.factors[at] * (relaxed.get(atom) as bigint), 0n);
      if (contains(set, value)) continue;
      yield [...conjuncts, formulas.member(form, between(value + 1n, form.high))];
      yield [...conjuncts, formulas.member(form, between(form.low, value - 1n))];
      return;
    }
    const disjunctions = broken.filter((conjunct) => conjunct.kind !== 'in');
    if (disjunctions.length > 0) {
      const shortest = disjunctions.reduce((best, each) => (each.operands.length < best.operands.length ? each : best));
      const others: Formula[] = conjuncts.filter((conjunct) => conjunct !== shortest);
      for (const operand of shortest.operands) {
        yield [...others, operand];
        if (operand.kind === 'in') others.push(formulas.not(operand));
      }
      return;
    }
    const wrong = [...relaxed.keys()].filter(
      (atom) => atom.kind !== 'floor' && relaxed.get(atom) !== evaluation.atom(atom),
    );
    const innermost = wrong.reduce((best, atom) => (atom.depth < best.depth ? atom : best));
    yield* this.casesOfAtom(conjuncts, innermost as Conditional | Operation, evaluation);
  }

  /** A conditional is one of its terms. An operation gets simpler once an operand is known, so one value is tried apart. */
  private *casesOfAtom(conjuncts: readonly Conjunct[], atom: Conditional | Operation, evaluation: Evaluation) {
    const { formulas } = this;
    const replacing = (replacement: Term) => {
      const substitution = new Substitution(formulas, (each) => (each === atom ? replacement : undefined));
      return conjuncts.map((conjunct) => substitution.formula(conjunct));
    };
    if (atom.kind === 'conditional') {
      const holds = evaluation.holds(atom.condition);
      for (const way of [holds, !holds])
        yield [...replacing(way ? atom.whenTrue : atom.whenFalse), way ? atom.condition : formulas.not(atom.condition)];
      return;
    }
    const { operator, left, right } = atom;
    const spread = ({ low, high }: Term) => high - low;
    const fixesRight = !left.form || (right.form && (operator === '/' || spread(right) < spread(left)));
    const fixed = fixesRight ? right : left;
    const value = formulas.terms.constant(evaluation.term(fixed));
    const simpler = new Calculator(formulas).apply(operator, fixesRight ? left : value, fixesRight ? value : right);
    yield [...replacing(simpler), formulas.compare('=', fixed, value)];
    yield [...conjuncts, formulas.compare('!=', fixed, value)];
  }
}
