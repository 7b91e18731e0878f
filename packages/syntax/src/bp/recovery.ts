import { EOF, type IRecognitionException, isRecognitionException, type TokenType } from 'chevrotain';
import type { Explanation, Mistake } from '../parsing/mistakes.js';
import type { Token } from '../parsing/tokens.js';
import { CommandGrammar } from './command-grammar.js';
import { explainProgramMistake } from './hints.js';

/** `bool` written as the type of a variable, by mistake. */
const BOOL_VARIABLE = /bool\s+[\w$.]+\s*[,;:=)]/y;

/** How the grammar of programs goes on after a syntax error: at the next statement, or else the next definition. */
export abstract class RecoveringGrammar extends CommandGrammar {
  protected openIfs = 0;
  protected openLoops = 0;
  /** Has the current procedure had a syntax error? */
  protected isDamaged = false;
  protected hasProcedures = false;
  /** The first token of the simple statement or global declaration that is being read. */
  protected commandStart: Token | undefined;

  /** Consumes `fi`, `od` or `end`. A missing one is reported, unless an earlier error may be to blame. */
  protected close(closer: TokenType, opener: string, openedAt: number): void {
    if (this.RECORDING_PHASE || this.isAt(closer)) this.CONSUME(closer);
    else if (!this.isDamaged)
      this.complain(closer.LABEL as string, `the '${opener}' on line ${this.source.lineOf(openedAt)} is still open`);
  }

  protected isAtCloser(): boolean {
    const { t } = this;
    const type = this.upcoming.tokenType;
    return (
      type === t.Fi || type === t.Else || type === t.Od || type === t.End || type === t.Elsif || type === t.KnownElsif
    );
  }

  /** Does the upcoming token close the current block, or one around it? */
  protected endsOpenBlock(): boolean {
    if (!this.isAtCloser()) return this.isAt(EOF) || this.isAtProcedure();
    return this.isAt(this.t.End) || (this.isAt(this.t.Od) ? this.openLoops : this.openIfs) > 0;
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

  /** Reports a syntax error that a rule at this depth has caught. Anything else is thrown again. */
  protected recoverFrom(error: unknown, depth: number): void {
    if (!isRecognitionException(error as Error)) throw error;
    this.errors = [];
    this.depth = depth;
    this.isDamaged = true;
    this.report(error as IRecognitionException);
  }

  /** Skips what stands where a statement should. A stray `fi` or its like may be due to an earlier error. */
  protected skipStrayTokens(): void {
    const isCloser = this.isAtCloser();
    if (!(isCloser && this.isDamaged)) this.complain('a statement');
    const hasMore = !isCloser || this.isAt(this.t.Elsif);
    this.consumeToken();
    if (hasMore) this.skipPhrase();
  }

  /** Skips the rest of a faulty statement or head. */
  protected skipPhrase(): void {
    const { t } = this;
    while (!(this.isAt(EOF) || this.isAtCloser() || this.isAtProcedure() || this.isAt(t.If) || this.isAt(t.While))) {
      this.consumeToken();
      if ([t.Semicolon, t.Then, t.Do, t.KnownStatement].includes(this.previous.tokenType)) return;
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

  private isAtProcedure(): boolean {
    if (!this.isAt(this.t.Bool)) return this.isAt(this.t.Void) || this.isAt(this.t.Dfs);
    BOOL_VARIABLE.lastIndex = this.upcoming.startOffset;
    return !BOOL_VARIABLE.test(this.source.text);
  }
}
