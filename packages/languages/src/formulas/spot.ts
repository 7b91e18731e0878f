import { endOf, firstMatch, type Lexeme, type TokenTable } from '../parsing/scanner.js';
import { type Token, token } from '../parsing/tokens.js';
import { Close, Condition, Constant, Infix, Name, Prefix, Stack } from './tokens.js';

/** The bundle must be ASCII, and the bundler escapes strings but not patterns. */
const oneOf = (characters: string) => new RegExp(`[${characters}]`, 'y');

/** Spot's further spellings. Its `X`, `F` and `G` need no blank after them, unless a digit follows. */
const ANYWHERE: TokenTable = [
  [/(?:true|false|0|1)(?![\w$.:])/iy, Constant],
  [/[01](?=[UVRWM])/y, Constant],
  [/[XFG](?!\d)|\(\)/y, Prefix],
  [oneOf('~¬□⬜◻◇⋄♢○◯'), Prefix],
  [/<?(?:-->|=>)|xor(?![\w$.])/y, Infix],
  [oneOf('+*^∧∩∨∪⊕→⟶⇒⟹↔⇔'), Infix],
];
/** No name can stand after an operand, so `a Ub` is `a U b`. */
const AFTER_OPERAND: TokenTable = [[/[UVRWM]/y, Infix]];
/** Wring's `a=1` for `a`, and `a=0` for `!a`. */
const SUFFIX = /=[01]/y;

/** The token that starts here, where Spot reads it otherwise than we do. */
export function recogniseSpot(text: string, at: number, previous: Token | undefined): Lexeme | undefined {
  const followsOperand = previous && [Name, Constant, Condition, Stack, Close].includes(previous.tokenType);
  const suffixEnd = previous?.tokenType === Name ? endOf(SUFFIX, text, at) : undefined;
  if (suffixEnd) return { type: Name, end: suffixEnd };
  return (followsOperand ? firstMatch(AFTER_OPERAND, text, at) : undefined) ?? firstMatch(ANYWHERE, text, at);
}

/** Drops each `=1`, and turns each `=0` into a negation before its name. */
export function withoutSuffixes(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  for (const each of tokens) {
    if (each.tokenType !== Name || !each.image.startsWith('=')) result.push(each);
    else if (each.image === '=0') result.splice(-1, 0, token(Prefix, '!', result[result.length - 1].startOffset));
  }
  return result;
}
