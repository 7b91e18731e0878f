import { tick } from '@moped/system';
import { expected, Mistake } from './messages.js';
import { newToken, SPACED, spelled, type Token, withSpace } from './tokens.js';

/** A piece of a macro's body: a token, a parameter or `__VA_OPT__(...)`, with the operators that apply to it. */
export interface Part {
  readonly token: Token;
  /** The number of the parameter, or -1. */
  readonly parameter: number;
  /** What `__VA_OPT__` encloses. */
  readonly optional: readonly Part[] | undefined;
  /** The `#` before it. */
  readonly stringize: Token | undefined;
  /** The `##` before it. */
  readonly paste: Token | undefined;
}

export interface Macro {
  readonly name: Token;
  /** Undefined if it is object-like. */
  readonly parameters: readonly string[] | undefined;
  readonly isVariadic: boolean;
  readonly body: readonly Token[];
  /** Undefined if the body is its own expansion. */
  readonly parts: readonly Part[] | undefined;
  /** The parameters whose arguments are expanded before they are substituted, in the order of first use. */
  readonly prescanned: readonly number[];
  /** `__LINE__` and the like have no body. */
  readonly isComputed: boolean;
}

export type Macros = Map<string, Macro>;

/** The first operand of `#define`, `#undef`, `#ifdef` and the like. May throw a `Mistake`. */
export function macroNameOf(directive: Token, operands: readonly Token[]): Token {
  const name = operands.at(0);
  if (name?.kind !== 'name') throw expected("a macro's name", name, directive);
  if (name.text === 'defined' && directive.text === 'define') throw new Mistake(name, "'defined' cannot be a macro");
  return name;
}

/** Reads what follows the name in a `#define`. May throw a `Mistake`. */
export function macroOf(name: Token, rest: readonly Token[]): Macro {
  return new Definition(name, rest).read();
}

/** May one be defined while the other is (C11 6.10.3)? */
export function areSame(first: Macro, second: Macro): boolean {
  const signature = ({ parameters, isVariadic, isComputed, body }: Macro) =>
    JSON.stringify([parameters, isVariadic, isComputed, spelled(body)]);
  return signature(first) === signature(second);
}

/** Is the part an operand of `#` or `##`? Its argument is not expanded then. */
export function isOperand(parts: readonly Part[], at: number): boolean {
  return (parts[at].stringize ?? parts[at].paste ?? parts.at(at + 1)?.paste) !== undefined;
}

class Definition {
  private at = 0;
  private parameters: Map<string, number> | undefined;
  private isVariadic = false;
  private readonly prescanned = new Set<number>();

  constructor(
    private readonly name: Token,
    private tokens: readonly Token[],
  ) {}

  read(): Macro {
    const { name } = this;
    if (this.tokens.at(0)?.text === '(' && !(this.tokens[0].flags & SPACED)) this.readParameters();
    const body = this.tokens.slice(this.at).map(({ kind, text, start, end, flags }) => {
      tick();
      return newToken(kind, text, start, end, { name: name.text, spelling: { start, end } }, flags);
    });
    if (body.length > 0) body[0] = withSpace(body[0], 0);
    [this.tokens, this.at] = [body, 0];
    const parts = this.readParts(undefined);
    const isPlain = parts.every(({ parameter, optional, paste }) => parameter < 0 && !optional && !paste);
    return {
      name,
      parameters: this.parameters && [...this.parameters.keys()],
      isVariadic: this.isVariadic,
      body,
      parts: isPlain ? undefined : parts,
      prescanned: [...this.prescanned],
      isComputed: false,
    };
  }

  private readParameters(): void {
    const parameters = new Map<string, number>();
    this.parameters = parameters;
    this.at++;
    if (this.accept(')')) return;
    do {
      tick();
      const token = this.tokens.at(this.at);
      if (token?.kind === 'name') this.at++;
      else if (token?.text !== '...') throw this.expected("a parameter's name");
      const name = token.kind === 'name' ? token.text : '__VA_ARGS__';
      if (parameters.has(name)) throw new Mistake(token, `there is already a parameter '${name}'`);
      parameters.set(name, parameters.size);
      this.isVariadic = this.accept('...');
    } while (!this.isVariadic && this.accept(','));
    if (!this.accept(')')) throw this.expected(this.isVariadic ? "')'" : "',' or ')'");
  }

  /** The whole body, or what the `__VA_OPT__` in `enclosing` holds. */
  private readParts(enclosing: Token | undefined): Part[] {
    const parts: Part[] = [];
    let paste: Token | undefined;
    for (let depth = 0; ; ) {
      tick();
      const token = this.tokens.at(this.at++);
      if (!token && enclosing) throw new Mistake(enclosing, "this '__VA_OPT__' has no closing ')'");
      if (!token || (enclosing && token.text === ')' && depth === 0)) break;
      if (token.text === '(') depth++;
      if (token.text === ')') depth--;
      if (token.text !== '##')
        parts.push(this.readPart(parts.length > 0 ? token : withSpace(token, 0), paste, enclosing));
      else if (parts.length === 0) throw new Mistake(token, "'##' needs a token on its left");
      paste = token.text === '##' ? token : undefined;
    }
    if (paste) throw new Mistake(paste, "'##' needs a token on its right");
    for (const [at, { parameter, optional }] of parts.entries()) {
      if (optional) this.prescanned.add((this.parameters?.size ?? 0) - 1);
      else if (parameter >= 0 && !isOperand(parts, at)) this.prescanned.add(parameter);
    }
    return parts;
  }

  private readPart(first: Token, paste: Token | undefined, enclosing: Token | undefined): Part {
    const stringize = this.parameters && first.text === '#' ? first : undefined;
    const token = (stringize && this.tokens.at(this.at++)) ?? first;
    const parameter = this.parameters?.get(token.text) ?? -1;
    const isOptional = this.isVariadic && parameter < 0 && token.text === '__VA_OPT__';
    if (stringize && parameter < 0 && !isOptional) throw new Mistake(first, "'#' must be followed by a parameter");
    if (isOptional && enclosing) throw new Mistake(token, "'__VA_OPT__' cannot stand inside another");
    if (isOptional && !this.accept('(')) throw this.expected("'('");
    return { token, parameter, optional: isOptional ? this.readParts(token) : undefined, stringize, paste };
  }

  private accept(text: string): boolean {
    const isNext = this.tokens.at(this.at)?.text === text;
    if (isNext) this.at++;
    return isNext;
  }

  private expected(what: string): Mistake {
    return expected(what, this.tokens.at(this.at), this.tokens[this.tokens.length - 1]);
  }
}
