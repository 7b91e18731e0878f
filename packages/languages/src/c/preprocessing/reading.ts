import { type Diagnostics, LIMITS, limitExceeded, type Span } from '@moped/system';
import { Condition } from './condition.js';
import type { Context } from './context.js';
import { Expander, sourceOf, type TokenSource } from './expander.js';
import type { Files } from './files.js';
import { Groups, guardOf } from './groups.js';
import { type HeaderName, headerNameOf } from './header-name.js';
import type { Found, Includes } from './includes.js';
import type { Inclusion } from './inclusion.js';
import { Lexer } from './lexer.js';
import { statedLine } from './line-marks.js';
import { areSame, macroNameOf, macroOf } from './macros.js';
import { Mistake, reporting } from './messages.js';
import { Output } from './output.js';
import { type Pragma, Pragmas } from './pragmas.js';
import { FIRST_ON_LINE, spelled, type Token } from './tokens.js';

interface OpenFile {
  readonly found: Found;
  readonly inclusion: Inclusion;
  readonly lexer: Lexer;
  readonly groups: Groups;
  /** The `#include`, if the text has been read before. */
  readonly repeatedAt: Span | undefined;
}

const BEGINNINGS = new Set(['if', 'ifdef', 'ifndef']);
const ALTERNATIVES = new Set(['elif', 'elifdef', 'elifndef', 'else']);
const IGNORED = new Set(['ident', 'sccs', 'assert', 'unassert']);

/** Reads one file with all that it includes: carries out the directives, and gives the other tokens to an expander. */
export class Reading implements TokenSource {
  private file: OpenFile;
  private readonly enclosing: OpenFile[] = [];
  private readonly expander: Expander;
  private readonly output: Output;
  private readonly pragmas: Pragmas;

  constructor(
    main: Found,
    inclusion: Inclusion,
    private readonly context: Context,
    private readonly files: Files,
    private readonly includes: Includes,
    private readonly diagnostics: Diagnostics,
  ) {
    this.expander = new Expander(this, context);
    this.output = new Output(this.expander);
    this.pragmas = new Pragmas(context);
    this.file = this.open(main, inclusion);
  }

  run(): { tokens: Token[]; pragmas: Pragma[] } {
    const { expander, output } = this;
    do {
      for (let token = expander.next(); token; token = expander.next()) {
        if (token.text === '_Pragma') this.pragmaOperator(token);
        else output.add(token);
      }
    } while (this.leaveFile());
    return { tokens: output.finish(), pragmas: this.pragmas.others };
  }

  /** Undefined at the end of each file, since no invocation of a macro reaches beyond it. */
  next(): Token | undefined {
    for (;;) {
      const { lexer, groups, repeatedAt } = this.file;
      const token = lexer.next();
      if (!token) return undefined;
      if (repeatedAt) this.context.budget.spend(1, repeatedAt);
      groups.countItem();
      if (token.flags & FIRST_ON_LINE && token.text === '#') this.directive(token);
      else if (!groups.isSkipping) return token;
    }
  }

  isAtParenthesis(): boolean {
    return this.file.lexer.isAtParenthesis();
  }

  private open(found: Found, inclusion: Inclusion): OpenFile {
    const { text } = found.file.source;
    const { start, includedAt = { start, end: start } } = inclusion;
    const repeatedAt = this.context.budget.open(text, includedAt) ? includedAt : undefined;
    return { found, inclusion, lexer: new Lexer(text, start, this.context.messages), groups: new Groups(), repeatedAt };
  }

  /** Is there a file to go back to? */
  private leaveFile(): boolean {
    this.file.found.file.guard = this.file.groups.finish(this.context.messages);
    const outer = this.enclosing.pop();
    if (outer) this.file = outer;
    return outer !== undefined;
  }

  private directive(hash: Token): void {
    const { lexer, groups, repeatedAt } = this.file;
    const directive = lexer.nextOnLine();
    if (!directive) return;
    const { text } = directive;
    const header = text === 'include' || text === 'include_next' ? lexer.headerName() : undefined;
    const operands = lexer.restOfLine();
    if (repeatedAt) this.context.budget.spend(operands.length, repeatedAt);
    reporting(this.context.messages, () => {
      if (BEGINNINGS.has(text))
        groups.begin(directive, () => this.holds(directive, operands), guardOf(directive, operands));
      else if (ALTERNATIVES.has(text)) groups.alternative(directive, () => this.holds(directive, operands));
      else if (text === 'endif') groups.end(directive);
      else if (!groups.isSkipping) this.carryOut(hash, directive, header ? [header] : operands);
    });
  }

