import type { Formula } from '../formula.js';
import { FALSE, type Guards, not, TRUE } from '../guards.js';
import { DUAL, Rewriter } from './rewriting.js';
import { type Term, Terms } from './terms.js';

/** Pushes negations inwards and expresses all operators by those of a term. */
export class Normaliser {
  private readonly rewriter: Rewriter;
  /** Without these, nested `<->` and shared subformulas would take exponential time. */
  private readonly positives = new Map<Formula, Term>();
  private readonly negatives = new Map<Formula, Term>();

  constructor(private readonly guards: Guards) {
    this.rewriter = new Rewriter(new Terms(guards));
  }

  /** The term for the formula, or for its negation. */
  termOf(formula: Formula, positive = true): Term {
    const known = positive ? this.positives : this.negatives;
    let term = known.get(formula);
    if (!term) {
      this.guards.effort.spend(1);
      term = this.convert(formula, positive);
      known.set(formula, term);
    }
    return term;
  }

  private convert(formula: Formula, positive: boolean): Term {
    const { rewriter, guards } = this;
    switch (formula.kind) {
      case 'constant':
        return rewriter.guard(formula.value === positive ? TRUE : FALSE);
      case 'atom':
        return rewriter.guard(positive ? guards.atom(formula.atom) : not(guards.atom(formula.atom)));
      case 'junction': {
        const operands = formula.operands.map((operand) => this.termOf(operand, positive));
        return rewriter.junction((formula.operator === '&&') === positive ? 'and' : 'or', operands);
      }
      case 'unary': {
        const { operator } = formula;
        const operand = this.termOf(formula.operand, operator === '!' ? !positive : positive);
        if (operator === '!') return operand;
        if (operator === 'X') return rewriter.next(operand);
        return rewriter.unbounded((operator === 'F') === positive ? 'until' : 'release', operand);
      }
      case 'binary':
        return this.convertBinary(formula, positive);
    }
  }

  private convertBinary({ operator, left, right }: Extract<Formula, { kind: 'binary' }>, positive: boolean): Term {
    const { rewriter } = this;
    const signed = <Kind extends keyof typeof DUAL>(kind: Kind) => (positive ? kind : DUAL[kind]);
    const a = this.termOf(left, operator === '->' ? !positive : positive);
    const b = this.termOf(right, positive);
    switch (operator) {
      case '->':
        return rewriter.junction(signed('or'), [a, b]);
      case '<->': {
        const both = rewriter.junction('and', [this.termOf(left), b]);
        const neither = rewriter.junction('and', [this.termOf(left, false), this.termOf(right, !positive)]);
        return rewriter.junction('or', [both, neither]);
      }
      case 'U':
        return rewriter.temporal(signed('until'), a, b);
      case 'R':
        return rewriter.temporal(signed('release'), a, b);
      case 'W':
        return rewriter.temporal(signed('release'), b, rewriter.junction(signed('or'), [a, b]));
      case 'M':
        return rewriter.temporal(signed('until'), b, rewriter.junction(signed('and'), [a, b]));
    }
  }
}
