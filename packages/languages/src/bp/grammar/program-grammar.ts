import { type Diagnostics, LIMITS, type SourceText, type Span } from '@moped/system';
import { EOF, type IOrAlt, type TokenType } from 'chevrotain';
import type { GrammarOptions } from '../../parsing/grammar-parser.js';
import { spanOf, type Token } from '../../parsing/tokens.js';

import { identifier } from './command-grammar.js';
import { Nesting, type Objection } from './nesting.js';
import { RecoveringGrammar } from './recovery.js';
import { Scanner } from './scanner.js';
import type { Command, Declaration, Formula, Phrase, ProgramConsumer, Statement } from './tree.js';

/** A quicker reader, which takes the definitions that it can before the grammar sees them. */
interface Skimmer {
  hasProcedures: boolean;
  /** Where the last token that it has taken starts. */
  readonly lastStart: number;
  skim(offset: number): void;
}

/** The top layer of the grammar: statements, procedures and programs. */
export class ProgramGrammar extends RecoveringGrammar {
  private skimmer: Skimmer | undefined;
  private nesting!: Nesting;
  /** Of the current procedure. */
  private statements: Statement[] = [];

  constructor(options?: GrammarOptions) {
    super(options);
    this.performSelfAnalysis();
  }

  /** Reads on from where the skimmer, if there is one, has stopped, and offers it each later definition too. */
  readProgram(source: SourceText, consumer: ProgramConsumer, diagnostics: Diagnostics, skimmer?: Skimmer): void {
    this.nesting = new Nesting((offset) => source.lineOf(offset));
    this.hasProcedures = false;
    this.commandStart = undefined;
    this.skimmer = skimmer;
    try {
      this.parseStream(source, new Scanner(source.text), diagnostics, () => this.program(consumer));
    } finally {
      this.skimmer = undefined;
    }
  }

  readExpression(source: SourceText, { start, end }: Span, diagnostics: Diagnostics): Formula | undefined {
    this.commandStart = undefined;
    const scanner = new Scanner(source.text.slice(0, end), start);
    return this.parseStream(source, scanner, diagnostics, () => this.expression());
  }

  /** ('define' name expression | declaration ';' | procedure | ';')* */
  private readonly program = this.RULE('program', (consumer: ProgramConsumer) => {
    const forms = [
      { ALT: () => this.constant(consumer) },
      { ALT: () => this.globals(consumer) },
      { ALT: () => this.SUBRULE(this.procedure, { ARGS: [consumer] }) },
      { ALT: () => void this.CONSUME1(this.t.Semicolon) },
    ];
    for (;;) {
      try {
        this.passSkimmed();
        this.MANY(() => {
          this.OR(forms);
          this.passSkimmed();
        });
        if (this.RECORDING_PHASE || this.isAt(EOF)) return;
        this.complain('a declaration or a procedure');
      } catch (error) {
        this.recoverFrom(error);
      }
      consumer.loseDefinition();
      this.skipDefinition();
    }
  });

  private passSkimmed(): void {
    const { skimmer, upcoming } = this;
    if (!skimmer) return;
    skimmer.hasProcedures ||= this.hasProcedures;
    if (skimmer.lastStart < upcoming.startOffset) skimmer.skim(upcoming.startOffset);
    if (skimmer.lastStart < upcoming.startOffset) return;
    this.hasProcedures = skimmer.hasProcedures;
    this.stream?.skipTo(skimmer.lastStart);
    this.consumeToken();
    this.consumeToken();
  }

  private constant(consumer: ProgramConsumer): void {
    const keyword = this.CONSUME(this.t.Define);
    const DEF = [this.t.Name, this.t.Callee].map((type) => ({ ALT: () => this.CONSUME(type) }));
    const name = identifier(this.OR1({ DEF, ERR_MSG: 'a name' }));
    const value = this.SUBRULE(this.expression);
    this.ACTION(() => {
      if (this.isInTime(keyword, 'constants are defined', consumer)) consumer.defineConstant(name, value);
    });
  }

  private isInTime(keyword: Token, what: string, consumer: ProgramConsumer): boolean {
    if (!this.hasProcedures) return true;
    this.diagnostics.error(
      `${what} before the procedures`,
      this.source.locate(spanOf(keyword)),
      'move this to the top',
    );
    consumer.loseDefinition();
    return false;
  }

  private globals(consumer: ProgramConsumer): void {
    const keyword = this.upcoming;
    this.commandStart = keyword;
    const declarations = this.SUBRULE(this.declaration);
    this.CONSUME(this.t.Semicolon);
    this.commandStart = undefined;
    this.ACTION(() => {
      if (this.isInTime(keyword, 'global variables are declared', consumer))
        for (const declaration of declarations) consumer.declareGlobals(declaration);
    });
  }

