import { LIMITS, limitExceeded, type SourceText, type Span } from '@moped/system';
import type { PdsExpression, PdsQuantifier } from './tree.js';

/** Loosest first. Every infix operator associates to the left. */
const LEVELS = ['quantified', '=>', '==', '^', '|', '&', 'not', '< <= = != >= >', '+ -', '* /', '<<', 'negate'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(' ').map((operator) => [operator, rank])));
const SYNONYMS: Partial<Record<string, string>> = { '&&': '&', '||': '|', '<=>': '==' };

type Infix = Extract<PdsExpression, { left: unknown }>['kind'] | '&' | '|' | '^' | '==' | '+' | '-';

export type Prefix = { readonly start: number } & (
  | { readonly kind: 'open' }
  | { readonly kind: 'not' | 'negate' }
  | ({ readonly kind: 'quantified' } & PdsQuantifier)
);

type Pending = Prefix | { readonly kind: Infix; readonly left: PdsExpression };

/** Builds the tree of a flat run of operators and operands, without recursion however long the run is. */
export class OperatorStack {
  private readonly pending: Pending[] = [];

  private parentheses = 0;

  constructor(private readonly source: SourceText) {}

  get isOpen(): boolean {
    return this.parentheses > 0;
  }

  /** Does a `=>` wait for its right operand, with no parenthesis or quantifier opened since? */
  get isImplying(): boolean {
    return (
      this.pending.findLast(({ kind }) => kind === '=>' || kind === 'open' || kind === 'quantified')?.kind === '=>'
    );
  }

  prefix(operator: Prefix): void {
    if (operator.kind === 'open')
      this.checkDepth(++this.parentheses, { start: operator.start, end: operator.start + 1 });
    this.pending.push(operator);
  }

  /** The operand that a closing parenthesis completes. */
  close(operand: PdsExpression, end: number): PdsExpression {
    const inner = this.reduce(operand);
    const { start } = this.pending.pop() as Prefix;
    this.parentheses--;
    return 'name' in inner ? inner : Object.assign(inner, { start, end });
  }

  infix(operand: PdsExpression, text: string): void {
    const kind = (SYNONYMS[text] ?? text) as Infix;
    const left = this.reduce(operand, PRECEDENCE.get(kind));
    this.pending.push({ kind, left });
  }

  /** Applies the operators since the last open parenthesis that bind at least as tightly as `precedence`. */
  reduce(operand: PdsExpression, precedence = 0): PdsExpression {
    for (let result = operand; ; ) {
      const top = this.pending.at(-1);
      if (!top || top.kind === 'open' || (PRECEDENCE.get(top.kind) ?? 0) < precedence) return result;
      this.pending.pop();
      result = 'left' in top ? applyInfix(top.kind, top.left, result) : applyPrefix(top, result);
      this.checkDepth(result.depth, result);
    }
  }

  private checkDepth(depth: number, span: Span): void {
    if (depth <= LIMITS.nesting) return;
    const message = `this is nested more than ${LIMITS.nesting} levels deep`;
    throw limitExceeded(message, this.source.locate(span), 'split it into smaller parts');
  }
}

function applyPrefix(operator: Exclude<Prefix, { kind: 'open' }>, operand: PdsExpression): PdsExpression {
  const [start, end, depth] = [operator.start, operand.end, operand.depth + 1];
  if (operator.kind === 'quantified') return { ...operator, end, depth, body: operand };
  return { kind: operator.kind, start, end, depth, operand };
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
