import { LIMITS, type Poll } from '@moped/system';
import { endOfBlanks } from '../grammar/characters.js';
import { Nesting } from '../grammar/nesting.js';
import {
  CLOSERS,
  type Command,
  type Identifier,
  type Occurrence,
  type Phrase,
  type ProgramConsumer,
  type Statement,
} from '../grammar/tree.js';
import { CommandSkimmer, DOUBT } from './command-skimmer.js';
import { Code, Lexer } from './lexer.js';
import { SkimmedPhrase } from './phrases.js';

const TOKENS_PER_POLL = 1 << 14;

/**
 * Takes the definitions that programs mostly consist of, many times faster than the grammar, and without building the
 * trees of their expressions. It reports nothing: a definition that may have a mistake is left to the grammar.
 */
export class Skimmer extends CommandSkimmer {
  hasProcedures = false;
  /** Where the last token that was taken starts. */
  lastStart = -1;
  /** By their text. */
  private readonly phrases = new Map<string, Phrase>();
  private nextPoll = TOKENS_PER_POLL;

  constructor(
    text: string,
    private readonly consumer: ProgramConsumer,
    private readonly poll: Poll,
  ) {
    super(new Lexer(text), (name) => consumer.isGlobal(name));
  }

  /** Hands over the definitions from an offset on. Gives the offset of the first that it doubts, or the text's length. */
  skim(offset: number): number {
    const { lexer } = this;
    for (let next = offset; ; ) {
      const first = lexer.count;
      this.at = first;
      lexer.readDefinition(next);
      const isDeclaration = this.takes(Code.Decl);
      try {
        if (isDeclaration) this.globals();
        else this.procedure();
      } catch (error) {
        if (error !== DOUBT) throw error;
        return endOfBlanks(lexer.text, next);
      }
      this.lastStart = lexer.starts[this.at - 1];
      next = this.lastStart + (isDeclaration ? ';' : 'end').length;
      if (this.at < this.nextPoll) continue;
      this.nextPoll = this.at + TOKENS_PER_POLL;
      this.poll();
    }
  }

  private globals(): void {
    const targets = [this.identifier()];
    while (this.takes(Code.Comma)) targets.push(this.identifier());
    this.expect(Code.Semicolon);
    if (this.hasProcedures) throw DOUBT;
    this.consumer.declareGlobals({ kind: 'decl', targets, initialiser: undefined });
  }

  private procedure(): void {
    const { codes, starts } = this.lexer;
    const resultCount = this.resultCount();
    const { name, start } = this.identifier();
    this.openScope();
    this.expect(Code.Open);
    const first = this.at;
    if (codes[first] !== Code.Close) this.declareAll();
    const parameters = this.locals.map((local, at) => ({ name: local, start: starts[first + 2 * at] }));
    this.expect(Code.Close);
    this.expect(Code.Begin);
    const enforced: Occurrence[] = [];
    for (;;) {
      if (codes[this.at] === Code.Enforce) enforced.push(this.simpleStatement());
      else if (!this.takes(Code.Decl)) break;
      else {
        this.declareAll();
        this.expect(Code.Semicolon);
      }
    }
    const body = this.body();
    const end = starts[this.at - 1];
    this.hasProcedures = true;
    this.consumer.defineProcedure({
      name,
      start,
      parameters,
      resultCount,
      body,
      end,
      declared: { locals: this.locals, enforced },
    });
  }

  private resultCount(): number {
    if (this.takes(Code.Void) || !this.takes(Code.Bool)) return 0;
    if (!this.takes(Code.Less)) return 1;
    const { codes, starts, text } = this.lexer;
    const code = codes[this.at];
    const count = Number.parseInt(text.slice(starts[this.at], starts[++this.at]), 10);
    if (code < Code.Zero || code > Code.Numeral || count > LIMITS.stateBits) throw DOUBT;
    this.expect(Code.Greater);
    return count;
  }

