import type { Stack } from '../semantics/configurations.js';
import { matches } from '../semantics/patterns.js';
import { combinations, type Values } from '../semantics/values.js';
import type { Expression, Operator } from './tree.js';

export interface Environment {
  /** The variables in scope, before and after the statement. */
  readonly now: Values;
  readonly next?: Values;
  readonly stack?: Stack;
}

export const EITHER = [0, 1];

const OUTCOMES: Record<Operator, (a: number, b: number, c: number) => number | number[]> = {
  '!': (a) => 1 - a,
  '=': (a, b) => 1 - (a ^ b),
  '!=': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '|': (a, b) => a | b,
  '=>': (a, b) => (1 - a) | b,
  '?:': (a, b, c) => (a ? b : c),
  schoose: (a, b) => (a || b ? a : EITHER),
};

/** The values that an expression can have. Each `*` is chosen afresh, so its operands are independent. */
export function outcomes(expression: Expression, environment: Environment): number[] {
  switch (expression.op) {
    case 'constant':
      return [Number(expression.value)];
    case 'variable':
      return [(expression.primed ? environment.next : environment.now)[expression.name]];
    case '*':
      return EITHER;
    case 'stack':
      return [Number(matches(expression.pattern, environment.stack))];
    default: {
      const operands = combinations(expression.operands.map((operand) => outcomes(operand, environment)));
      return [...new Set(operands.flatMap(([a, b, c]) => OUTCOMES[expression.op](a, b, c)))];
    }
  }
}

/** A missing expression is true. */
export function canHold(expression: Expression | undefined, environment: Environment): boolean {
  return !expression || outcomes(expression, environment).includes(1);
}
