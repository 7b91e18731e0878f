import type { Context } from './context.js';
import { Lexer } from './lexer.js';
import { isOperand, type Macro, type Part } from './macros.js';
import {
  DIGRAPH,
  type Invocation,
  placed,
  quoted,
  SPACED,
  spellingOf,
  type Token,
  tokenAt,
  withSpace,
} from './tokens.js';

/** An argument with its macros expanded. */
export interface Prescanned {
  readonly tokens: Token[];
  /** `SPACED` if it ends in white space, before a macro that expanded to nothing. */
  trailingSpace: number;
}

export interface Call {
  readonly macro: Macro;
  /** One for each parameter, except that the variable arguments may be absent. */
  readonly written: readonly (readonly Token[])[];
  /** By parameter, for those in `macro.prescanned`. */
  readonly prescanned: Prescanned[];
}

/** A placemarker is an empty operand of `##` (C11 6.10.3.3). It also keeps the white space before something empty. */
export function isPlacemarker(token: Token): boolean {
  return token.text === '';
}

/** Puts the arguments of a call into parts of its macro's body, and applies `#` and `##`. */
export class Substitution {
  private readonly tokens: Token[] = [];
  /** `SPACED` if white space is waiting for the next token. */
  private space = 0;

  constructor(
    private readonly call: Call,
    private readonly invocation: Invocation,
    private readonly context: Context,
  ) {}

  /** The result may hold placemarkers. */
  of(parts: readonly Part[]): Token[] {
    this.addParts(parts);
    if (this.space) this.tokens.push(placemarker(this.call.macro.name, SPACED));
    return this.tokens;
  }

  private addParts(parts: readonly Part[]): Token[] {
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at];
      if (!part.paste) this.space |= (part.stringize ?? part.token).flags & SPACED;
      if (this.isAfterGnuComma(parts, at)) this.addAfterGnuComma(part);
      else if (part.paste) this.addPasted(part.paste, this.operandOf(part));
      else if (part.parameter < 0 || isOperand(parts, at)) this.add(this.operandOf(part));
      else {
        const { tokens, trailingSpace } = this.call.prescanned[part.parameter];
        this.add(tokens);
        this.space |= trailingSpace;
      }
    }
    return this.tokens;
  }

  /** At least one token. */
  private operandOf({ token, parameter, optional, stringize }: Part): readonly Token[] {
    if (parameter < 0 && !optional) return [token];
    const tokens = optional ? this.optionalTokens(optional) : (this.call.written.at(parameter) ?? []);
    if (stringize) return [this.stringized(stringize, tokens)];
    if (tokens.length === 0) return [placemarker(token, 0)];
    return optional ? tokens : tokens.with(0, withSpace(tokens[0], 0));
  }

  private optionalTokens(parts: readonly Part[]): Token[] {
    const { call } = this;
    const isPresent = call.prescanned[lastParameter(call.macro)].tokens.length > 0;
    return isPresent ? new Substitution(call, this.invocation, this.context).addParts(parts) : [];
  }

  private add(tokens: readonly Token[], from = 0): void {
    this.context.budget.spend(Math.max(1, tokens.length), this.invocation);
    for (let at = from; at < tokens.length; at++) {
      this.tokens.push(this.space ? withSpace(tokens[at], SPACED) : tokens[at]);
      this.space = 0;
    }
  }

  /** In GNU C, `, ## __VA_ARGS__` pastes nothing, and drops the comma if there are no variable arguments. */
  private isAfterGnuComma(parts: readonly Part[], at: number): boolean {
    const { paste, stringize, parameter } = parts[at];
    const { macro } = this.call;
    if (!paste || stringize || !macro.isVariadic || parameter !== lastParameter(macro)) return false;
    return this.tokens.at(-1)?.text === ',' && !parts.at(at + 1)?.paste;
  }

  private addAfterGnuComma({ parameter }: Part): void {
    const written = this.call.written.at(parameter);
    if (written) this.add(written);
    else this.tokens.pop();
  }

  private addPasted(operator: Token, operand: readonly Token[]): void {
    const last = this.tokens.length - 1;
    const pasted = this.pasted(this.tokens[last], operator, operand[0]);
    if (pasted) this.tokens[last] = pasted;
    this.add(operand, pasted ? 1 : 0);
  }

  private pasted(left: Token, operator: Token, right: Token): Token | undefined {
    if (isPlacemarker(right)) return left;
    if (isPlacemarker(left)) return withSpace(right, left.flags & SPACED);
    const text = spellingOf(left) + spellingOf(right);
    this.context.budget.spendOnText(text.length, this.invocation);
    const token = new Lexer(text, 0).next();
    if (token?.start === 0 && token.end === text.length)
      return tokenAt(operator, token.kind, token.text, (token.flags & DIGRAPH) | (left.flags & SPACED));
    const message = `pasting '${spellingOf(left)}' and '${spellingOf(right)}' does not give one token`;
    this.context.messages.error(placed(operator, this.invocation), message, "leave out the '##'");
    return undefined;
  }

  private stringized(operator: Token, tokens: readonly Token[]): Token {
    let text = '';
    let space = 0;
    let backslashes = 0;
    for (const token of tokens) {
      this.context.budget.spend(token.text.length + 1, this.invocation);
      space |= token.flags & SPACED;
      if (isPlacemarker(token)) continue;
      if (space && text !== '') text += ' ';
      backslashes = token.text !== '\\' ? 0 : space ? 1 : backslashes + 1;
      space = 0;
      text +=
        token.kind === 'string' || token.kind === 'character' ? quoted(token.text).slice(1, -1) : spellingOf(token);
    }
    // Like GCC, drop a last backslash that would escape the closing quote.
    return tokenAt(operator, 'string', `"${backslashes % 2 === 1 ? text.slice(0, -1) : text}"`, 0);
  }
}

function placemarker(at: Token, flags: number): Token {
  return tokenAt(at, 'other', '', flags);
}

function lastParameter({ parameters = [] }: Macro): number {
  return parameters.length - 1;
}
