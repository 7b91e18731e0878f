import type { Random } from '../random.js';
import type { Formula, Operator } from '../semantics/formulas.js';

export type Precedence = 'textbook' | 'moped';

const SPELLINGS: Partial<Record<Operator, string[]>> = {
  '&&': ['&&', '&', '/\\'],
  '||': ['||', '|', '\\/'],
  G: ['[]', 'G', '[ ]'],
  F: ['<>', 'F'],
  R: ['V', 'R'],
};

/** Loosest first. */
const LEVELS: Record<Precedence, Operator[][]> = {
  textbook: [['<->'], ['->'], ['||'], ['&&'], ['U', 'R', 'W', 'M'], ['!', 'X', 'F', 'G', 'A', 'E']],
  moped: [['<->'], ['->'], ['X', 'F', 'G'], ['U', 'R', 'W', 'M'], ['||'], ['&&'], ['!']],
};

const RIGHT_ASSOCIATIVE: Record<Precedence, Operator[]> = { textbook: ['->', 'U', 'R', 'W', 'M'], moped: [] };

/** With few parentheses beyond those that the precedence calls for. */
export function printFormula(formula: Formula, spelling: Random, precedence: Precedence = 'textbook'): string {
  function print(part: Formula, context: number): string {
    if (part.op === 'proposition') return part.text;
    const level = LEVELS[precedence].findIndex((operators) => operators.includes(part.op));
    const text = bare(part, level);
    return level < context || spelling.chance(0.1) ? `(${text})` : text;
  }

  function bare({ op, suffix = '', operands: [a, b] }, level: number): string {
    if (op === 'A' || op === 'E') return op + quantifiedPath(a, level);
    const word = spelling.pick(SPELLINGS[op] ?? [op]) + suffix;
    if (!b) return `${word}${/\w/.test(word) ? ' ' : ''}${print(a, level)}`;
    const toTheRight = RIGHT_ASSOCIATIVE[precedence].includes(op);
    return `${print(a, toTheRight ? level + 1 : level)} ${word} ${print(b, toTheRight ? level : level + 1)}`;
  }

  function quantifiedPath(path: Formula, level: number): string {
    if (path.op !== 'proposition' && spelling.chance(0.7)) {
      if (['X', 'F', 'G'].includes(path.op)) return `${path.op} ${print(path.operands[0], level)}`;
      if (path.op === 'U') return `[${print(path, 0)}]`;
    }
    return `(${print(path, 0)})`;
  }

  return print(formula, 0);
}
