import type { Span } from '@moped/system';

/** The macro that a token came out of. */
export interface Expansion {
  readonly name: string;
  /** Where the token is written: in an argument of the outermost invocation, or in the macro's definition. */
  readonly spelling: Span;
}

/** A stretch of the user's text. For what came out of a macro, it is the whole outermost invocation. */
export interface Place extends Span {
  readonly macro?: Expansion;
}

/** A preprocessing token. Keywords are names, and a number may be malformed. */
export interface CToken extends Place {
  readonly kind: 'name' | 'number' | 'character' | 'string' | 'punctuator' | 'other';
  /** Without spliced lines. A digraph has the text of what it stands for. */
  readonly text: string;
}

/** White space or a comment precedes the token. */
export const SPACED = 1;
export const FIRST_ON_LINE = 2;
/** A macro's name that was met in that macro's own expansion. It is never replaced (C11 6.10.3.4). */
export const PAINTED = 4;
export const DIGRAPH = 8;

/** A token inside the preprocessor. Until it is `placed`, its span is where it is written. */
export interface Token extends CToken {
  readonly flags: number;
}

/** The outermost invocation of a macro. It grows when rescanning takes in more of the file. */
export interface Invocation {
  readonly name: string;
  readonly start: number;
  end: number;
}

export const DIGRAPHS: ReadonlyMap<string, string> = new Map([
  ['%:%:', '##'],
  ['%:', '#'],
  ['<:', '['],
  [':>', ']'],
  ['<%', '{'],
  ['%>', '}'],
]);
const AS_DIGRAPH = new Map([...DIGRAPHS].map(([digraph, text]) => [text, digraph]));

/** Every token is made here, so that all have one hidden class. */
export function newToken(
  kind: Token['kind'],
  text: string,
  start: number,
  end: number,
  macro: Expansion | undefined,
  flags: number,
): Token {
  return { kind, text, start, end, macro, flags };
}

export function tokenAt({ start, end, macro }: Place, kind: Token['kind'], text: string, flags: number): Token {
  return newToken(kind, text, start, end, macro, flags);
}

export function withFlags(token: Token, flags: number): Token {
  return flags === token.flags ? token : tokenAt(token, token.kind, token.text, flags);
}

/** `space` is `SPACED` or 0. */
export function withSpace(token: Token, space: number): Token {
  return withFlags(token, (token.flags & ~SPACED) | space);
}

/** The token as part of the result of an invocation. */
export function placed(token: Token, { name, start, end }: Invocation): Token {
  const macro = token.macro ?? { name, spelling: { start: token.start, end: token.end } };
  return newToken(token.kind, token.text, start, end, macro, token.flags);
}

export function spellingOf({ text, flags }: Token): string {
  return flags & DIGRAPH ? (AS_DIGRAPH.get(text) ?? text) : text;
}

/** The tokens as written, with one space for any white space between them. */
export function spelled(tokens: readonly Token[]): string {
  return tokens.map((token, at) => (at > 0 && token.flags & SPACED ? ' ' : '') + spellingOf(token)).join('');
}

/** A string literal with this content. */
export function quoted(content: string): string {
  return `"${content.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}
