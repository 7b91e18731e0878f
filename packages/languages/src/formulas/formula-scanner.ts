import { endOf, firstMatch, type Lexeme, Stray, scan, type TokenTable } from '../parsing/scanner.js';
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

/** A blank must part `^a` and `^c` from a name. */
const SUFFIX = /\^(?:[ac](?![\p{L}\d_$.])|-)/uy;
/** The bundle must be ASCII. */
const TEMPORAL = new RegExp(`^(?:[XFG]+|[UVRWM]|\\[\\s*]|<>|\\(\\)|[${'□⬜◻◇⋄♢○◯'}])$`);

export function scanFormula(text: string, dialect: Dialect, precedence: Precedence): Token[] {
  const isSpot = precedence === 'spot';
  const scanned = scan(text, (_, at, previous) => {
    const lexeme = (isSpot ? recogniseSpot(text, at, previous) : undefined) ?? recognise(text, at, dialect);
    const word = text.slice(at, lexeme?.end ?? at);
    const isTemporal =
      lexeme && dialect !== 'target' && TEMPORAL.test(dialect === 'ctl' ? word.replace(/[AE]/g, '') : word);
    const end = isTemporal ? endOf(SUFFIX, text, lexeme.end) : undefined;
    return end ? { type: lexeme?.type === Infix ? Infix : Prefix, end } : lexeme;
  });
  const tokens = isSpot ? withoutSuffixes(scanned) : scanned;
  if (dialect === 'target') return tokens;
  return tokens.flatMap((word, index) => {
    // The suffix of `GF^a` belongs to its last letter.
    const letters =
      word.tokenType === Prefix && /^[XFGAE]{2,}\^/.test(word.image) && word.image.match(/[AE]|[XFG](\^.)?/g);
    if (letters) return letters.map((letter, offset) => token(Prefix, letter, word.startOffset + offset));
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
