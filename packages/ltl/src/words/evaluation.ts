import type { Formula } from '../formula.js';
import { type LassoWord, type Letter, positionAfter } from './lasso-word.js';

/** 1 at the positions where a formula holds. */
type Truth = Uint8Array;

/** Evaluates the formula by its definition, with nothing in common with the translation. Linear in the word. */
export function holdsOn(formula: Formula, word: LassoWord): boolean {
  return new Evaluation(word).truthOf(formula)[0] === 1;
}

export class Evaluation {
  private readonly letters: readonly Letter[];
  private readonly known = new Map<Formula, Truth>();

  constructor(private readonly word: LassoWord) {
    this.letters = [...word.stem, ...word.loop];
  }

  truthOf(formula: Formula): Truth {
    let truth = this.known.get(formula);
    if (!truth) {
      truth = this.evaluate(formula);
      this.known.set(formula, truth);
    }
    return truth;
  }

  private evaluate(formula: Formula): Truth {
    switch (formula.kind) {
      case 'constant':
        return this.where(() => formula.value);
      case 'atom':
        return this.where((at) => this.letters[at].has(formula.atom));
      case 'junction': {
        const operands = formula.operands.map((operand) => this.truthOf(operand));
        const quantifier = formula.operator === '&&' ? 'every' : 'some';
        return this.where((at) => operands[quantifier]((truth) => truth[at] === 1));
      }
      case 'unary': {
        const a = this.truthOf(formula.operand);
        if (formula.operator === '!') return this.where((at) => a[at] === 0);
        if (formula.operator === 'X') return this.where((at) => a[positionAfter(at, this.word)] === 1);
        if (formula.operator === 'F') return this.fixpoint(0, (at, next) => a[at] | next);
        return this.fixpoint(1, (at, next) => a[at] & next);
      }
      case 'binary': {
        const { operator } = formula;
        const [a, b] = [this.truthOf(formula.left), this.truthOf(formula.right)];
        if (operator === '->') return this.where((at) => a[at] <= b[at]);
        if (operator === '<->') return this.where((at) => a[at] === b[at]);
        const extreme = operator === 'U' || operator === 'M' ? 0 : 1;
        if (operator === 'U' || operator === 'W') return this.fixpoint(extreme, (at, next) => b[at] | (a[at] & next));
        return this.fixpoint(extreme, (at, next) => b[at] & (a[at] | next));
      }
    }
  }

  private where(holds: (position: number) => boolean): Truth {
    return new Uint8Array(this.letters.length).map((_, position) => Number(holds(position)));
  }

  /** The least solution from 0, the greatest from 1. One turn backwards settles the loop's first position. */
  private fixpoint(extreme: 0 | 1, step: (position: number, next: number) => number): Truth {
    const truth = new Uint8Array(this.letters.length);
    let value: number = extreme;
    for (const first of [this.word.stem.length, 0]) {
      for (let position = truth.length - 1; position >= first; position--) {
        value = step(position, value);
        truth[position] = value;
      }
    }
    return truth;
  }
}
