import type { IOrAlt, TokenType } from 'chevrotain';
import { spanOf, type Token } from '../../parsing/tokens.js';
import { separateDeclarations } from './declarations.js';
import { ExpressionGrammar } from './expression-grammar.js';
import type { Assignment, Call, Command, Declaration, Formula, Identifier } from './tree.js';

const NOTHING: readonly never[] = [];

export function identifier({ image, startOffset }: Token): Identifier {
  return { name: image, start: startOffset };
}

/** The second layer of the grammar: simple statements, without their `;`. */
export abstract class CommandGrammar extends ExpressionGrammar {
  /** item (',' item)* */
  private list<T>(name: string, item: (occurrence: number) => T): () => T[] {
    return this.RULE(name, () => {
      const items = [item(0)];
      this.MANY(() => {
        this.CONSUME(this.t.Comma);
        items.push(item(1));
      });
      return items;
    });
  }

  protected readonly names = this.list('names', (occurrence) => identifier(this.consume(occurrence, this.t.Name)));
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

  /** ':=' (name argumentList | values ('constrain' expression)?) */
  private readonly rightSide = this.RULE('rightSide', (targets: readonly Identifier[]) => {
    this.CONSUME(this.t.Assign);
    const DEF: IOrAlt<Assignment | Call>[] = [
      { ALT: () => this.call(targets) },
      {
        ALT: () => {
          const values = this.SUBRULE(this.values);
          const constraint = this.OPTION(() => this.conditionAfter(this.t.Constrain));
          return { kind: 'assign', targets, values, constraint };
        },
      },
    ];
    return this.OR({ DEF, ERR_MSG: 'an expression' });
  });

  /** 'decl' names rightSide* */
  protected readonly declaration = this.RULE('declaration', (): Declaration[] => {
    this.CONSUME(this.t.Decl);
    const targets = this.SUBRULE(this.names);
    const sides: (Assignment | Call)[] = [];
    this.MANY(() => sides.push(this.SUBRULE(this.rightSide, { ARGS: [targets] })));
    return this.ACTION(() => {
      const declarations = separateDeclarations(targets, sides);
      if (declarations) return declarations;
      const location = this.source.locate({ start: targets[0].start, end: spanOf(this.previous).end });
      const hint = "write 'decl x := a, y := b;' or 'decl x, y := a, b;'";
      this.diagnostics.error('it is unclear which variable gets which value', location, hint);
      return [{ kind: 'decl', targets, initialiser: undefined }];
    });
  });

  private readonly commandForms: IOrAlt<Command>[] = [
    { ALT: () => this.SUBRULE(this.rightSide, { ARGS: [this.SUBRULE(this.names)] }) },
    { ALT: () => this.call(NOTHING) },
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
    this.keywordForm(this.t.Dead, () => ({ kind: 'dead', targets: this.SUBRULE1(this.names) })),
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

  private call(targets: readonly Identifier[]): Call {
    const callee = identifier(this.CONSUME(this.t.Callee));
    return { kind: 'call', targets, callee, values: this.SUBRULE(this.argumentList) };
  }

  private conditionAfter(keyword: TokenType): Formula {
    this.CONSUME(keyword);
    return this.SUBRULE(this.expression);
  }
}
