import { Diagnostics, type SourceText } from '@moped/system';
import { EOF, type IOrAlt } from 'chevrotain';
import type { GrammarOptions } from '../../parsing/grammar-parser.js';
import type { Place } from '../preprocessing/tokens.js';
import { DeclarationGrammar } from './declaration-grammar.js';
import type { Complaint } from './scoped-parser.js';
import type { CTokenStream } from './stream.js';
import type * as c from './tree.js';
import { TOKENS as t } from './vocabulary.js';

export interface ParserInput {
  readonly source: SourceText;
  readonly stream: CTokenStream;
  /** The names of types at the file's scope. The parser adds to them. */
  readonly typedefs: Set<string>;
  readonly complain: Complaint;
}

/** The top layer of the grammar: statements, declarations and functions. */
export class UnitGrammar extends DeclarationGrammar {
  constructor(options?: GrammarOptions) {
    super(options);
    this.performSelfAnalysis();
  }

  /** Hands on each declaration as soon as it is read, so that no tree of the whole file is held. */
  readUnit(input: ParserInput, receive: (declaration: c.ExternalDeclaration) => void): void {
    this.run(input, () => this.unit(receive));
  }

  readExpression(input: ParserInput): c.Expression | undefined {
    return this.run(input, () => this.wholeExpression());
  }

  private run<T>({ source, stream, typedefs, complain }: ParserInput, rule: () => T): T | undefined {
    [this.typedefs, this.complain] = [typedefs, complain];
    return this.parseStream(source, stream, new Diagnostics(), () => {
      this.enter(undefined, false);
      return rule();
    });
  }

  private readonly wholeExpression = this.RULE('wholeExpression', () => this.SUBRULE(this.expression));

  private readonly unit = this.RULE('unit', (receive: (declaration: c.ExternalDeclaration) => void) => {
    const handOn = (declaration: c.ExternalDeclaration) => this.ACTION(() => receive(declaration));
    const forms = [
      { ALT: () => void this.CONSUME(t.Semicolon) },
      { ALT: () => void this.CONSUME(t.Asm) },
      { ALT: () => handOn(this.SUBRULE(this.staticAssertion)) },
      { ALT: () => handOn(this.SUBRULE(this.external)) },
    ];
    do this.OR({ DEF: [...forms, { ALT: () => void this.CONSUME(EOF) }], ERR_MSG: 'a declaration' });
    while (!this.RECORDING_PHASE && !this.isAt(EOF));
  });

  /** A declaration or a function's definition. Old programs leave out `int`. */
  private readonly external: () => c.ExternalDeclaration = this.RULE('external', (): c.ExternalDeclaration => {
    const first = this.upcoming.written;
    const specifiers = this.OR<c.Specifiers>([
      { ALT: () => this.SUBRULE(this.specifiers) },
      { GATE: () => this.isAt(t.Name), ALT: () => ({ words: [], type: undefined, attributes: [], at: first }) },
    ]);
    const declarator = this.SUBRULE(this.declarator);
    const [derivation] = this.RECORDING_PHASE ? [] : declarator.derivations;
    const isOldStyle = derivation?.kind === 'function' && derivation.names?.length && this.isAtType();
    const isDefinition = derivation?.kind === 'function' && declarator.name && (this.isAt(t.OpenBrace) || isOldStyle);
    const definition = (): c.FunctionDefinition => {
      const at = this.since(first);
      return this.scoped(() => {
        const declarations: c.Declaration[] = [];
        if (derivation?.kind === 'function')
          for (const parameter of derivation.parameters) this.declareName(parameter.declarator.name, false);
        this.MANY(() => declarations.push(this.SUBRULE(this.declaration, { ARGS: ['block'] })));
        return { kind: 'function', specifiers, declarator, declarations, body: this.SUBRULE(this.block), at };
      });
    };
    return (
      this.OPTION({ GATE: () => Boolean(isDefinition), DEF: definition }) ??
      this.SUBRULE(this.declarators, { ARGS: [specifiers, declarator, 'file'] })
    );
  });

  protected readonly declaration: (context: Context) => c.Declaration = this.RULE(
    'declaration',
    (context: Context): c.Declaration => {
      const specifiers = this.SUBRULE(this.specifiers);
      return this.SUBRULE(this.declarators, { ARGS: [specifiers, this.SUBRULE(this.declarator), context] });
    },
  );

