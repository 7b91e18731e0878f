import type { Context } from './context.js';
import type { Expander } from './expander.js';
import type { SourceFile } from './includes.js';
import { Lexer } from './lexer.js';
import type { Macro } from './macros.js';
import { Mistake } from './messages.js';
import { type CToken, type Token, tokenAt } from './tokens.js';

/** A pragma that is not the preprocessor's own. */
export interface Pragma {
  /** What follows `#pragma`. Macros are not expanded. */
  readonly tokens: CToken[];
  /** The index of the token that it precedes. */
  readonly before: number;
}

/** Carries out `once`, `push_macro` and `pop_macro`, and keeps the other pragmas. */
export class Pragmas {
  readonly others: Pragma[] = [];
  private readonly pushed = new Map<string, (Macro | undefined)[]>();

  constructor(private readonly context: Context) {}

  run(tokens: Token[], file: SourceFile, before: number): void {
    const name = tokens.at(0)?.text;
    if (name === 'once') file.isOnce = true;
    else if (name === 'push_macro') this.push(macroNameIn(tokens));
    else if (name === 'pop_macro') this.pop(macroNameIn(tokens));
    else if (name) this.others.push({ tokens, before });
  }

  /** Reads the `("...")` after `_Pragma`, and gives the tokens in the string (C11 6.10.9). */
  operandOf(operator: Token, expander: Expander): Token[] {
    const at = expander.place(operator);
    const literal = expander.next()?.text === '(' ? expander.next() : undefined;
    if (literal?.kind !== 'string') throw new Mistake(at, "'_Pragma' takes a string in parentheses");
    const place = expander.place(literal);
    if (expander.next()?.text !== ')') throw new Mistake(at, "'_Pragma' takes a string in parentheses");
    this.context.budget.spend(literal.text.length, at);
    const text = literal.text.slice(literal.text.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1');
    return new Lexer(text, 0).restOfLine().map((token) => tokenAt(place, token.kind, token.text, token.flags));
  }

  private push(name: string): void {
    const stack = this.pushed.get(name) ?? [];
    this.pushed.set(name, stack);
    stack.push(this.context.macros.get(name));
  }

  private pop(name: string): void {
    const stack = this.pushed.get(name);
    if (!stack?.length) return;
    const macro = stack.pop();
    if (macro) this.context.macros.set(name, macro);
    else this.context.macros.delete(name);
  }
}

function macroNameIn([pragma, open, name, close]: readonly Token[]): string {
  if (open?.text === '(' && name?.kind === 'string' && close?.text === ')') return name.text.slice(1, -1);
  throw new Mistake(pragma, `'${pragma.text}' takes a macro's name in quotes`, `write ${pragma.text}("NAME")`);
}
