import { printPattern } from '../queries/patterns.js';
import type { Random } from '../random.js';
import { subtrees } from '../semantics/trees.js';
import type { Expression, Operator } from './tree.js';

/** Loosest first. */
const LEVELS: Operator[][] = [
  ['?:'],
  ['=>'],
  ['|', '|.'],
  ['^', '^.'],
  ['&', '&.'],
  ['!='],
  ['='],
  ['<', '<=', '>=', '>'],
  ['<<', '>>'],
  ['+', '-'],
  ['*.', '/', '%'],
  ['!'],
  ['minus'],
];

const SPELLINGS: Partial<Record<Operator, string[]>> = {
  '!': ['!', '!', '~'],
  minus: ['-'],
  '*.': ['*'],
  '&.': ['&'],
  '^.': ['^'],
  '|.': ['|'],
  '=': ['=', '=='],
  '&': ['&', '&&'],
  '|': ['|', '||'],
  '=>': ['=>', '->'],
};

const isNumeric = (part: Expression) =>
  part.op === 'number' || part.op === 'call' || (part.op === 'variable' && 'index' in part);

function printNumber(value: number, spelling: Random): string {
  if (!spelling.chance(value > 9 ? 0.7 : 0.1)) return String(value);
  const digits = value.toString(16);
  return `0x${spelling.pick([digits, digits.toUpperCase(), `0${digits}`])}`;
}

export function printCell(name: string, index: Expression | undefined, spelling: Random): string {
  return index ? `${name}[${printExpression(index, spelling)}]` : name;
}

/** With few parentheses beyond those that the precedence calls for. */
export function printExpression(expression: Expression, spelling: Random, context = 0): string {
  switch (expression.op) {
    case 'constant':
      return spelling.pick(expression.value ? ['T', '1', 'true'] : ['F', '0', 'false']);
    case 'variable':
      return (expression.primed ? "'" : '') + printCell(expression.name, expression.index, spelling);
    case 'number':
      return printNumber(expression.value, spelling);
    case 'call':
      return `${expression.callee}(${expression.operands.map((each) => printExpression(each, spelling)).join(', ')})`;
    case 'A':
    case 'E': {
      const [low, high, body] = expression.operands.map((each) => printExpression(each, spelling));
      const text = `${expression.op} ${expression.name} (${low}, ${high}) ${body}`;
      return context > 0 ? `(${text})` : text;
    }
    case '*':
      return spelling.pick(['*', '*', '?']);
    case 'stack':
      return `stack(${printPattern(expression.pattern)})`;
  }
  const { op, operands } = expression;
  const operand = (index: number, level: number) => printExpression(operands[index], spelling, level);
  if (op === 'schoose') return `schoose[${operand(0, 0)}, ${operand(1, 0)}]`;
  const level = LEVELS.findIndex((operators) => operators.includes(op));
  const grouped = (text: string) => (level < context || spelling.chance(0.1) ? `(${text})` : text);
  if (op === '?:') return grouped(`${operand(0, level + 1)} ? ${operand(1, level)} : ${operand(2, level)}`);
  // An integer must not stand between two of these.
  const isEquation = (op === '=' || op === '!=') && subtrees(expression).some(isNumeric);
  const word = spelling.pick(SPELLINGS[op] ?? [op]);
  return grouped(
    operands.length === 1
      ? word + operand(0, level)
      : `${operand(0, isEquation ? level + 1 : level)} ${word} ${operand(1, level + 1)}`,
  );
}
