import type { Wording } from '../program/lowering/symbols.js';

/** A string or character, or a stretch of white space, comments and directives. */
const BLANKS = /("(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*')|(?:[\r\n][ \t]*#.*|\\?\s|\/\/.*|\/\*[\s\S]*?\*\/)+/g;

/** A statement with a large initialiser is cut after so many characters. */
const LONGEST = 200;

export const WORDING: Wording = {
  hasPreprocessor: true,
  oneLine(text) {
    const line = text.slice(0, 20 * LONGEST).replace(BLANKS, (_, literal) => literal ?? ' ');
    return line.length > LONGEST ? `${line.slice(0, LONGEST)}…` : line;
  },
  blockerIn: (text) => /\b(?:__VERIFIER_assume|pthread_(?:mutex_lock|join|cond_wait))\b/.exec(text)?.[0],
  whyNoLabel: (word) =>
    word === 'return' ? "'return' is a keyword; to see a function f return, write 'return(f)'" : undefined,
};
