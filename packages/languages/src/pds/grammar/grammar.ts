import type { Diagnostics, SourceText, Span } from '@moped/system';
import { EOF } from 'chevrotain';
import type { GrammarOptions } from '../../parsing/grammar-parser.js';
import type { Explanation, Mistake } from '../../parsing/mistakes.js';
import { spanOf, type Token } from '../../parsing/tokens.js';
import { ExpressionGrammar } from './expression-grammar.js';
import { explainPdsMistake } from './mistakes.js';
import { createVocabulary, tokenize } from './tokens.js';
import type { PdsExpression, PdsInitial, PdsName, PdsStatement, PdsVariable } from './tree.js';

/** Takes each statement as soon as it is read, and undefined for one that has a syntax error. */
export type StatementListener = (statement: PdsStatement | undefined, source: SourceText) => void;

/** Pushdown systems, as a list of statements. Whether they stand in the right order is not the grammar's concern. */
export class PdsGrammar extends ExpressionGrammar {
  private listener!: StatementListener;
  /** The offset of the first token after the last whole statement. */
  private unread = 0;

  constructor(options?: GrammarOptions) {
    super(createVocabulary(), options);
    this.performSelfAnalysis();
  }

  /** After a syntax error, goes on at the next statement. */
  readStatements(source: SourceText, diagnostics: Diagnostics, listener: StatementListener): void {
    this.listener = listener;
    let tokens = tokenize(source.text, { start: 0, end: source.text.length }, this.t);
    while (tokens.length > 1) {
      this.unread = tokens[0].startOffset;
      if (this.parse(source, tokens, diagnostics, () => this.statements())) return;
      listener(undefined, source);
      const next = tokens.findIndex(({ startOffset }, at) => startOffset > this.unread && beginsStatement(tokens, at));
      tokens = next < 0 ? [] : tokens.slice(next);
    }
  }

  readCondition(source: SourceText, span: Span, diagnostics: Diagnostics): PdsExpression | undefined {
    return this.parse(source, tokenize(source.text, span, this.t), diagnostics, () => this.braced());
  }

  protected override explain(mistake: Mistake): Explanation {
    return explainPdsMistake(mistake, this.source);
  }

  private readonly statements = this.RULE('statements', (): true => {
    this.MANY(() => {
      const statement = this.SUBRULE(this.statement);
      this.ACTION(() => {
        this.unread = this.LA(1).startOffset;
        this.listener(statement, this.source);
      });
    });
    return true;
  });

