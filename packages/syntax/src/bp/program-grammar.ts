import { EOF, type IOrAlt, type TokenType } from 'chevrotain';
import type { Diagnostics } from '../diagnostics.js';
import { LIMITS, limitExceeded, type Poll } from '../limits.js';
import type { GrammarOptions } from '../parsing/grammar-parser.js';
import { spanOf, type Token } from '../parsing/tokens.js';
import type { SourceText, Span } from '../text/source-text.js';
import { identifier } from './command-grammar.js';
import { RecoveringGrammar } from './recovery.js';
import { type ProgramToken, Scanner } from './scanner.js';
import type { Block, Branch, Command, Formula, Occurrence, Phrase, ProgramConsumer, Statement } from './tree.js';

function occurrenceOf(known: Token): Occurrence {
  return { kind: 'phrase', phrase: (known as ProgramToken).phrase as Phrase, start: known.startOffset };
}

/** The top layer of the grammar: compound statements, procedures and programs. */
export class ProgramGrammar extends RecoveringGrammar {
  private phraseCount = 0;

  constructor(options?: GrammarOptions) {
    super(options);
    this.performSelfAnalysis();
  }

  readProgram(source: SourceText, consumer: ProgramConsumer, diagnostics: Diagnostics, poll: Poll): void {
    this.phraseCount = 0;
    this.hasProcedures = false;
    this.commandStart = undefined;
    this.parseStream(source, new Scanner(source.text, poll), diagnostics, () => this.program(consumer));
  }

  readExpression(source: SourceText, { start, end }: Span, diagnostics: Diagnostics): Formula | undefined {
    this.commandStart = undefined;
    const scanner = new Scanner(source.text.slice(0, end), () => {}, start);
    return this.parseStream(source, scanner, diagnostics, () => this.expression());
  }

  /** (declaration ';' | procedure | ';')* */
  private readonly program = this.RULE('program', (consumer: ProgramConsumer) => {
    const forms = [
      { ALT: () => this.globals(consumer) },
      { ALT: () => this.SUBRULE(this.procedure, { ARGS: [consumer] }) },
      { ALT: () => void this.CONSUME1(this.t.Semicolon) },
    ];
    for (;;) {
      try {
        this.MANY(() => this.OR(forms));
        if (this.RECORDING_PHASE || this.isAt(EOF)) return;
        this.complain('a declaration or a procedure');
      } catch (error) {
        this.recoverFrom(error, 0);
      }
      consumer.loseDefinition();
      this.skipDefinition();
    }
  });

  private globals(consumer: ProgramConsumer): void {
    const keyword = this.upcoming;
    this.commandStart = keyword;
    const declaration = this.SUBRULE(this.declaration);
    this.CONSUME(this.t.Semicolon);
    this.commandStart = undefined;
    this.ACTION(() => {
      if (!this.hasProcedures) return consumer.declareGlobals(declaration);
      const location = this.source.locate(spanOf(keyword));
      this.diagnostics.error('global variables are declared before the procedures', location, 'move this to the top');
      consumer.loseDefinition();
    });
  }

  /** 'dfs'? resultType? name '(' names? ')' 'begin' block 'end' */
  private readonly procedure = this.RULE('procedure', (consumer: ProgramConsumer) => {
    const { t } = this;
    this.isDamaged = false;
    this.openIfs = this.openLoops = 0;
    this.OPTION(() => this.CONSUME(t.Dfs));
    const resultCount = this.OPTION1(() => this.OR(this.resultTypes)) ?? 0;
    const { image: name, startOffset: start } = this.CONSUME(t.Callee);
    this.hasProcedures = true;
    this.CONSUME(t.Open);
    const parameters = this.OPTION2(() => this.SUBRULE(this.names)) ?? [];
    this.CONSUME(t.Close);
    const begin = this.CONSUME(t.Begin);
    const block = this.SUBRULE(this.block);
    const end = this.upcoming.startOffset;
    this.close(t.End, 'begin', begin.startOffset);
    if (this.RECORDING_PHASE) return;
    consumer.defineProcedure({ name, start, parameters, resultCount, body: this.isDamaged ? undefined : block, end });
  });

  /** 'void' | 'bool' ('<' number '>')? */
  private readonly resultTypes: IOrAlt<number>[] = [
    {
      ALT: () => {
        this.CONSUME(this.t.Void);
        return 0;
      },
    },
    {
      ALT: () => {
        this.CONSUME(this.t.Bool);
        return this.OPTION3(() => this.resultCount()) ?? 1;
      },
    },
  ];

  private resultCount(): number {
    this.CONSUME(this.t.Less);
    const count = this.CONSUME(this.t.Numeral);
    this.CONSUME(this.t.Greater);
    if (Number(count.image) > LIMITS.stateBits)
      throw limitExceeded(`a procedure returns at most ${LIMITS.stateBits} values`, this.source.locate(spanOf(count)));
    return Number(count.image);
  }

