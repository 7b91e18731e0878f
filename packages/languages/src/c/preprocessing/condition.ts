import { LIMITS } from '@moped/system';
import { binary, choice, constantOf, truth, unary, type Value } from './arithmetic.js';
import { nestedTooDeeply } from './budget.js';
import type { Context } from './context.js';
import { Expander, sourceOf } from './expander.js';
import { type HeaderName, headerNameOf } from './header-name.js';
import { expected, Mistake } from './messages.js';
import type { Token } from './tokens.js';

/** From the loosest to the tightest. `:` stands for a `?:` whose last operand is being read. */
const LEVELS = ['(', '?', ',', ':', '||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, at) => level.split(' ').map((text) => [text, at] as const)));
const [COMMA, CHOICE, UNARY] = [LEVELS.indexOf(','), LEVELS.indexOf(':'), LEVELS.length];
const PREFIXES = new Set(['(', '+', '-', '~', '!']);

interface Operator {
  readonly token: Token;
  readonly precedence: number;
}

/** Evaluates the condition of an `#if` or `#elif`, by operator precedence with explicit stacks. */
export class Condition {
  private readonly expander: Expander;
  private readonly values: Value[] = [];
  private readonly operators: Operator[] = [];
  private depth = 0;
  private last: Token;

  constructor(
    directive: Token,
    tokens: readonly Token[],
    private readonly context: Context,
    private readonly hasInclude: (header: HeaderName, isNext: boolean) => boolean,
  ) {
    this.expander = new Expander(sourceOf(tokens), context);
    this.last = directive;
  }

  /** May throw a `Mistake`. */
  holds(): boolean {
    for (let token = this.readOperand(); token; token = this.readOperand()) this.pushInfix(token);
    this.reduce(COMMA);
    this.refuseOpen();
    const [{ number, fault }] = this.values;
    if (fault) throw new Mistake(fault, 'this divides by zero');
    return number !== 0n;
  }

  /** Reads a value with the prefixes before it and the `)` after it. Gives the next token. */
  private readOperand(): Token | undefined {
    let token = this.next();
    for (; token && PREFIXES.has(token.text); token = this.next()) {
      if (token.text === '(' && ++this.depth > LIMITS.nesting) throw nestedTooDeeply(this.context.messages, token);
      this.operators.push({ token, precedence: token.text === '(' ? 0 : UNARY });
    }
    this.values.push(this.rvalue(token));
    const operand = this.last;
    for (token = this.next(); token?.text === ')'; token = this.next()) {
      this.reduce(COMMA);
      if (this.depth-- === 0) throw new Mistake(token, "this ')' has no '('");
      if (this.operators.at(-1)?.token.text !== '(') this.refuseOpen();
      this.operators.pop();
    }
    if (token?.text === '(' && operand.kind === 'name')
      throw new Mistake(operand, `'${operand.text}' is not a macro with parameters`, 'define it before this line');
    return token;
  }

  private pushInfix(token: Token): void {
    const precedence = PRECEDENCE.get(token.text);
    if (!precedence) throw expected('an operator', token, token);
    this.reduce(token.text === '?' ? CHOICE + 1 : token.text === ':' ? COMMA : precedence);
    if (token.text === ':' && this.operators.pop()?.token.text !== '?') throw new Mistake(token, "this ':' has no '?'");
    this.operators.push({ token, precedence });
  }

  /** Applies the waiting operators that bind at least so tightly. */
  private reduce(least: number): void {
    const { operators, values } = this;
    for (let top = operators.at(-1); top && top.precedence >= least; top = operators.at(-1)) {
      const { token, precedence } = top;
      operators.pop();
      const [first, second, third] = values.splice(precedence === UNARY ? -1 : precedence === CHOICE ? -3 : -2);
      if (precedence === UNARY) values.push(unary(token.text, first));
      else values.push(precedence === CHOICE ? choice(first, second, third) : binary(token, first, second));
    }
  }

  private refuseOpen(): void {
    const open = this.operators.at(-1)?.token;
    if (open) throw new Mistake(open, `this '${open.text}' has no '${open.text === '(' ? ')' : ':'}'`);
  }

  private rvalue(token: Token | undefined): Value {
    if (token?.text === 'defined') return truth(this.readDefined());
    if (token?.text === '__has_include' || token?.text === '__has_include_next')
      return truth(this.hasInclude(this.readHeaderName(), token.text !== '__has_include'));
    if (token?.kind === 'name') return truth(false);
    if (token?.kind !== 'number' && token?.kind !== 'character') throw expected('a value', token, this.last);
    const value = constantOf(token);
    if (typeof value === 'string') throw new Mistake(token, value);
    return value;
  }

  private readDefined(): boolean {
    const first = this.nextUnexpanded();
    const name = first?.text === '(' ? this.nextUnexpanded() : first;
    if (name?.kind !== 'name') throw expected("a macro's name", name, this.last);
    if (name !== first) this.expect(')', this.nextUnexpanded());
    return this.context.macros.has(name.text);
  }

  private readHeaderName(): HeaderName {
    this.expect('(', this.next());
    const first = this.next();
    const tokens = first ? [first] : [];
    for (let token = first?.text === '<' ? first : undefined; token && token.text !== '>'; ) {
      token = first?.macro ? this.next() : this.nextUnexpanded();
      if (token) tokens.push(token);
    }
    const header = headerNameOf(tokens, this.last);
    this.expect(')', this.next());
    return header;
  }

  private expect(text: string, found: Token | undefined): void {
    if (found?.text !== text) throw expected(`'${text}'`, found, this.last);
  }

  private next(): Token | undefined {
    return this.noted(this.expander.next());
  }

  private nextUnexpanded(): Token | undefined {
    return this.noted(this.expander.nextUnexpanded());
  }

  private noted(token: Token | undefined): Token | undefined {
    if (!token) return undefined;
    this.last = this.expander.place(token);
    return this.last;
  }
}
