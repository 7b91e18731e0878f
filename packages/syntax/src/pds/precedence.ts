import { LIMITS, limitExceeded } from '../limits.js';
import type { SourceText } from '../text/source-text.js';
import type { PdsExpression, PdsQuantifier } from './tree.js';

/** Loosest first. Every infix operator associates to the left. */
const LEVELS = ['quantified', '=>', '==', '^', '|', '&', 'not', '< <= = != >= >', '+ -', '* /', '<<', 'negate'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(' ').map((operator) => [operator, rank])));
const SYNONYMS: Partial<Record<string, string>> = { '&&': '&', '||': '|', '<=>': '==' };

type Infix = Extract<PdsExpression, { left: unknown }>['kind'] | '&' | '|' | '^' | '==' | '+' | '-';

export type Prefix = { readonly start: number } & (
  | { readonly kind: 'not' | 'negate' }
  | ({ readonly kind: 'quantified' } & PdsQuantifier)
);

type Pending = Prefix | { readonly kind: Infix; readonly left: PdsExpression };

/** Builds the tree of a flat run of operators and operands, without recursion however long the run is. */
export class OperatorStack {
  private readonly pending: Pending[] = [];

  constructor(private readonly source: SourceText) {}

  prefix(operator: Prefix): void {
    this.pending.push(operator);
  }

  infix(operand: PdsExpression, text: string): void {
    const kind = (SYNONYMS[text] ?? text) as Infix;
    const left = this.reduce(operand, PRECEDENCE.get(kind));
    this.pending.push({ kind, left });
  }

  /** Applies the pending operators that bind at least as tightly as `precedence`. */
  reduce(operand: PdsExpression, precedence = 0): PdsExpression {
    let result = operand;
    for (
      let top = this.pending.at(-1);
      top && (PRECEDENCE.get(top.kind) ?? 0) >= precedence;
      top = this.pending.at(-1)
    ) {
      this.pending.pop();
      result = 'left' in top ? applyInfix(top.kind, top.left, result) : applyPrefix(top, result);
      if (result.depth > LIMITS.nesting) {
        const message = `operators are nested more than ${LIMITS.nesting} levels deep here`;
        throw limitExceeded(message, this.source.locate(result), 'split the expression into smaller parts');
      }
    }
    return result;
  }
}

function applyPrefix(operator: Prefix, operand: PdsExpression): PdsExpression {
  const extent = { start: operator.start, end: operand.end, depth: operand.depth + 1 };
  if (operator.kind === 'quantified') return { ...operator, ...extent, body: operand };
  return { kind: operator.kind, ...extent, operand };
}

/** A chain of one associative operator is one node, which takes over the arrays of its left part. */
function applyInfix(kind: Infix, left: PdsExpression, right: PdsExpression): PdsExpression {
  const [start, end] = [left.start, right.end];
  const depth = Math.max(left.depth, right.depth) + 1;
  switch (kind) {
    case '+':
    case '-': {
      if (left.kind !== 'sum')
        return { kind: 'sum', start, end, depth, operands: [left, right], subtracted: [false, kind === '-'] };
      const { operands, subtracted } = left;
      const deepest = Math.max(left.depth - Math.ceil(Math.log2(operands.length)), right.depth);
      operands.push(right);
      subtracted.push(kind === '-');
      return { kind: 'sum', start, end, depth: deepest + Math.ceil(Math.log2(operands.length)), operands, subtracted };
    }
    case '&':
    case '|':
    case '^':
    case '==':
      if (left.kind !== kind) return { kind, start, end, depth, operands: [left, right] };
      left.operands.push(right);
      return { kind, start, end, depth: Math.max(left.depth, right.depth + 1), operands: left.operands };
    default:
      return { kind, start, end, depth, left, right };
  }
}
