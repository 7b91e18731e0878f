import { endOf } from './scanner.js';

/** Letters, digits, `_`, `$` and `.`. */
export const WORD = /[\p{L}\d_$][\p{L}\d_$.]*/uy;
const QUOTED = /"[^"\r\n]+"/y;
const COLON = /[ \t]*:[ \t]*/y;

export interface ScannedName {
  /** Without quotes, and without blanks around the colon. */
  readonly name: string;
  readonly end: number;
  readonly isQualified: boolean;
}

/** A word, a quoted text or a text in braces; or two of them with a colon between. */
export function nameAt(text: string, at: number, word = WORD): ScannedName | undefined {
  const first = partAt(text, at, word);
  if (!first) return undefined;
  const afterColon = endOf(COLON, text, first.end);
  const second = afterColon === undefined ? undefined : partAt(text, afterColon, word);
  return second ? { name: `${first.name}:${second.name}`, end: second.end, isQualified: true } : first;
}

function partAt(text: string, at: number, word: RegExp): ScannedName | undefined {
  const isQuoted = text[at] === '"';
  const end = text[at] === '{' ? endOfBraces(text, at) : endOf(isQuoted ? QUOTED : word, text, at);
  if (end === undefined) return undefined;
  return { name: isQuoted ? text.slice(at + 1, end - 1) : text.slice(at, end), end, isQualified: false };
}

function endOfBraces(text: string, open: number): number | undefined {
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at + 1;
  }
  return undefined;
}

/** The end of the parentheses that are open at `inside`. Parentheses within a name do not count. */
export function endOfParentheses(text: string, inside: number): number | undefined {
  for (let at = inside, depth = 1; at < text.length; at++) {
    if (text[at] === '(') depth++;
    else if (text[at] === ')' && --depth === 0) return at + 1;
    else if (text[at] === '{' || text[at] === '"') {
      const part = partAt(text, at, WORD);
      if (!part) return undefined;
      at = part.end - 1;
    }
  }
  return undefined;
}