  /** What follows a declaration's first declarator. */
  private readonly declarators = this.RULE(
    'declarators',
    (specifiers: c.Specifiers, first: c.Declarator, context: Context): c.Declaration => {
      const declarators: c.InitDeclarator[] = [];
      const complete = (index: number, declarator: c.Declarator, start: Place) => {
        if (!this.RECORDING_PHASE && context !== 'member')
          this.declareName(declarator.name, specifiers.words.includes('typedef'));
        const GATE = () => context === 'member';
        const width = this.option(index, { GATE, DEF: () => this.consume(index, t.Colon) && this.inner(index) });
        const more = this.attributes(index + 1);
        const initialiser = this.option(
          index + 1,
          () => this.consume(index, t.Equals) && this.subrule(index, this.initialiser),
        );
        if (this.RECORDING_PHASE) return;
        if (!declarator.name && !width) {
          const isBare = declarator === first && declarator.derivations.length === 0 && this.isAt(t.Semicolon);
          if (!isBare) this.take(0, t.Identifier);
          return;
        }
        const attributes = declarator.attributes.concat(more);
        declarators.push({ ...declarator, attributes, width, initialiser, at: this.since(start) });
      };
      complete(0, first, specifiers?.at);
      this.MANY(() => {
        this.CONSUME(t.Comma);
        const start = this.upcoming.written;
        complete(2, this.SUBRULE(this.declarator), start);
      });
      this.CONSUME(t.Semicolon);
      const last = declarators.pop();
      if (last) declarators.push({ ...last, at: this.since(last.at) });
      return { kind: 'declaration', specifiers, declarators, at: this.since(specifiers?.at) };
    },
  );

  protected readonly block: () => c.Block = this.RULE('block', (): c.Block => {
    this.CONSUME(t.OpenBrace);
    const items = this.scoped(() => this.SUBRULE(this.statements));
    return { kind: 'block', items, at: this.take(0, t.CloseBrace) };
  });

  private readonly statements = this.RULE('statements', () => {
    const list: c.Statement[] = [];
    this.MANY(() => list.push(this.SUBRULE(this.statement)));
    return list;
  });

  /** label* unlabelled. A label may stand at the end of a block. */
  private readonly statement: () => c.Statement = this.RULE('statement', (): c.Statement => {
    const labels: c.Label[] = [];
    const GATE = () => this.following === t.Colon || this.isAt(t.Case);
    if (this.RECORDING_PHASE || GATE()) this.MANY({ GATE, DEF: () => labels.push(this.SUBRULE(this.label)) });
    if (labels.length === 0 || this.RECORDING_PHASE) return this.OR(this.statementChoice);
    const { at } = labels[labels.length - 1];
    const body: c.Statement = this.isAt(t.CloseBrace) ? { kind: 'empty', at } : this.OR(this.statementChoice);
    return { kind: 'labelled', labels, body, at };
  });

  private readonly label: () => c.Label = this.RULE('label', (): c.Label => {
    const at = this.upcoming.written;
    const label = this.OR<c.Label>([
      { ALT: () => ({ kind: 'name', name: this.CONSUME(t.Identifier).image, at }) },
      { ALT: () => this.CONSUME(t.Case) && { kind: 'case', ...this.range(), at: this.since(at) } },
      { ALT: () => this.CONSUME(t.Default) && { kind: 'default', at } },
    ]);
    this.CONSUME(t.Colon);
    return label;
  });

  private readonly statementForms: IOrAlt<c.Statement>[] = [
    { ALT: () => this.SUBRULE(this.simpleStatement) },
    { ALT: () => this.SUBRULE(this.block) },
    { ALT: () => this.SUBRULE(this.ifStatement) },
    { ALT: () => this.SUBRULE(this.loopOrSwitch) },
    { ALT: () => this.SUBRULE(this.jump) },
    { ALT: () => this.SUBRULE(this.staticAssertion) },
  ];
  private readonly statementChoice = { DEF: this.statementForms, ERR_MSG: 'a statement' };