  /** (label | command ';' | conditional | loop | ';')* */
  private readonly block: () => Block = this.RULE('block', () => {
    const statements: Statement[] = [];
    const { depth } = this;
    for (;;) {
      try {
        this.MANY(() => {
          const statement = this.OR(this.statementForms);
          if (statement) statements.push(statement);
          // A short cut for the commonest alternative.
          while (!this.RECORDING_PHASE && this.upcoming.tokenType === this.t.KnownStatement) {
            statements.push(occurrenceOf(this.upcoming));
            this.consumeToken();
          }
        });
        if (this.RECORDING_PHASE || this.endsOpenBlock()) return statements;
        this.skipStrayTokens();
      } catch (error) {
        this.recoverFrom(error, depth);
        this.skipPhrase();
      }
    }
  });

  private readonly statementForms: IOrAlt<Statement | undefined>[] = [
    { ALT: () => occurrenceOf(this.CONSUME(this.t.KnownStatement)) },
    { ALT: () => this.simpleStatement() },
    { ALT: () => this.SUBRULE(this.ifStatement) },
    { ALT: () => this.SUBRULE(this.whileStatement) },
    { ALT: () => ({ kind: 'label', ...identifier(this.CONSUME(this.t.Label)) }) },
    { ALT: () => void this.CONSUME(this.t.Semicolon) },
  ];

  /** The `;` may be left out at the end of a block. */
  private simpleStatement(): Occurrence {
    const { stackTestCount, upcoming } = this;
    this.commandStart = upcoming;
    const command = this.SUBRULE(this.command);
    if (this.RECORDING_PHASE || !this.isAtCloser()) this.CONSUME1(this.t.Semicolon);
    this.commandStart = undefined;
    return this.phrase(
      command,
      upcoming,
      this.previous.tokenType === this.t.Semicolon && stackTestCount === this.stackTestCount,
    );
  }

  private readonly ifHead = this.headForms(0, this.t.KnownIf, this.t.If, this.t.Then);
  private readonly elsifHead = this.headForms(1, this.t.KnownElsif, this.t.Elsif, this.t.Then);
  private readonly whileHead = this.headForms(0, this.t.KnownWhile, this.t.While, this.t.Do);

  /** 'if' expression 'then' block ('elsif' expression 'then' block)* ('else' block)? 'fi' */
  private readonly ifStatement = this.RULE('ifStatement', (): Statement => {
    const test = this.OR(this.ifHead);
    this.enter();
    this.openIfs++;
    const branches: Branch[] = [{ test, body: this.SUBRULE(this.block) }];
    this.MANY(() => branches.push({ test: this.OR1(this.elsifHead), body: this.SUBRULE1(this.block) }));
    const otherwise = this.OPTION(() => this.CONSUME(this.t.Else)) && this.SUBRULE2(this.block);
    this.openIfs--;
    this.leave();
    this.close(this.t.Fi, 'if', test.start);
    return { kind: 'if', branches, otherwise };
  });

  /** 'while' expression 'do' block 'od' */
  private readonly whileStatement = this.RULE('whileStatement', (): Statement => {
    const test = this.OR(this.whileHead);
    this.enter();
    this.openLoops++;
    const body = this.SUBRULE(this.block);
    this.openLoops--;
    this.leave();
    this.close(this.t.Od, 'while', test.start);
    return { kind: 'while', test, body };
  });

  private headForms(occurrence: number, known: TokenType, opener: TokenType, closer: TokenType): IOrAlt<Occurrence>[] {
    const head = () => {
      const { stackTestCount, depth } = this;
      const keyword = this.CONSUME(opener);
      try {
        const condition = this.subrule(occurrence, this.expression);
        this.consume(occurrence, closer);
        return this.phrase({ kind: 'test', condition }, keyword, stackTestCount === this.stackTestCount);
      } catch (error) {
        this.recoverFrom(error, depth);
        this.skipPhrase();
        return this.phrase({ kind: 'print', values: [] }, keyword, false);
      }
    };
    return [{ ALT: () => occurrenceOf(this.CONSUME(known)) }, { ALT: head }];
  }

  /** The phrase from `first` to the token just consumed. Each stack test is its own, so its phrase is not shared. */
  private phrase(command: Command, first: Token, isShared: boolean): Occurrence {
    const phrase = { id: this.phraseCount++, command, start: first.startOffset, end: spanOf(this.previous).end };
    if (isShared && !this.RECORDING_PHASE) this.stream.learn(phrase);
    return { kind: 'phrase', phrase, start: phrase.start };
  }
}
