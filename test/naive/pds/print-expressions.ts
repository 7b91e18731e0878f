import { printPattern } from '../queries/patterns.js';
import type { Random } from '../random.js';
import type { Expression, Operator } from './tree.js';

/** Loosest first. The precedence of `=>` is not documented, so it is always set apart by parentheses. */
const LEVELS: Operator[][] = [
  ['=>'],
  ['=='],
  ['^'],
  ['|'],
  ['&'],
  ['!'],
  ['<', '<=', '=', '!=', '>=', '>'],
  ['+', '-'],
  ['*', '/'],
  ['<<'],
  ['negate'],
];

const SPELLINGS: Partial<Record<Operator, string[]>> = { '&': ['&', '&', '&&'], '|': ['|', '||'], '==': ['==', '<=>'] };

function levelOf(op: Operator): number {
  return LEVELS.findIndex((operators) => operators.includes(op));
}

/** With few parentheses beyond those that the precedence calls for. */
export function printExpression(whole: Expression, spelling: Random, constant: (value: number) => string = String) {
  /** `last` says that nothing follows before a closing bracket, so that a quantifier's body may run on. */
  function print(expression: Expression, context: number, last: boolean): string {
    switch (expression.op) {
      case 'number':
        return constant(expression.value);
      case 'boolean':
        return String(expression.value);
      case 'bound':
        return expression.name;
      case 'stack':
        return `stack(${printPattern(expression.pattern)})`;
      case 'variable': {
        const indices = expression.operands.map((index) => `[${print(index, 0, true)}]`);
        return expression.name + "'".repeat(expression.primes) + indices.join('');
      }
      case 'A':
      case 'E': {
        const bounds = expression.range.map((bound) => constant(bound));
        const text = `${expression.op} ${expression.name} (${bounds}) ${print(expression.operands[0], 1, true)}`;
        return last ? text : `(${text})`;
      }
    }
    const level = levelOf(expression.op);
    if (level >= context && !spelling.chance(0.05)) return bare(expression.op, expression.operands, last);
    const text = bare(expression.op, expression.operands, true);
    return level >= levelOf('+') && spelling.chance(0.3) ? `{${text}}` : `(${text})`;
  }

  function bare(op: Operator, [a, b]: Expression[], last: boolean): string {
    const level = levelOf(op);
    if (op === '!') return `!${print(a, level, last)}`;
    if (op === 'negate') return `-${print(a, level + 1, last)}`;
    if (op === '=>') return `${print(a, levelOf('!'), false)} => ${print(b, levelOf('!'), false)}`;
    const left = print(a, level, false);
    if (op === '==' && b.op === 'boolean' && spelling.chance(0.7)) return `${left} == ${Number(b.value)}`;
    return `${left} ${spelling.pick(SPELLINGS[op] ?? [op])} ${print(b, level + 1, last)}`;
  }

  return print(whole, 0, true);
}
