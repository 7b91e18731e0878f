import { constant, type Expression, InternalError, TRUE } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import type { ExpressionPool } from './expression-pool.js';

/** A value that `*` or `schoose` leaves open in some states. In every state one of the two conditions holds. */
export interface Choice {
  readonly kind: 'choice';
  readonly canBeTrue: Expression;
  readonly canBeFalse: Expression;
}

export type Value = Expression | Choice;

const ARBITRARY: Choice = { kind: 'choice', canBeTrue: TRUE, canBeFalse: TRUE };

/** What the leaves of a formula mean where it stands. */
export interface Leaves {
  variable(use: bp.VariableUse): Expression;
  stackTest(test: Extract<bp.Formula, { kind: 'stack' }>): Expression;
}

/**
 * Gives formulas their values. Every `*` occurs once, so the operands of an operator choose independently, and what
 * it can yield follows from what they can.
 */
export class Values {
  constructor(private readonly pool: ExpressionPool) {}

  canBeTrue(value: Value): Expression {
    return value.kind === 'choice' ? value.canBeTrue : value;
  }

  canBeFalse(value: Value): Expression {
    return value.kind === 'choice' ? value.canBeFalse : this.pool.not(value);
  }

  /** The condition that `target` has one of the values that `value` can have. */
  takes(target: Expression, value: Value): Expression {
    const { pool } = this;
    if (value.kind !== 'choice') return pool.iff(target, value);
    if (value.canBeTrue === TRUE && value.canBeFalse === TRUE) return TRUE;
    return pool.and(pool.or(pool.not(target), value.canBeTrue), pool.or(target, value.canBeFalse));
  }

  of(formula: bp.Formula, leaves: Leaves): Value {
    switch (formula.kind) {
      case 'constant':
      case 'number':
        return constant(Boolean(formula.value));
      case 'element':
      case 'binary':
      case 'quantified':
        throw new InternalError('a formula with types was taken for a plain one');
      case 'variable':
      case 'primed':
        return leaves.variable(formula);
      case 'stack':
        return leaves.stackTest(formula);
      case 'arbitrary':
        return ARBITRARY;
      case 'not':
        return this.negated(this.of(formula.operand, leaves));
      case 'schoose': {
        const positive = this.of(formula.operands[0], leaves);
        const negative = this.of(formula.operands[1], leaves);
        return this.choice(
          this.pool.or(this.canBeTrue(positive), this.canBeFalse(negative)),
          this.canBeFalse(positive),
        );
      }
    }
    const operands: Value[] = [];
    for (const operand of formula.operands) operands.push(this.of(operand, leaves));
    if (formula.kind === 'conditional') return this.conditional(operands);
    if (formula.kind !== 'equality') return this.chain(formula.kind, operands);
    const parity = this.chain('xor', operands);
    return formula.operators.filter((operator) => operator === '=').length % 2 === 1 ? this.negated(parity) : parity;
  }

  private negated(value: Value): Value {
    return value.kind === 'choice' ? this.choice(value.canBeFalse, value.canBeTrue) : this.pool.not(value);
  }

  private chain(kind: bp.Chain['kind'], operands: readonly Value[]): Value {
    const { pool } = this;
    if (isDetermined(operands)) return pool.chain(kind, operands);
    const trues = operands.map((operand) => this.canBeTrue(operand));
    const falses = operands.map((operand) => this.canBeFalse(operand));
    if (kind !== 'xor') return this.choice(pool.chain(kind, trues), pool.chain(kind === 'and' ? 'or' : 'and', falses));
    // One open operand leaves the parity open.
    const open = operands.filter((operand) => operand.kind === 'choice');
    const isOpen = pool.chain(
      'or',
      open.map(({ canBeTrue, canBeFalse }) => pool.and(canBeTrue, canBeFalse)),
    );
    const parity = pool.chain('xor', trues);
    return this.choice(pool.or(isOpen, parity), pool.or(isOpen, pool.not(parity)));
  }

  private conditional(operands: readonly Value[]): Value {
    const { pool } = this;
    const [condition, first, second] = operands;
    const select = (ifTrue: Expression, ifFalse: Expression) =>
      pool.or(pool.and(this.canBeTrue(condition), ifTrue), pool.and(this.canBeFalse(condition), ifFalse));
    const canBeTrue = select(this.canBeTrue(first), this.canBeTrue(second));
    return isDetermined(operands)
      ? canBeTrue
      : this.choice(canBeTrue, select(this.canBeFalse(first), this.canBeFalse(second)));
  }

  private choice(canBeTrue: Expression, canBeFalse: Expression): Value {
    return canBeFalse === this.pool.not(canBeTrue) ? canBeTrue : { kind: 'choice', canBeTrue, canBeFalse };
  }
}

function isDetermined(values: readonly Value[]): values is readonly Expression[] {
  return values.every(({ kind }) => kind !== 'choice');
}
