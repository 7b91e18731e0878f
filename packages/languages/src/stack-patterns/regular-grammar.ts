import type { FrameName, StackPattern } from '@moped/system';
import type { IOrAlt, ParserMethod } from 'chevrotain';
import { GrammarParser } from '../parsing/grammar-parser.js';
import type { TokenTable } from '../parsing/scanner.js';
import { tokenType } from '../parsing/tokens.js';

export const Name = tokenType('Name', 'a name');
export const Dot = tokenType('Dot', "'.'");
export const Repeat = tokenType('Repeat', "'*'");
export const Bar = tokenType('Bar', "'|'");
export const Caret = tokenType('Caret', "'^'");
export const Open = tokenType('Open', "'('");
export const Close = tokenType('Close', "')'");
export const OpenSet = tokenType('OpenSet', "'['");
export const CloseSet = tokenType('CloseSet', "']'");

export const PUNCTUATION: TokenTable = [
  [/\./y, Dot],
  [/[*+?]/y, Repeat],
  [/\|/y, Bar],
  [/\^/y, Caret],
  [/\(/y, Open],
  [/\)/y, Close],
  [/\[/y, OpenSet],
  [/]/y, CloseSet],
];

/** What our stack patterns and PDAAAL's expressions have in common. */
export abstract class RegularGrammar extends GrammarParser {
  protected abstract readonly sequence: ParserMethod<[], StackPattern>;
  /** The names between square brackets. */
  protected abstract readonly listed: ParserMethod<[], FrameName[]>;

  protected readonly choice = this.RULE('choice', (): StackPattern => {
    const parts = [this.SUBRULE(this.sequence)];
    this.MANY(() => {
      this.CONSUME(Bar);
      parts.push(this.SUBRULE2(this.sequence));
    });
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  });

  /** '.' | '[' '^'? listed ']' | '(' choice ')' */
  protected itemForms(): IOrAlt<StackPattern>[] {
    const set = (): StackPattern => {
      this.CONSUME(OpenSet);
      const negated = this.OPTION(() => this.CONSUME(Caret)) !== undefined;
      const names = this.SUBRULE(this.listed);
      this.CONSUME(CloseSet);
      return { kind: 'frame', names, negated };
    };
    const group = () => {
      this.CONSUME(Open);
      const inner = this.nested(() => this.SUBRULE(this.choice));
      this.CONSUME(Close);
      return inner;
    };
    return [
      { ALT: () => this.CONSUME(Dot) && { kind: 'frame', names: [], negated: true } },
      { ALT: set },
      { ALT: group },
    ];
  }
}
