import { nameAt } from '../parsing/names.js';
import { endOf } from '../parsing/scanner.js';

const OPENER = /(?:call|return)\s*\(\s*/y;
const CLOSER = /\s*\)/y;

/** `call(f)` or `return(f)`, if one starts here. Its name has no blanks and no quotes. */
export function eventAt(text: string, at: number): { name: string; procedure: string; end: number } | undefined {
  const inside = endOf(OPENER, text, at);
  const procedure = inside === undefined ? undefined : nameAt(text, inside);
  const end = procedure && endOf(CLOSER, text, procedure.end);
  return end
    ? { name: `${text[at] === 'c' ? 'call' : 'return'}(${procedure.name})`, procedure: procedure.name, end }
    : undefined;
}

/** Each `f` of a `call(f)` anywhere in the texts. */
export function calledIn(texts: readonly unknown[]): Set<string> {
  const called = (text: string) =>
    [...text.matchAll(/call\s*\(/g)].flatMap(({ index }) => eventAt(text, index)?.procedure ?? []);
  return new Set(texts.flatMap((text) => (typeof text === 'string' ? called(text) : [])));
}

/** Each word of the texts that could name a procedure. */
export function wordsIn(texts: readonly unknown[]): Set<string> {
  return new Set(texts.flatMap((text) => (typeof text === 'string' && text.match(/[\p{L}\d_$]+/gu)) || []));
}
