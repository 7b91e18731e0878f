import { tick } from '@moped/system';
import type { Expander } from './expander.js';
import { type Invocation, placed, type Token } from './tokens.js';

/** Collects an expander's tokens. Those out of a macro get their place once the end of its invocation is known. */
export class Output {
  readonly tokens: Token[] = [];
  private invocation: Invocation | undefined;
  private firstOfInvocation = 0;

  constructor(private readonly expander: Expander) {}

  /** Adds the token that the expander gave last. */
  add(token: Token): void {
    if (this.expander.invocation !== this.invocation) this.placeTokens();
    this.tokens.push(token);
  }

  finish(): Token[] {
    this.placeTokens();
    return this.tokens;
  }

  /** Adds all that is left. */
  drain(): Token[] {
    for (let token = this.expander.next(); token; token = this.expander.next()) this.add(token);
    return this.finish();
  }

  private placeTokens(): void {
    const { tokens, invocation } = this;
    for (let at = this.firstOfInvocation; invocation && at < tokens.length; at++) {
      tick();
      tokens[at] = placed(tokens[at], invocation);
    }
    this.invocation = this.expander.invocation;
    this.firstOfInvocation = tokens.length;
  }
}