  /** 'dfs'? results? name '(' parameters? ')' 'begin' body 'end' */
  private readonly procedure = this.RULE('procedure', (consumer: ProgramConsumer) => {
    const { t } = this;
    this.isDamaged = false;
    this.OPTION(() => this.CONSUME(t.Dfs));
    const results = this.OPTION1(() => this.SUBRULE(this.results)) ?? [];
    const { image: name, startOffset: start } = this.CONSUME(t.Callee);
    this.hasProcedures = true;
    this.CONSUME(t.Open);
    const parameters = this.OPTION2(() => this.SUBRULE(this.parameters)) ?? [];
    this.CONSUME(t.Close);
    const begin = this.CONSUME(t.Begin);
    const statements = this.SUBRULE(this.body);
    const end = this.upcoming.startOffset;
    if (this.RECORDING_PHASE || this.isAt(t.End)) this.CONSUME(t.End);
    else
      this.object({
        expected: "'end'",
        reason: `the 'begin' on line ${this.source.lineOf(begin.startOffset)} is still open`,
      });
    if (this.RECORDING_PHASE) return;
    consumer.defineProcedure({
      name,
      start,
      parameters,
      resultCount: results.length,
      resultWidths: results.some(Boolean) ? results : undefined,
      body: this.isDamaged ? undefined : statements,
      end,
    });
  });

  /**
   * (command ';' | ('if' | 'elsif') expression 'then' | 'else' | 'fi' | 'while' expression 'do' | 'od' | label | ';')*
   *
   * `Nesting` checks the order of the parts. Rules for that would fill the stack before the limit on nesting.
   */
  private readonly body = this.RULE('body', (): readonly Statement[] => {
    this.statements = [];
    for (;;) {
      try {
        this.MANY(() => this.OR(this.statementForms));
        if (this.RECORDING_PHASE) return [];
        if (this.isAt(this.t.End) || this.isAt(EOF) || this.isAtProcedure()) break;
        this.complain('a statement');
        this.consumeToken();
      } catch (error) {
        this.recoverFrom(error);
      }
      this.skipPhrase();
    }
    this.object(this.nesting.finish());
    const { statements } = this;
    this.statements = [];
    return statements;
  });

  private readonly statementForms: IOrAlt<unknown>[] = [
    { ALT: () => this.simpleStatement() },
    { ALT: () => this.head(0, 'if', this.t.If, this.t.Then) },
    { ALT: () => this.head(1, 'elsif', this.t.Elsif, this.t.Then) },
    { ALT: () => this.head(2, 'while', this.t.While, this.t.Do) },
    { ALT: () => this.closer('else', this.t.Else) },
    { ALT: () => this.closer('fi', this.t.Fi) },
    { ALT: () => this.closer('od', this.t.Od) },
    { ALT: () => this.statements.push({ kind: 'label', ...identifier(this.CONSUME(this.t.Label)) }) },
    { ALT: () => this.CONSUME(this.t.Semicolon) },
  ];

  private closer(kind: 'else' | 'fi' | 'od', keyword: TokenType): void {
    this.nest(kind);
    this.CONSUME(keyword);
    this.statements.push({ kind });
  }

  /** The `;` may be left out at the end of a block. */
  private simpleStatement(): void {
    const { upcoming } = this;
    this.commandStart = upcoming;
    const commands = this.OR1<readonly Command[]>([
      { ALT: () => this.SUBRULE(this.declaration) },
      { ALT: () => [this.SUBRULE(this.command)] },
      { ALT: () => [this.SUBRULE(this.threadStart)] },
    ]);
    if (commands.length > 1) this.ACTION(() => this.addDeclarations(commands as Declaration[], upcoming));
    else this.addPhrase('simple', commands[0], upcoming, this.t.Semicolon);
    if (this.RECORDING_PHASE || !this.isAtCloser()) this.CONSUME1(this.t.Semicolon);
    this.commandStart = undefined;
  }

  /** Each is a statement of its own, so that a value can use those before it. */
  private addDeclarations(declarations: readonly Declaration[], keyword: Token): void {
    for (const [at, command] of declarations.entries()) {
      const start = at === 0 ? keyword.startOffset : command.targets[0].start;
      const next = declarations.at(at + 1)?.targets[0].start;
      const end = next === undefined ? spanOf(this.previous).end : this.source.text.lastIndexOf(',', next);
      this.statements.push({ kind: 'simple', command, start, end });
    }
  }

  private head(occurrence: number, kind: Phrase['kind'], opener: TokenType, closer: TokenType): void {
    this.nest(kind);
    const keyword = this.CONSUME(opener);
    const condition = this.subrule(occurrence, this.expression);
    this.addPhrase(kind, { kind: 'test', condition }, keyword, closer);
    this.consume(occurrence, closer);
  }

  /** The phrase from `first` to the upcoming `closer`. */
  private addPhrase(kind: Phrase['kind'], command: Command, first: Token, closer: TokenType): void {
    if (this.RECORDING_PHASE) return;
    const { end } = spanOf(this.isAt(closer) ? this.upcoming : this.previous);
    this.statements.push({ kind, command, start: first.startOffset, end });
  }

  /** Takes note that a part of a compound statement is upcoming. */
  private nest(kind: Statement['kind']): void {
    if (this.RECORDING_PHASE) return;
    this.object(this.nesting.accept(kind, this.upcoming.startOffset));
    if (this.nesting.depth > LIMITS.nesting) throw this.tooDeep();
  }

  /** Reports a fault in the nesting, unless an earlier error may be to blame. */
  private object(objection: Objection | undefined): void {
    if (objection && !this.isDamaged) this.complain(objection.expected, objection.reason);
  }
}
