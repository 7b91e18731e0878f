import type { TokenType } from 'chevrotain';
import { endOfInput, type Token, token, tokenType } from './tokens.js';

/** Text that begins no token. No grammar takes it, so scanning ends there. */
export const Stray = tokenType('Stray', 'a stray character');

/** The next token's type and where it ends. Without a type, it is a comment. */
export interface Lexeme {
  readonly type?: TokenType;
  readonly end: number;
}

type Recogniser = (text: string, at: number, previous: Token | undefined) => Lexeme | undefined;

const BLANKS = /\s*/y;
const STRAY = /\/\*|[<>=!~-]*[=>]|./suy;

/** Braces and comments nest, and what a word is depends on its neighbours, so a table of patterns would not do. */
export function scan(text: string, recognise: Recogniser, start = 0): Token[] {
  const tokens: Token[] = [];
  for (let at = skipBlanks(text, start); at < text.length; ) {
    const { type, end } = recognise(text, at, tokens.at(-1)) ?? { type: Stray, end: endOf(STRAY, text, at) ?? at };
    if (type) tokens.push(token(type, text.slice(at, end), at));
    if (type === Stray) break;
    at = skipBlanks(text, end);
  }
  tokens.push(endOfInput(text.length));
  return tokens;
}

/** Where a match of a sticky pattern that starts at `at` ends. */
export function endOf(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function skipBlanks(text: string, at: number): number {
  return endOf(BLANKS, text, at) ?? at;
}

export type TokenTable = readonly (readonly [RegExp, TokenType])[];

export function firstMatch(table: TokenTable, text: string, at: number): Lexeme | undefined {
  for (const [pattern, type] of table) {
    const end = endOf(pattern, text, at);
    if (end !== undefined) return { type, end };
  }
  return undefined;
}
