import type { Wording } from '../program/lowering/symbols.js';
import { keywords } from './grammar/vocabulary.js';

/** A name in braces, or a stretch of white space and comments. */
const BLANKS = /(\{[^}\r\n]*\})|(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)+/g;

export const WORDING: Wording = {
  oneLine: (text) => text.replace(BLANKS, (_, name) => name ?? ' '),
  blockerIn: (text) => /^assume\b|\bconstrain\b/.exec(text)?.[0],
  whyNoLabel(word) {
    if (word === 'return' || word === 'end')
      return `'${word}' is a keyword; to see a procedure f return, write 'return(f)'`;
    const isReserved = keywords().includes(word) && word !== 'dead' && word !== 'dfs';
    return isReserved ? `'${word}' is a keyword; give the statement a label of another name` : undefined;
  },
};
