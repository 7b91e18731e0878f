import { firstMatch, type Lexeme, Stray, scan, type TokenTable } from '../parsing/scanner.js';
import { type Token, token } from '../parsing/tokens.js';
import { recogniseSpot, withoutSuffixes } from './spot.js';
import {
  Close,
  CloseBracket,
  Condition,
  Constant,
  Infix,
  Name,
  Open,
  OpenBracket,
  Prefix,
  recogniseOperand,
  Stack,
} from './tokens.js';
import type { Dialect, Precedence } from './tree.js';

const BOOLEAN: TokenTable = [
  [/!(?!=)/y, Prefix],
  [/&&?|\|\|?|\/\\|\\\/|<?->(?!>)/y, Infix],
  [/\(/y, Open],
  [/\)/y, Close],
];
const BOX_OR_DIAMOND = /\[\s*]|<>/y;

const SYMBOLS: Record<Dialect, TokenTable> = {
  target: [...BOOLEAN, [BOX_OR_DIAMOND, Stray]],
  ltl: [...BOOLEAN, [BOX_OR_DIAMOND, Prefix]],
  ctl: [...BOOLEAN, [BOX_OR_DIAMOND, Prefix], [/\[/y, OpenBracket], [/]/y, CloseBracket]],
};

const PREFIX_LETTERS = { ltl: /^[XFG]+$/, ctl: /^[XFGAE]+$/ };
export const INFIX_LETTER = /^[UVRWM]$/;

export function scanFormula(text: string, dialect: Dialect, precedence: Precedence): Token[] {
  const tokens =
    precedence === 'spot'
      ? withoutSuffixes(
          scan(text, (_, at, previous) => recogniseSpot(text, at, previous) ?? recognise(text, at, dialect)),
        )
      : scan(text, (_, at) => recognise(text, at, dialect));
  if (dialect === 'target') return tokens;
  return tokens.flatMap((word, index) => {
    if (word.tokenType !== Name || !PREFIX_LETTERS[dialect].test(word.image)) return [word];
    // No name can stand right before a formula, so `GF` is two operators there, and a name anywhere else.
    if (word.image.length > 1 && !beginsFormula(tokens[index + 1])) return [word];
    return [...word.image].map((letter, offset) => token(Prefix, letter, word.startOffset + offset));
  });
}

function recognise(text: string, at: number, dialect: Dialect): Lexeme | undefined {
  const operand = recogniseOperand(text, at);
  if (!operand) return firstMatch(SYMBOLS[dialect], text, at);
  return dialect !== 'target' && INFIX_LETTER.test(text.slice(at, operand.end)) ? { ...operand, type: Infix } : operand;
}

export function beginsFormula({ tokenType }: Token): boolean {
  return [Name, Constant, Condition, Stack, Prefix, Open, OpenBracket].includes(tokenType);
}