  private readonly statement = this.RULE('statement', (): PdsStatement => {
    const isKeyword = () => this.LA(2).image !== '<';
    const isAtoms = () => isKeyword() && ['atoms', 'ATOMS'].includes(this.LA(1).image);
    return this.OR({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: isKeyword, ALT: () => this.SUBRULE(this.definition) },
        { GATE: isKeyword, ALT: () => this.SUBRULE(this.globals) },
        { GATE: isKeyword, ALT: () => this.SUBRULE(this.locals) },
        { GATE: isAtoms, ALT: () => this.SUBRULE(this.atoms) },
        { ALT: () => this.SUBRULE(this.initial) },
        { GATE: () => this.isRewriting(), ALT: () => this.SUBRULE(this.rewriting) },
        { ALT: () => this.SUBRULE(this.rule) },
      ],
    });
  });

  private readonly definition = this.RULE('definition', (): PdsStatement => {
    this.CONSUME(this.t.define);
    return { kind: 'define', name: named(this.CONSUME(this.t.identifier)), value: this.SUBRULE(this.expression) };
  });

  private readonly globals = this.RULE('globals', (): PdsStatement => {
    this.CONSUME(this.t.global);
    return { kind: 'global', variables: this.SUBRULE(this.variables) };
  });

  private readonly locals = this.RULE('locals', (): PdsStatement => {
    this.CONSUME(this.t.local);
    this.OPTION(() => this.CONSUME(this.t.identifier));
    this.CONSUME(this.t.open);
    const symbols: PdsName[] = [];
    this.AT_LEAST_ONE(() => {
      symbols.push(named(this.CONSUME(this.t.name)));
      this.OPTION2(() => this.CONSUME(this.t.comma));
    });
    this.CONSUME(this.t.close);
    return { kind: 'local', symbols, variables: this.SUBRULE(this.variables) };
  });

  private readonly variables = this.RULE('variables', (): PdsVariable[] => {
    const variables: PdsVariable[] = [];
    this.AT_LEAST_ONE(() => {
      this.OR([
        {
          ALT: () => {
            this.CONSUME(this.t.bool);
            this.AT_LEAST_ONE_SEP({ SEP: this.t.comma, DEF: () => variables.push(this.SUBRULE(this.declarator)) });
          },
        },
        {
          ALT: () => {
            this.CONSUME(this.t.int);
            this.AT_LEAST_ONE_SEP2({ SEP: this.t.comma, DEF: () => variables.push(this.SUBRULE(this.integer)) });
          },
        },
      ]);
      this.CONSUME(this.t.semicolon);
    });
    return variables;
  });

  private readonly integer = this.RULE('integer', (): PdsVariable => {
    const declarator = this.SUBRULE(this.declarator);
    this.CONSUME(this.t.open);
    const bits = this.SUBRULE(this.expression);
    this.CONSUME(this.t.close);
    return { ...declarator, bits };
  });

  private readonly declarator = this.RULE('declarator', (): PdsVariable => {
    const name = named(this.CONSUME(this.t.identifier));
    const dimension: PdsExpression[] = [];
    this.OPTION(() => {
      this.CONSUME(this.t.openBracket);
      dimension.push(this.SUBRULE(this.expression));
      this.OPTION2(() => {
        this.CONSUME(this.t.comma);
        dimension.push(this.SUBRULE2(this.expression));
      });
      this.CONSUME(this.t.closeBracket);
    });
    return { ...name, dimension };
  });

  private readonly initial = this.RULE('initial', (): PdsInitial => {
    const start = this.CONSUME(this.t.open).startOffset;
    const control = named(this.CONSUME(this.t.name));
    const condition = this.OPTION(() => this.SUBRULE(this.parenthesised));
    const frames: PdsInitial['frames'][number][] = [];
    this.CONSUME(this.t.less);
    this.MANY(() => {
      const symbol = named(this.CONSUME2(this.t.name));
      frames.push({ symbol, condition: this.OPTION2(() => this.SUBRULE2(this.parenthesised)) });
    });
    this.CONSUME(this.t.greater);
    return { kind: 'initial', start, end: spanOf(this.CONSUME(this.t.close)).end, control, condition, frames };
  });

  private readonly atoms = this.RULE('atoms', (): PdsStatement => {
    this.CONSUME(this.t.identifier);
    const symbol = named(this.CONSUME(this.t.name));
    const atoms: PdsName[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: this.t.comma, DEF: () => atoms.push(named(this.CONSUME2(this.t.name))) });
    return { kind: 'atoms', symbol, atoms };
  });

  private readonly rule = this.RULE('rule', (): PdsStatement => {
    const control = named(this.CONSUME(this.t.name));
    this.CONSUME(this.t.less);
    const symbol = named(this.CONSUME2(this.t.name));
    this.CONSUME(this.t.greater);
    this.CONSUME(this.t.arrow);
    const nextControl = named(this.CONSUME3(this.t.name));
    const word: PdsName[] = [];
    this.CONSUME2(this.t.less);
    this.MANY(() => word.push(named(this.CONSUME4(this.t.name))));
    const { end } = spanOf(this.CONSUME2(this.t.greater));
    return {
      kind: 'rule',
      start: control.start,
      end,
      control,
      symbol,
      nextControl,
      word,
      ...this.SUBRULE(this.ruleEnd),
    };
  });

  private readonly rewriting = this.RULE('rewriting', (): PdsStatement => {
    const control = named(this.CONSUME(this.t.name));
    const prefix = this.SUBRULE(this.stackLanguage);
    this.CONSUME(this.t.rewrites);
    const nextControl = named(this.CONSUME2(this.t.name));
    const replacement = this.SUBRULE2(this.stackLanguage);
    const span = { start: control.start, end: this.ACTION(() => this.end()) };
    return { kind: 'rewriting', ...span, control, prefix, nextControl, replacement, ...this.SUBRULE(this.ruleEnd) };
  });

  private readonly stackLanguage = this.RULE('stackLanguage', () => {
    const open = this.CONSUME(this.t.less);
    this.SUBRULE(this.patternText, { ARGS: ['>'] });
    const close = this.CONSUME(this.t.greater);
    return this.ACTION(() => this.pattern(open, close));
  });

  private readonly ruleEnd = this.RULE('ruleEnd', () => ({
    label: this.OPTION(() => this.CONSUME(this.t.label).image.slice(1, -1)),
    condition: this.OPTION2(() => this.SUBRULE(this.parenthesised)),
    weight: this.OPTION3({
      GATE: () => this.LA(1).image === 'weight' && this.LA(2).image !== '<',
      DEF: () => {
        this.CONSUME(this.t.identifier);
        return this.SUBRULE(this.expression);
      },
    }),
  }));

  private isRewriting(): boolean {
    let ahead = 2;
    while (this.LA(ahead).image !== '>' && this.LA(ahead).tokenType !== EOF) ahead++;
    return this.LA(ahead + 1).image === '==>';
  }
}

function named({ image, startOffset }: Token): PdsName {
  return { name: image, start: startOffset, end: startOffset + image.length };
}

/** Is this surely the start of a declaration or a rule? */
function beginsStatement(tokens: readonly Token[], at: number): boolean {
  const ahead = tokens.slice(at, at + 5).map(({ image }) => image);
  return /^(define|global|local) [\w(]|^[\w.]+ < [\w.]+ > (-->|==>)/.test(ahead.join(' '));
}

let grammar: PdsGrammar | undefined;

export function pdsGrammar(): PdsGrammar {
  grammar ??= new PdsGrammar();
  return grammar;
}

/** The condition `{…}` at `span`, braces included. */
export function parsePdsCondition(source: SourceText, span: Span, diagnostics: Diagnostics): PdsExpression | undefined {
  return pdsGrammar().readCondition(source, span, diagnostics);
}
