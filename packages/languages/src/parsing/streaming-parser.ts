import type { Diagnostics, SourceText } from '@moped/system';
import { EOF, type TokenType } from 'chevrotain';
import { GrammarParser, type RememberedTokens } from './grammar-parser.js';
import { endOfInput, type Token } from './tokens.js';

export interface TokenStream {
  /** Gives `endOfInput` for ever once the text is used up. */
  next(): Token;
}

/**
 * An LL(1) parser that asks for one token at a time, so that no list of them is ever held.
 * It replaces the methods through which Chevrotain reads its token vector.
 */
export abstract class StreamingParser<Stream extends TokenStream> extends GrammarParser {
  /** Set during a parse only: the parser outlives its input, and must not keep it in memory. */
  protected stream: Stream | undefined;
  protected previous: Token = endOfInput(0);
  protected upcoming: Token = endOfInput(0);
  /** Only within a deeply nested construct. `at` is the place of `previous`. */
  private remembered: { readonly tokens: Token[]; at: number } | undefined;

  protected parseStream<T>(source: SourceText, stream: Stream, diagnostics: Diagnostics, rule: () => T): T | undefined {
    this.stream = stream;
    this.previous = endOfInput(0);
    this.upcoming = stream.next();
    try {
      return this.parse(source, [], diagnostics, rule);
    } finally {
      this.stream = undefined;
    }
  }

  protected isAt(type: TokenType): boolean {
    return this.upcoming.tokenType === type;
  }

  protected consumeToken(): void {
    this.previous = this.upcoming;
    const { remembered } = this;
    const stream = this.stream as Stream;
    if (remembered && ++remembered.at + 1 === remembered.tokens.length) remembered.tokens.push(stream.next());
    this.upcoming = remembered ? remembered.tokens[remembered.at + 1] : stream.next();
  }

  protected override rememberTokens(): RememberedTokens {
    const remembered = { tokens: [this.previous, this.upcoming], at: 0 };
    this.remembered = remembered;
    return {
      position: () => remembered.at,
      goTo: (position) => {
        remembered.at = position;
        [this.previous, this.upcoming] = remembered.tokens.slice(position, position + 2);
      },
      forget: () => {
        this.remembered = undefined;
      },
    };
  }

  protected override LA(distance: number): Token {
    return distance === 0 ? this.previous : this.upcoming;
  }

  protected override LA_FAST(): Token {
    return this.upcoming;
  }

  protected getLexerPosition(): number {
    return this.upcoming.startOffset;
  }

  protected moveToTerminatedState(): void {
    while (!this.isAt(EOF)) this.consumeToken();
  }
}
