import type { SourceText } from '@moped/system';
import type { Explanation } from '../../parsing/mistakes.js';

const LOOKBEHIND = 2000;
/** A line that has code: that code, and perhaps a comment. */
const CODE_LINE = /^([ \t]*[^\s#%"](?:"[^"\r\n]*"|[^#%"\r\n])*)([#%].*)?/gm;

/**
 * Explains a mistake at `offset` by a `#` or `%` that was meant as code. The grammar may take the first name of the
 * next line before it objects, so two lines are looked at.
 */
export function explainHiddenCode(source: SourceText, offset: number): Explanation | undefined {
  const from = Math.max(0, offset - LOOKBEHIND);
  const lines = [...source.text.slice(from, offset).matchAll(CODE_LINE)].slice(-2);
  const line = lines.findLast(([, code, comment]) => comment && completes(code, comment));
  if (!line) return undefined;
  const start = from + line.index + line[1].length;
  return {
    message: `'${source.text[start]}' starts a comment, which hides the rest of this line`,
    span: { start, end: start + 1 },
    hint: "it is no operator, and a name has only letters, digits, '_' and '.'",
  };
}

/** Does the comment hold a bracket that the code before it waits for? */
function completes(code: string, comment: string): boolean {
  const unclosed = (text: string) => text.split('(').length - text.split(')').length;
  if (unclosed(code) > 0 && unclosed(comment) < 0) return true;
  if (/<[^<>]*$/.test(code) && /^[^<]*>/.test(comment)) return true;
  return /(^|-->|==>)\s*[\w.]*$/.test(code) && /^\S+\s*</.test(comment);
}
