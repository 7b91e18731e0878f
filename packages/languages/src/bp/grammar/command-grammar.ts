import type { IOrAlt, TokenType } from 'chevrotain';
import type { Token } from '../../parsing/tokens.js';
import { assignmentOf } from './declarations.js';
import { ExpressionGrammar } from './expression-grammar.js';
import type { Call, Command, Formula, Identifier, Target } from './tree.js';

const NOTHING: readonly never[] = [];

export function identifier({ image, startOffset }: Token): Identifier {
  return { name: image, start: startOffset };
}

/** The second layer of the grammar: simple statements, without their `;`. */
export abstract class CommandGrammar extends ExpressionGrammar {
  /** item (',' item)* */
  protected list<T>(name: string, item: (occurrence: number) => T): () => T[] {
    return this.RULE(name, () => {
      const items = [item(0)];
      this.MANY(() => {
        this.CONSUME(this.t.Comma);
        items.push(item(1));
      });
      return items;
    });
  }

  private readonly targets = this.list('targets', (occurrence): Target => {
    const name = identifier(this.consume(occurrence, this.t.Name));
    const index = this.option(occurrence, () => this.index(occurrence));
    return index ? { ...name, index } : name;
  });
  private readonly values = this.list('values', (occurrence) => this.subrule(occurrence, this.expression));
  private readonly labels = this.list('labels', (occurrence) => {
    const DEF = [this.t.Name, this.t.Numeral].map((type) => ({ ALT: () => this.consume(occurrence, type) }));
    return identifier(this.or(occurrence, { DEF, ERR_MSG: 'a label' }));
  });

  /** '(' values? ')' */
  private readonly argumentList = this.RULE('argumentList', (): readonly Formula[] => {
    this.CONSUME(this.t.Open);
    const values = this.OPTION(() => this.SUBRULE(this.values)) ?? NOTHING;
    this.CONSUME(this.t.Close);
    return values;
  });

  /** ':=' values ('constrain' expression)? */
  protected readonly rightSide = this.RULE('rightSide', (targets: readonly Target[]) => {
    this.CONSUME(this.t.Assign);
    const values = this.SUBRULE(this.values);
    const constraint = this.OPTION(() => this.conditionAfter(this.t.Constrain));
    return this.ACTION(() => assignmentOf(targets, values, constraint));
  });

  private readonly commandForms: IOrAlt<Command>[] = [
    { ALT: () => this.SUBRULE(this.rightSide, { ARGS: [this.SUBRULE(this.targets)] }) },
    { ALT: () => this.call() },
    { ALT: () => ({ kind: 'constrain', condition: this.conditionAfter(this.t.Constrain) }) },
    {
      ALT: () => {
        const kind = this.CONSUME(this.t.Check).image as 'assume' | 'assert' | 'enforce';
        return { kind, condition: this.SUBRULE1(this.expression) };
      },
    },
    this.keywordForm(this.t.Skip, () => ({ kind: 'print', values: NOTHING })),
    { ALT: () => ({ kind: this.CONSUME(this.t.ThreadMark).image as 'end_thread' | 'atomic_begin' | 'atomic_end' }) },
    this.keywordForm(this.t.Print, () => ({ kind: 'print', values: this.SUBRULE1(this.argumentList) })),
    this.keywordForm(this.t.Goto, () => ({ kind: 'goto', labels: this.SUBRULE(this.labels) })),
    this.keywordForm(this.t.Dead, () => ({ kind: 'dead', targets: this.SUBRULE1(this.targets) })),
    this.keywordForm(this.t.Return, () => ({
      kind: 'return',
      values: this.OPTION(() => this.SUBRULE(this.values)) ?? NOTHING,
    })),
  ];

  protected readonly command = this.RULE('command', () => this.OR(this.commandForms));

  /** 'start_thread' command */
  protected readonly threadStart = this.RULE('threadStart', (): Command => {
    this.CONSUME(this.t.StartThread);
    const start = this.upcoming.startOffset;
    return { kind: 'start_thread', command: this.SUBRULE(this.command), start };
  });

  private keywordForm(keyword: TokenType, rest: () => Command): IOrAlt<Command> {
    return {
      ALT: () => {
        this.CONSUME(keyword);
        return rest();
      },
    };
  }

  private call(): Call {
    const callee = identifier(this.CONSUME(this.t.Callee));
    const values = this.SUBRULE(this.argumentList);
    return this.ACTION(() => ({ kind: 'call', targets: NOTHING, callee, values, end: this.previous.startOffset + 1 }));
  }

  protected conditionAfter(keyword: TokenType): Formula {
    this.CONSUME(keyword);
    return this.SUBRULE2(this.expression);
  }
}
