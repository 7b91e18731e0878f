import { describeToken, type Explanation } from './mistakes.js';
import { Stray } from './scanner.js';
import { spanOf, type Token } from './tokens.js';

const CLOSERS: readonly (readonly [RegExp, string])[] = [
  [/^\{$/, '}'],
  [/^"$/, '"'],
  [/^\/\*$/, '*/'],
  [/^stack\s*\($/, ')'],
];

/** The explanation for a token that the scanner gave up on because its end is missing. */
export function explainUnclosed(found: Token): Explanation | undefined {
  const closer = found.tokenType === Stray ? CLOSERS.find(([opener]) => opener.test(found.image)) : undefined;
  if (!closer) return undefined;
  return { message: `this ${describeToken(found)} is never closed`, span: spanOf(found), hint: `add '${closer[1]}'` };
}