  private body(): Statement[] {
    const { codes, starts, names } = this.lexer;
    const statements: Statement[] = [];
    const nesting = new Nesting(() => 0);
    for (let code = codes[this.at]; code !== Code.End; code = codes[this.at]) {
      if (code >= Code.FirstName && codes[this.at + 1] === Code.Colon) {
        statements.push({ kind: 'label', name: names[code], start: starts[this.at] });
        this.at += 2;
      } else if (code === Code.Semicolon) this.at++;
      else if (code === Code.Enforce) throw DOUBT;
      else if (code < Code.If || code > Code.Od) statements.push(this.simpleStatement());
      else {
        const part = this.partOfCompound(code);
        if (nesting.accept(part.kind, 0) || nesting.depth > LIMITS.nesting) throw DOUBT;
        statements.push(part);
      }
    }
    this.at++;
    if (nesting.depth > 0) throw DOUBT;
    return statements;
  }

  private partOfCompound(code: Code): Statement {
    const keyword = this.at++;
    if (code === Code.Fi) return CLOSERS.fi;
    if (code === Code.Else) return CLOSERS.else;
    if (code === Code.Od) return CLOSERS.od;
    if (code === Code.Then || code === Code.Do) throw DOUBT;
    const kind = code === Code.If ? 'if' : code === Code.Elsif ? 'elsif' : 'while';
    const canWait = this.condition();
    this.expect(kind === 'while' ? Code.Do : Code.Then);
    return this.occurrence(kind, 'test', keyword, keyword + 1, canWait);
  }

  private simpleStatement(): Occurrence {
    const { codes } = this.lexer;
    const opening = this.at;
    const code = codes[opening];
    const first = code < Code.FirstName ? ++this.at : opening;
    let verb: Command['kind'] = 'print';
    let canWait = true;
    if (code >= Code.FirstName) verb = this.assignmentOrCall();
    else if (code === Code.Goto) {
      verb = 'goto';
      do this.name();
      while (this.takes(Code.Comma));
    } else if (code === Code.Assume || code === Code.Assert || code === Code.Enforce) {
      verb = code === Code.Assume ? 'assume' : code === Code.Assert ? 'assert' : 'enforce';
      canWait = this.condition() && code !== Code.Assert;
    } else if (code === Code.Return) {
      verb = 'return';
      if (codes[this.at] !== Code.Semicolon) this.expressions();
    } else if (code === Code.Dead) {
      verb = 'dead';
      this.targets(false);
    } else if (code === Code.Print) this.argumentList();
    else if (code !== Code.Skip) throw DOUBT;
    this.expect(Code.Semicolon);
    return this.occurrence('simple', verb, opening, first, canWait);
  }

  /** Whether it can wait. With constants it may never hold, and then its branch gets no rule. */
  private condition(): boolean {
    this.hasVariable = this.hasConstant = false;
    this.expression(0);
    return this.hasVariable && !this.hasConstant;
  }

  /** From the token `opening` through the closer that was just taken. */
  private occurrence(
    kind: Phrase['kind'],
    verb: Command['kind'],
    opening: number,
    first: number,
    canWait: boolean,
  ): Occurrence {
    const { lexer, phrases } = this;
    const closer = this.at - 1;
    const start = lexer.starts[opening];
    const end = lexer.starts[closer] + (kind === 'simple' ? ';' : kind === 'while' ? 'do' : 'then').length;
    const text = lexer.text.slice(start, end);
    let phrase = phrases.get(text);
    if (!phrase) {
      phrase = new SkimmedPhrase(lexer, phrases.size, kind, verb, start, end, first, closer, canWait);
      phrases.set(text, phrase);
    }
    return { kind, phrase, start };
  }

  private identifier(): Identifier {
    const start = this.lexer.starts[this.at];
    return { name: this.lexer.names[this.name()], start };
  }
}
