import { printPattern } from '../queries/patterns.js';
import type { Random } from '../random.js';
import type { Expression, Operator } from './tree.js';

/** Loosest first. */
const LEVELS: Operator[] = ['?:', '=>', '|', '^', '&', '!=', '=', '!'];

const SPELLINGS: Partial<Record<Operator, string[]>> = {
  '!': ['!', '!', '~'],
  '=': ['=', '=='],
  '&': ['&', '&&'],
  '|': ['|', '||'],
  '=>': ['=>', '->'],
};

/** With few parentheses beyond those that the precedence calls for. */
export function printExpression(expression: Expression, spelling: Random, context = 0): string {
  switch (expression.op) {
    case 'constant':
      return spelling.pick(expression.value ? ['T', '1', 'true'] : ['F', '0', 'false']);
    case 'variable':
      return (expression.primed ? "'" : '') + expression.name;
    case '*':
      return spelling.pick(['*', '*', '?']);
    case 'stack':
      return `stack(${printPattern(expression.pattern)})`;
  }
  const { op, operands } = expression;
  const operand = (index: number, level: number) => printExpression(operands[index], spelling, level);
  if (op === 'schoose') return `schoose[${operand(0, 0)}, ${operand(1, 0)}]`;
  const level = LEVELS.indexOf(op);
  const grouped = (text: string) => (level < context || spelling.chance(0.1) ? `(${text})` : text);
  if (op === '?:') return grouped(`${operand(0, level + 1)} ? ${operand(1, level)} : ${operand(2, level)}`);
  const word = spelling.pick(SPELLINGS[op] ?? [op]);
  return grouped(op === '!' ? word + operand(0, level) : `${operand(0, level)} ${word} ${operand(1, level + 1)}`);
}
