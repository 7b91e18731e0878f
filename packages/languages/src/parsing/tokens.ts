import { type Span, tick } from '@moped/system';
import { createToken, EOF, type TokenType } from 'chevrotain';

/** What Chevrotain needs of a token. Lines and columns are worked out from the offset when an error needs them. */
export interface Token {
  readonly image: string;
  readonly startOffset: number;
  readonly tokenType: TokenType;
  readonly tokenTypeIdx: number;
}

/** `label` stands for the type in "expected …": `a name`, or quoted text like `';'`. */
export function tokenType(name: string, label: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, label, categories });
}

/** `image` is the text at `startOffset`. */
export function token(type: TokenType, image: string, startOffset: number): Token {
  tick();
  return { image, startOffset, tokenType: type, tokenTypeIdx: type.tokenTypeIdx as number };
}

/** Every list of tokens ends with one, so that an error at the end has a place too. */
export function endOfInput(offset: number): Token {
  return token(EOF, '', offset);
}

export function spanOf({ startOffset, image }: Pick<Token, 'startOffset' | 'image'>): Span {
  return { start: startOffset, end: startOffset + image.length };
}