  private carryOut(hash: Token, directive: Token, operands: Token[]): void {
    const { macros, messages } = this.context;
    const { text } = directive;
    if (directive.kind === 'number') this.markLine(hash, directive, [directive, ...operands]);
    else if (text === 'line') this.markLine(hash, directive, this.expanded(operands));
    else if (text === 'define') this.define(macroNameOf(directive, operands), operands.slice(1));
    else if (text === 'undef') macros.delete(macroNameOf(directive, operands).text);
    else if (text === 'include' || text === 'include_next') this.include(directive, operands);
    else if (text === 'pragma') this.pragma(operands);
    else if (text === 'error' || text === 'warning')
      messages[text]({ start: hash.start, end: directive.end }, `#${text} ${spelled(operands)}`.trimEnd());
    else if (!IGNORED.has(text)) throw new Mistake(directive, `there is no directive #${text}`);
  }

  private holds(directive: Token, operands: readonly Token[]): boolean {
    const { text } = directive;
    if (text === 'else') return true;
    if (text.endsWith('def'))
      return this.context.macros.has(macroNameOf(directive, operands).text) !== text.endsWith('ndef');
    const hasInclude = (header: HeaderName, isNext: boolean) => !!this.includes.find(header, this.file.found, isNext);
    return new Condition(directive, operands, this.context, hasInclude).holds();
  }

  private define(name: Token, rest: readonly Token[]): void {
    const { macros, messages } = this.context;
    const macro = macroOf(name, rest);
    const earlier = macros.get(name.text);
    macros.set(name.text, macro);
    if (!earlier || this.file.inclusion.isOurs || areSame(earlier, macro)) return;
    const reported = this.diagnostics.items.length;
    messages.warning(name, `the macro '${name.text}' is redefined`, `put '#undef ${name.text}' before this line`);
    if (this.diagnostics.items.length > reported)
      this.diagnostics.note('the earlier definition is here', messages.locate(earlier.name));
  }

  private include(directive: Token, operands: readonly Token[]): void {
    const { messages } = this.context;
    const header = headerNameOf(this.expanded(operands), directive);
    const found = reporting(messages, () => {
      const found = this.includes.find(header, this.file.found, directive.text === 'include_next');
      if (!found) throw this.includes.missing(header);
      return found;
    });
    // Without the file, further messages would only mislead.
    if (!found) this.diagnostics.throwErrors();
    else this.enterFile(found, header.at);
  }

  private enterFile(found: Found, at: Span): void {
    const { macros, messages } = this.context;
    const { source, isOurs, isOnce, guard } = found.file;
    if (isOnce || (guard !== undefined && macros.has(guard))) return;
    if (this.enclosing.push(this.file) > LIMITS.includeDepth) {
      const message = `files include one another more than ${LIMITS.includeDepth} levels deep`;
      throw limitExceeded(message, messages.locate(at), "a file that includes itself needs a guard, or '#pragma once'");
    }
    this.file = this.open(found, this.files.add(source, isOurs, at));
  }

  private markLine(hash: Token, directive: Token, operands: readonly Token[]): void {
    const { inclusion, lexer } = this.file;
    const { line, file = inclusion.fileOf(hash.start) } = statedLine(directive, operands);
    inclusion.marks.push({ directive: hash.start, start: lexer.nextLineOffset(), file, line });
  }

  private pragma(tokens: Token[]): void {
    this.pragmas.run(tokens, this.file.found.file, this.output.tokens.length);
  }

  private pragmaOperator(operator: Token): void {
    reporting(this.context.messages, () => this.pragma(this.pragmas.operandOf(operator, this.expander)));
  }

  private expanded(tokens: readonly Token[]): Token[] {
    return new Output(new Expander(sourceOf(tokens), this.context)).drain();
  }
}
