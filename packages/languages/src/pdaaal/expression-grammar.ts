import type { Diagnostics, FrameName, SourceText, StackPattern } from '@moped/system';
import { EOF } from 'chevrotain';
import type { GrammarOptions } from '../parsing/grammar-parser.js';
import { describeToken, type Explanation, type Mistake } from '../parsing/mistakes.js';
import { firstMatch, Stray, scan, type TokenTable } from '../parsing/scanner.js';
import { spanOf, type Token, tokenType } from '../parsing/tokens.js';
import {
  Bar,
  CloseSet,
  Name,
  OpenSet,
  PUNCTUATION,
  RegularGrammar,
  Repeat,
} from '../stack-patterns/regular-grammar.js';

/** `< [p, q], [a]? [b]* >`: some states, each with the stacks that match. */
export interface ConfigurationExpression {
  readonly states: readonly FrameName[];
  readonly stack: StackPattern;
}

const Quoted = tokenType('Quoted', 'a name in double quotes');
const Comment = tokenType('Comment', 'a comment');
const Comma = tokenType('Comma', "','");
const Less = tokenType('Less', "'<'");
const Greater = tokenType('Greater', "'>'");

const TOKENS: TokenTable = [
  [/\w+/y, Name],
  [/"(?:[^"\\\r\n]|\\["\\])*"/y, Quoted],
  [/#[^\r\n]*/y, Comment],
  [/,/y, Comma],
  [/</y, Less],
  [/>/y, Greater],
  ...PUNCTUATION,
];

/** PDAAAL's regular expressions for sets of configurations. */
export class ExpressionParser extends RegularGrammar {
  constructor(options?: GrammarOptions) {
    super([Stray, ...TOKENS.map(([, type]) => type)], options);
    this.performSelfAnalysis();
  }

  read(source: SourceText, diagnostics: Diagnostics): ConfigurationExpression[] | undefined {
    const tokens = scan(source.text, (text, at) => firstMatch(TOKENS, text, at));
    const code = tokens.filter(({ tokenType }) => tokenType !== Comment);
    return this.parse(source, code, diagnostics, () => this.file());
  }

  private readonly file = this.RULE('file', (): ConfigurationExpression[] => {
    const parts: ConfigurationExpression[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Bar, DEF: () => parts.push(this.SUBRULE(this.configurations)) });
    this.CONSUME(EOF);
    return parts;
  });

  private readonly configurations = this.RULE('configurations', (): ConfigurationExpression => {
    const states: FrameName[] = [];
    this.CONSUME(Less);
    this.OR([
      { ALT: () => states.push(this.SUBRULE(this.state)) },
      {
        ALT: () => {
          this.CONSUME(OpenSet);
          this.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => states.push(this.SUBRULE2(this.state)) });
          this.CONSUME(CloseSet);
        },
      },
    ]);
    this.CONSUME(Comma);
    const stack = this.OPTION(() => this.SUBRULE(this.choice));
    this.CONSUME(Greater);
    return { states, stack: stack ?? { kind: 'sequence', parts: [] } };
  });

  private readonly state = this.RULE('state', (): FrameName => {
    const name = this.OR([{ ALT: () => this.CONSUME(Name) }, { ALT: () => this.CONSUME(Quoted) }]);
    return this.ACTION(() => this.named(name));
  });

  protected readonly sequence = this.RULE('sequence', (): StackPattern => {
    const parts: StackPattern[] = [];
    this.AT_LEAST_ONE(() => {
      const body = this.SUBRULE(this.item);
      const repeat = this.OPTION(() => this.CONSUME(Repeat));
      parts.push(repeat ? { kind: 'repeat', operator: repeat.image as '*' | '+' | '?', body } : body);
    });
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  });

  private readonly item = this.RULE('item', (): StackPattern => this.OR(this.itemForms()));

  protected readonly listed = this.RULE('listed', (): FrameName[] => {
    const names: Token[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => names.push(this.CONSUME(Name)) });
    return this.ACTION(() => names.map((name) => this.named(name)));
  });

  private named(token: Token): FrameName {
    const name = token.tokenType === Quoted ? token.image.slice(1, -1).replace(/\\(.)/g, '$1') : token.image;
    return { name, location: this.source.locate(spanOf(token)) };
  }

  protected override explain(mistake: Mistake): Explanation {
    const { found, rule } = mistake;
    const hint = 'configurations are written as in < [p, q], [a, b]? .* > | < r, [c] >';
    if (rule === 'file') return { message: `unexpected ${describeToken(found)}`, span: spanOf(found), hint };
    return { ...super.explain(mistake), hint };
  }
}