  private readonly simpleForms: IOrAlt<c.Statement>[] = [
    { ALT: () => this.SUBRULE(this.declaration, { ARGS: ['block'] }) },
    { ALT: () => ({ kind: 'empty', at: this.take(0, t.Semicolon) }) },
    {
      ALT: () => {
        const value = this.SUBRULE(this.expression);
        return { kind: 'expression', value, at: this.ended(value.at, 1) };
      },
    },
  ];
  private readonly simpleChoice = { DEF: this.simpleForms, ERR_MSG: 'a declaration or an expression' };
  private readonly simpleStatement: () => c.Statement = this.RULE(
    'simpleStatement',
    (): c.Statement => this.OR(this.simpleChoice),
  );

  private readonly ifStatement: () => c.Statement = this.RULE('ifStatement', (): c.Statement => {
    const arm = (index: number) => ({ ...this.test(index, this.take(index, t.If)), body: this.body(index) });
    const arms = [arm(0)];
    this.MANY({ GATE: () => this.following === t.If, DEF: () => this.CONSUME(t.Else) && arms.push(arm(1)) });
    const otherwise = this.OPTION(() => this.CONSUME1(t.Else) && this.body(2));
    return { kind: 'if', arms, otherwise, at: arms[0].at };
  });

  private readonly loopOrSwitch: () => c.Statement = this.RULE(
    'loopOrSwitch',
    (): c.Statement =>
      this.OR<c.Statement>([
        { ALT: () => ({ kind: 'switch', ...this.test(0, this.take(0, t.Switch)), body: this.body(0) }) },
        { ALT: () => ({ kind: 'while', ...this.test(1, this.take(1, t.While)), body: this.body(1) }) },
        {
          ALT: () => {
            const body = this.CONSUME(t.Do) && this.body(2);
            const { condition, at } = this.test(2, this.take(2, t.While));
            return { kind: 'do', body, condition, at: this.ended(at, 0) };
          },
        },
        {
          ALT: () => {
            const keyword = this.take(0, t.For);
            this.CONSUME3(t.Open);
            return this.scoped(() => this.SUBRULE(this.restOfFor, { ARGS: [keyword] }));
          },
        },
      ]),
  );

  private readonly restOfFor: (keyword: Place) => c.Statement = this.RULE(
    'restOfFor',
    (keyword: Place): c.Statement => {
      const first = this.SUBRULE(this.simpleStatement);
      const condition = this.OPTION(() => this.SUBRULE(this.expression));
      this.CONSUME(t.Semicolon);
      const next = this.OPTION1(() => this.SUBRULE1(this.expression));
      this.CONSUME(t.Close);
      return { kind: 'for', first, condition, next, at: this.since(keyword), body: this.body(0) };
    },
  );

  private readonly jump: () => c.Statement = this.RULE('jump', (): c.Statement => {
    const first = this.upcoming.written;
    const label = () =>
      this.OR1([
        { ALT: () => this.take(0, t.Identifier) },
        { ALT: () => void (this.CONSUME(t.Star) && this.SUBRULE1(this.expression)) },
      ]);
    const value = () => this.OPTION(() => this.SUBRULE(this.expression));
    return this.OR<c.Statement>([
      { ALT: () => ({ kind: this.CONSUME(t.Jump).image as 'break' | 'continue', at: this.ended(first, 0) }) },
      { ALT: () => this.CONSUME(t.Goto) && { kind: 'goto', label: label(), at: this.ended(first, 1) } },
      { ALT: () => this.CONSUME(t.Return) && { kind: 'return', value: value(), at: this.ended(first, 2) } },
      { ALT: () => this.CONSUME(t.Asm) && { kind: 'asm', at: this.ended(first, 3) } },
    ]);
  });

  private test(index: number, keyword: Place): c.Test {
    this.consume(index, t.Open);
    const condition = this.subrule(index, this.expression);
    this.consume(index, t.Close);
    return { condition, at: this.since(keyword) };
  }

  /** A block counts as a level of nesting by itself. */
  private body(index: number): c.Statement {
    const read = () => this.subrule(index, this.statement);
    return this.isAt(t.OpenBrace) ? read() : this.scoped(read);
  }

  /** Consumes the semicolon, and gives the place of the whole statement. */
  private ended(first: Place, index: number): Place {
    this.consume(index, t.Semicolon);
    return this.since(first);
  }
}

type Context = 'file' | 'block' | 'member';
