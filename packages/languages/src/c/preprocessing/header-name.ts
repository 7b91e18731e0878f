import { expected, Mistake } from './messages.js';
import { type Place, spelled, type Token } from './tokens.js';

/** The operand of `#include` or `__has_include`. */
export interface HeaderName {
  readonly name: string;
  /** Is it `<name>`, not `"name"`? */
  readonly isAngled: boolean;
  readonly at: Place;
}

/** Reads the name with which the tokens begin. A `Mistake` points at `before` if there are none. */
export function headerNameOf(tokens: readonly Token[], before: Place): HeaderName {
  const first = tokens.at(0);
  const close = first?.text === '<' ? tokens.findIndex(({ text }) => text === '>') : 0;
  if (first && close < 0) throw new Mistake(first, "this '<' has no '>'");
  if (!first || (close === 0 && !(first.kind === 'string' && /^["<]/.test(first.text))))
    throw expected('"file" or <file>', first, before);
  const name = spelled(tokens.slice(0, close + 1)).slice(1, -1);
  if (name === '') throw new Mistake(first, 'the name of the file is empty');
  return { name, isAngled: first.text[0] === '<', at: { start: first.start, end: tokens[close].end } };
}
