import { apply, FALSE, type Formula, TRUE } from '../semantics/formulas.js';

/** One way to meet some obligations now. Both fields are sets of subformulas, as bits. */
interface Choice {
  readonly next: bigint;
  /** The untils that are put off. A run is accepted if none is put off for ever. */
  readonly postponed: bigint;
}

/** A formula with negations only at its literals. */
type Normal =
  | { readonly op: 'literal'; readonly formula: Formula; readonly positive: boolean }
  | { readonly op: '&&' | '||' | 'X' | 'U' | 'R'; readonly operands: Normal[] };

const DUALS = { '&&': '||', '||': '&&', X: 'X', U: 'R', R: 'U' } as const;

function normalise(formula: Formula, positive: boolean): Normal {
  if (formula.op === 'proposition' || formula.op === 'A' || formula.op === 'E') {
    return { op: 'literal', formula, positive };
  }
  const [a, b] = formula.operands;
  switch (formula.op) {
    case '!':
      return normalise(a, !positive);
    case '->':
      return normalise(apply('||', apply('!', a), b), positive);
    case '<->':
      return normalise(apply('&&', apply('->', a, b), apply('->', b, a)), positive);
    case 'F':
      return normalise(apply('U', TRUE, a), positive);
    case 'G':
      return normalise(apply('R', FALSE, a), positive);
    case 'W':
      return normalise(apply('R', b, apply('||', a, b)), positive);
    case 'M':
      return normalise(apply('U', b, apply('&&', a, b)), positive);
    default:
      return {
        op: positive ? formula.op : DUALS[formula.op],
        operands: formula.operands.map((operand) => normalise(operand, positive)),
      };
  }
}

const NOTHING: Choice = { next: 0n, postponed: 0n };

function both(left: Choice[], right: Choice[]): Choice[] {
  const all = left.flatMap((a) => right.map((b) => ({ next: a.next | b.next, postponed: a.postponed | b.postponed })));
  return [...new Map(all.map((choice) => [`${choice.next} ${choice.postponed}`, choice])).values()];
}

/** An automaton for a path formula. Its states are sets of obligations; quantified subformulas count as letters. */
export class Tableau {
  readonly initial: bigint;
  private readonly bits = new Map<Normal, bigint>();

  constructor(formula: Formula) {
    this.initial = this.bitOf(normalise(formula, true));
  }

  choices(obligations: bigint, holds: (letter: Formula) => boolean): Choice[] {
    const due = [...this.bits].filter(([, bit]) => obligations & bit);
    return due.map(([formula]) => this.expand(formula, holds)).reduce(both, [NOTHING]);
  }

  private bitOf(formula: Normal): bigint {
    if (!this.bits.has(formula)) this.bits.set(formula, 1n << BigInt(this.bits.size));
    return this.bits.get(formula);
  }

  private expand(formula: Normal, holds: (letter: Formula) => boolean): Choice[] {
    if (formula.op === 'literal') return holds(formula.formula) === formula.positive ? [NOTHING] : [];
    if (formula.op === 'X') return [{ next: this.bitOf(formula.operands[0]), postponed: 0n }];
    const [a, b] = formula.operands.map((operand) => this.expand(operand, holds));
    switch (formula.op) {
      case '&&':
        return both(a, b);
      case '||':
        return [...a, ...b];
      case 'U':
        return [...b, ...both(a, [{ next: this.bitOf(formula), postponed: this.bitOf(formula) }])];
      case 'R':
        return both(b, [...a, { next: this.bitOf(formula), postponed: 0n }]);
    }
  }
}
