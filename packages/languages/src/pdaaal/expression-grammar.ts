import type { Diagnostics, FrameName, SourceText, StackPattern } from '@moped/system';
import { EOF } from 'chevrotain';
import { type GrammarOptions, GrammarParser } from '../parsing/grammar-parser.js';
import { describeToken, type Explanation, type Mistake } from '../parsing/mistakes.js';
import { firstMatch, Stray, scan, type TokenTable } from '../parsing/scanner.js';
import { spanOf, type Token, tokenType } from '../parsing/tokens.js';

/** `< [p, q], [a]? [b]* >`: some states, each with the stacks that match. */
export interface ConfigurationExpression {
  readonly states: readonly FrameName[];
  readonly stack: StackPattern;
}

const Name = tokenType('Name', 'a name');
const Quoted = tokenType('Quoted', 'a name in double quotes');
const Comment = tokenType('Comment', 'a comment');
const Repeat = tokenType('Repeat', "'*'");
const Dot = tokenType('Dot', "'.'");
const Comma = tokenType('Comma', "','");
const Bar = tokenType('Bar', "'|'");
const Caret = tokenType('Caret', "'^'");
const Less = tokenType('Less', "'<'");
const Greater = tokenType('Greater', "'>'");
const Open = tokenType('Open', "'('");
const Close = tokenType('Close', "')'");
const OpenSet = tokenType('OpenSet', "'['");
const CloseSet = tokenType('CloseSet', "']'");

const TOKENS: TokenTable = [
  [/\w+/y, Name],
  [/"(?:[^"\\\r\n]|\\["\\])*"/y, Quoted],
  [/#[^\r\n]*/y, Comment],
  [/[*+?]/y, Repeat],
  [/\./y, Dot],
  [/,/y, Comma],
  [/\|/y, Bar],
  [/\^/y, Caret],
  [/</y, Less],
  [/>/y, Greater],
  [/\(/y, Open],
  [/\)/y, Close],
  [/\[/y, OpenSet],
  [/]/y, CloseSet],
];

/** PDAAAL's regular expressions for sets of configurations. */
export class ExpressionParser extends GrammarParser {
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

  private readonly choice = this.RULE('choice', (): StackPattern => {
    const parts: StackPattern[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Bar, DEF: () => parts.push(this.SUBRULE(this.sequence)) });
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  });

  private readonly sequence = this.RULE('sequence', (): StackPattern => {
    const parts: StackPattern[] = [];
    this.AT_LEAST_ONE(() => {
      const body = this.SUBRULE(this.item);
      const repeat = this.OPTION(() => this.CONSUME(Repeat));
      parts.push(repeat ? { kind: 'repeat', operator: repeat.image as '*' | '+' | '?', body } : body);
    });
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  });

  private readonly item = this.RULE('item', (): StackPattern => {
    const names: FrameName[] = [];
    return this.OR<StackPattern>([
      { ALT: () => ({ kind: 'frame', names, negated: this.CONSUME(Dot) !== undefined }) },
      {
        ALT: () => {
          this.CONSUME(OpenSet);
          const negated = this.OPTION(() => this.CONSUME(Caret)) !== undefined;
          this.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => names.push(this.SUBRULE(this.symbol)) });
          this.CONSUME(CloseSet);
          return { kind: 'frame', names, negated };
        },
      },
      {
        ALT: () => {
          this.CONSUME(Open);
          const inner = this.nested(() => this.SUBRULE(this.choice));
          this.CONSUME(Close);
          return inner;
        },
      },
    ]);
  });

  private readonly symbol = this.RULE('symbol', (): FrameName => {
    const name = this.CONSUME(Name);
    return this.ACTION(() => this.named(name));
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
