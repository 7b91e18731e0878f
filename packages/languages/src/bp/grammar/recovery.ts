import { EOF, type IRecognitionException, isRecognitionException } from 'chevrotain';
import type { Explanation, Mistake } from '../../parsing/mistakes.js';
import type { Token } from '../../parsing/tokens.js';
import { DeclarationGrammar } from './declaration-grammar.js';
import { explainProgramMistake } from './hints.js';

/** `bool` written as the type of a variable, by mistake. */
const BOOL_VARIABLE = /bool\s+[\w$.]+\s*[,;:=)]/y;

/** How the grammar of programs goes on after a syntax error: at the next statement, or else the next definition. */
export abstract class RecoveringGrammar extends DeclarationGrammar {
  /** Has the current procedure had a syntax error? */
  protected isDamaged = false;
  protected hasProcedures = false;
  /** The first token of the simple statement or global declaration that is being read. */
  protected commandStart: Token | undefined;

  protected isAtCloser(): boolean {
    const { t } = this;
    const type = this.upcoming.tokenType;
    return type === t.Fi || type === t.Else || type === t.Od || type === t.End || type === t.Elsif;
  }

  protected override explain(mistake: Mistake): Explanation {
    const first = this.commandStart;
    this.commandStart = undefined;
    return explainProgramMistake(mistake, first, this.source);
  }

  /** Reports that the upcoming token is not what was expected. */
  protected complain(expected: string, reason?: string): void {
    const previous = this.previous.image ? this.previous : undefined;
    const { message, span, hint } = this.explain({ expected, found: this.upcoming, previous, rule: '' });
    this.isDamaged = true;
    this.diagnostics.error(message, this.source.locate(span), reason ?? hint);
  }

  /** Reports a syntax error that a rule has caught outside any expression. Anything else is thrown again. */
  protected recoverFrom(error: unknown): void {
    if (!isRecognitionException(error as Error)) throw error;
    this.errors = [];
    this.isDamaged = true;
    this.report(error as IRecognitionException);
  }

  /** Skips the rest of a faulty statement or head. */
  protected skipPhrase(): void {
    const { t } = this;
    while (!(this.isAt(EOF) || this.isAtCloser() || this.isAtProcedure() || this.isAt(t.If) || this.isAt(t.While))) {
      this.consumeToken();
      if ([t.Semicolon, t.Then, t.Do].includes(this.previous.tokenType)) return;
    }
  }

  /** Skips to what may be the next global declaration or procedure. */
  protected skipDefinition(): void {
    const { t } = this;
    while (!(this.isAt(EOF) || this.isAtProcedure() || (this.isAt(t.Decl) && !this.hasProcedures))) {
      this.hasProcedures ||= this.isAt(t.Begin);
      this.consumeToken();
      if (this.previous.tokenType === t.End && this.isAt(t.Callee)) return;
    }
  }

  protected isAtProcedure(): boolean {
    if (!this.isAt(this.t.Bool)) return this.isAt(this.t.Void) || this.isAt(this.t.Dfs) || this.isAt(this.t.IntResult);
    BOOL_VARIABLE.lastIndex = this.upcoming.startOffset;
    return !BOOL_VARIABLE.test(this.source.text);
  }
}
