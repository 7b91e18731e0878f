import type { Link } from '../automaton.js';
import { AutomatonLimitError } from '../effort.js';
import { type Formula, isWeakOperator, junction, negation, operandsOf, subformulasOf, walkOf } from '../formula.js';

// The atoms of links have negative numbers, so they are none of the user's.

/** It holds where no frame below is waiting to keep a strong promise. */
export const UNHURRIED = -1;
/** The bit that a link takes from this letter to the next one along its direction of travel. */
export const sent = (link: number) => -2 - 2 * link;
/** The bit that it has brought to this letter. */
export const received = (link: number) => -3 - 2 * link;

/** Each link doubles the length of the guards. */
const MOST_LINKS = 12;

const DUAL = { X: 'X', F: 'G', G: 'F', U: 'R', R: 'U', W: 'M', M: 'W' } as const;

const atom = (number: number): Formula => ({ kind: 'atom', atom: number });
const always = (operand: Formula): Formula => ({ kind: 'unary', operator: 'G', operand });

/**
 * Rewrites CaRet into plain LTL, with a *link* for each operator that has a walk. A link carries one bit forwards in
 * time, and the formula says what that bit means.
 *
 * - `X^- a` becomes "the bit is received", with the rule that it is sent only where `a` holds. So it carries a *fact*,
 *   and so does the link of `X^c`, from a call into the callee.
 * - `X^a a` becomes "the bit is sent", with the rule that `a` holds where it is received. So it carries a *promise*.
 *
 * The other operators are unfolded by one step: `a U b` is `b || (a && X (a U b))`.
 */
export function linked(formula: Formula): { formula: Formula; links: readonly Link[] } {
  const linker = new Linker(formula);
  const main = linker.convert(formula, true);
  const { links, rules } = linker;
  return { formula: links.length === 0 ? formula : junction('&&', main, ...rules), links };
}

class Linker {
  readonly links: Link[] = [];
  readonly rules: Formula[] = [];
  /** The subformulas with a walk in them. Negations are pushed into these, since a link serves one polarity. */
  private readonly walking = new Set<Formula>();
  private readonly positives = new Map<Formula, Formula>();
  private readonly negatives = new Map<Formula, Formula>();

  constructor(root: Formula) {
    for (const part of subformulasOf(root))
      if (walkOf(part) || operandsOf(part).some((operand) => this.walking.has(operand))) this.walking.add(part);
  }

  /** The formula, or its negation. */
  convert(formula: Formula, positive: boolean): Formula {
    if (!this.walking.has(formula)) return positive ? formula : negation(formula);
    const known = positive ? this.positives : this.negatives;
    const converted = known.get(formula) ?? this.pushNegation(formula, positive);
    known.set(formula, converted);
    return converted;
  }

  private pushNegation(formula: Formula, positive: boolean): Formula {
    const [and, or] = positive ? (['&&', '||'] as const) : (['||', '&&'] as const);
    const same = (operand: Formula) => this.convert(operand, positive);
    const opposite = (operand: Formula) => this.convert(operand, !positive);
    if (formula.kind === 'junction')
      return junction(formula.operator === '&&' ? and : or, ...formula.operands.map(same));
    if (formula.kind === 'unary') {
      const { operator, operand } = formula;
      if (operator === '!') return opposite(operand);
      return this.link(
        { ...formula, operator: positive ? operator : DUAL[operator], operand: same(operand) },
        positive,
      );
    }
    const { operator, left, right } = formula as Extract<Formula, { kind: 'binary' }>;
    const implication = (from: Formula, to: Formula) => junction(or, opposite(from), same(to));
    if (operator === '->') return implication(left, right);
    if (operator === '<->') return junction(and, implication(left, right), implication(right, left));
    const signed = { operator: positive ? operator : DUAL[operator], left: same(left), right: same(right) };
    return this.link({ kind: 'binary', walk: walkOf(formula), ...signed }, positive);
  }

  /** For a temporal operator with plain operands. An `X` that comes of a negation holds where the walk ends. */
  private link(formula: Extract<Formula, { kind: 'unary' | 'binary' }>, positive: boolean): Formula {
    const { walk, operator } = formula;
    if (!walk) return formula;
    const isWeak = operator === 'X' ? !positive : isWeakOperator(formula);
    const number = this.links.push({ walk, isWeak }) - 1;
    if (number === MOST_LINKS) throw new AutomatonLimitError(`would have to follow more than ${MOST_LINKS} suffixes`);
    const [next, trigger] = (walk === 'abstract' ? [sent, received] : [received, sent]).map((end) => atom(end(number)));
    const meaning = unfolded(formula, next);
    this.rules.push(always(junction('||', negation(trigger), meaning)));
    if (walk === 'abstract' && !isWeak) {
      // Neither a call that never returns nor an endless frame may put a promise off for ever.
      const isKept = operator === 'X' ? atom(UNHURRIED) : junction('&&', atom(UNHURRIED), negation(next));
      this.rules.push(always({ kind: 'unary', operator: 'F', operand: isKept }));
    }
    return operator === 'X' ? next : meaning;
  }
}

/** What it takes now, if `next` says whether it holds one step further. For `X`, its operand. */
function unfolded(formula: Extract<Formula, { kind: 'unary' | 'binary' }>, next: Formula): Formula {
  if (formula.kind === 'unary')
    return formula.operator === 'X'
      ? formula.operand
      : junction(formula.operator === 'F' ? '||' : '&&', formula.operand, next);
  const [outer, inner] = ['U', 'W'].includes(formula.operator) ? (['||', '&&'] as const) : (['&&', '||'] as const);
  return junction(outer, formula.right, junction(inner, formula.left, next));
}
