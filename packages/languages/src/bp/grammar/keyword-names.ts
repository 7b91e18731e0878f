import { CLOSE, endOfBlanks, OPEN } from './characters.js';

export const PROGRAM_COMMENTS = /(\/\/[^\r\n]*|\/\*.*?\*\/)|\{[^{}\r\n]*\}/gs;
const HEAD = /(?<![\w$.])(\w+)\s*\(\s*\)\s*begin\b/g;

export function hasEmptyParentheses(text: string, from: number): boolean {
  const open = endOfBlanks(text, from);
  return text.charCodeAt(open) === OPEN && text.charCodeAt(endOfBlanks(text, open + 1)) === CLOSE;
}

/** SatAbs keeps the names of C's functions, such as `print`, `end` and `F`. None of its procedures has parameters. */
export function proceduresWithoutParameters(text: string): Set<string> {
  return new Set(Array.from(text.replace(PROGRAM_COMMENTS, ' ').matchAll(HEAD), ([, name]) => name));
}
