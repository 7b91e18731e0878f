import type { IOrAlt } from 'chevrotain';
import type { CToken, Place } from '../preprocessing/tokens.js';
import { applyPrecedence } from './precedence.js';
import { ScopedParser } from './scoped-parser.js';
import type { Association, Block, Expression, Initialiser, TypeName } from './tree.js';
import { BEGINS_TYPE, TOKENS as t } from './vocabulary.js';

const EXPRESSION = 'an expression';

/** The second layer of the grammar. Rules that run for every operand keep their alternatives in fields, for speed. */
export abstract class ExpressionGrammar extends ScopedParser {
  protected abstract readonly typeName: () => TypeName;
  protected abstract readonly braces: () => Initialiser;
  protected abstract readonly block: () => Block;

  /** assignment (',' assignment)* */
  protected readonly expression: () => Expression = this.RULE('expression', (): Expression => {
    const first = this.SUBRULE(this.assignment);
    if (!this.RECORDING_PHASE && !this.isAt(t.Comma)) return first;
    const operands = [first];
    this.MANY(() => {
      this.CONSUME(t.Comma);
      operands.push(this.SUBRULE1(this.assignment));
    });
    return { kind: 'chain', operator: ',', operands, at: this.since(first.at) };
  });

  /** unary (infix unary)* ('?' expression? ':' assignment | ('=' | '+=' | …) assignment)? */
  protected readonly assignment: () => Expression = this.RULE('assignment', (): Expression => {
    const first = this.SUBRULE(this.unary);
    const left = this.RECORDING_PHASE || this.isAtInfix() ? this.operations(first) : first;
    const { tokenType } = this.upcoming;
    if (!this.RECORDING_PHASE && tokenType !== t.Question && tokenType !== t.Equals && tokenType !== t.Update)
      return left;
    return (
      this.OPTION(() =>
        this.OR([
          { ALT: () => this.conditional(left) },
          { ALT: () => this.assigned(left, this.take(0, t.Equals), 2) },
          { ALT: () => this.assigned(left, this.take(0, t.Update), 3) },
        ]),
      ) ?? left
    );
  });

  private readonly unaryForms: IOrAlt<Expression>[] = [
    { ALT: () => this.withSuffixes(1, this.leaf('name', this.take(0, t.Name))) },
    { ALT: () => this.withSuffixes(2, this.leaf('number', this.take(0, t.Numeral))) },
    { ALT: () => this.withSuffixes(3, this.leaf('character', this.take(0, t.Character))) },
    { ALT: () => this.withSuffixes(4, this.SUBRULE(this.string)) },
    { ALT: () => this.withSuffixes(5, this.SUBRULE(this.parenthesised)) },
    { ALT: () => this.withSuffixes(6, this.SUBRULE(this.generic)) },
    { ALT: () => this.SUBRULE(this.cast) },
    { ALT: () => this.SUBRULE(this.measure) },
    {
      ALT: () => {
        const first = this.take(0, t.Prefix);
        const operand = this.scoped(() => this.SUBRULE(this.unary));
        return { kind: 'prefix', operator: first.text, operand, at: this.since(first) };
      },
    },
  ];
  private readonly unaryChoice = { DEF: this.unaryForms, ERR_MSG: EXPRESSION };
  private readonly unary: () => Expression = this.RULE('unary', (): Expression => this.OR(this.unaryChoice));

  /** A call, a subscript, a member, `++` or `--` after an operand. */
  private readonly suffix: (operand: Expression) => Expression = this.RULE(
    'suffix',
    (operand: Expression): Expression => {
      const at = () => this.since(operand?.at);
      const member = (index: number, isArrow: boolean): Expression => {
        this.consume(0, isArrow ? t.Arrow : t.Dot);
        return { kind: 'member', operand, name: this.take(index, t.Identifier), isArrow, at: at() };
      };
      return this.OR<Expression>([
        { ALT: () => member(0, false) },
        { ALT: () => member(1, true) },
        { ALT: () => ({ kind: 'postfix', operator: this.take(0, t.Increment).text, operand, at: at() }) },
        {
          ALT: () => {
            this.CONSUME(t.OpenBracket);
            const right = this.scoped(() => this.SUBRULE(this.expression));
            this.CONSUME(t.CloseBracket);
            return { kind: 'subscript', left: operand, right, at: at() };
          },
        },
        {
          ALT: () => {
            const operands: (Expression | TypeName)[] = [];
            this.CONSUME(t.Open);
            this.MANY_SEP({
              SEP: t.Comma,
              DEF: () => operands.push(this.scoped(() => this.SUBRULE(this.valueOrType))),
            });
            this.CONSUME(t.Close);
            return { kind: 'call', callee: operand, operands, at: at() };
          },
        },
      ]);
    },
  );

  protected readonly valueOrType: () => Expression | TypeName = this.RULE('valueOrType', (): Expression | TypeName =>
    this.OR<Expression | TypeName>({
      DEF: [{ ALT: () => this.SUBRULE(this.assignment) }, { ALT: () => this.SUBRULE(this.typeName) }],
      ERR_MSG: EXPRESSION,
    }),
  );

  private readonly string: () => Expression = this.RULE('string', (): Expression => {
    const tokens: CToken[] = [];
    this.AT_LEAST_ONE(() => tokens.push(this.take(0, t.Text)));
    return { kind: 'string', tokens, at: this.since(tokens[0]) };
  });

  /** '(' (expression | block) ')' */
  private readonly parenthesised: () => Expression = this.RULE('parenthesised', (): Expression => {
    const first = this.take(0, t.OpenValue);
    const inner = this.scoped(() => this.SUBRULE(this.expressionOrBlock));
    this.CONSUME(t.Close);
    const at = this.since(first);
    return inner.kind === 'block' ? { kind: 'statements', block: inner, at } : { ...inner, at };
  });

  private readonly expressionOrBlock: () => Expression | Block = this.RULE('expressionOrBlock', () =>
    this.OR(this.enclosedChoice),
  );
  private readonly enclosedChoice = {
    DEF: [{ ALT: () => this.SUBRULE(this.expression) }, { ALT: () => this.SUBRULE(this.block) }] as IOrAlt<
      Expression | Block
    >[],
    ERR_MSG: EXPRESSION,
  };

  /** '(' type ')' (unary | braces suffix*) */
  private readonly cast: () => Expression = this.RULE('cast', (): Expression => {
    const first = this.upcoming.written;
    const type = this.typeInParentheses();
    return this.OR<Expression>({
      DEF: [
        {
          ALT: () => ({
            kind: 'cast',
            type,
            operand: this.scoped(() => this.SUBRULE(this.unary)),
            at: this.since(first),
          }),
        },
        { ALT: () => this.compoundLiteral(type, first) },
      ],
      ERR_MSG: EXPRESSION,
      IGNORE_AMBIGUITIES: true,
    });
  });

  /** ('sizeof' | '_Alignof') ('(' type ')' | unary) */
  private readonly measure: () => Expression = this.RULE('measure', (): Expression => {
    const first = this.take(0, t.Measure);
    const { image: operator } = this.previous;
    const ofType = () => {
      const type = this.typeInParentheses();
      return this.OPTION({ GATE: () => this.isAt(t.OpenBrace), DEF: () => this.compoundLiteral(type, first) }) ?? type;
    };
    const operand = this.OR<Expression | TypeName>({
      DEF: [{ ALT: ofType }, { ALT: () => this.scoped(() => this.SUBRULE(this.unary)) }],
      ERR_MSG: EXPRESSION,
      IGNORE_AMBIGUITIES: true,
    });
    return { kind: 'measure', operator, operand, at: this.since(first) };
  });

  /** '_Generic' '(' assignment (',' (type | 'default') ':' assignment)* ')' */
  private readonly generic: () => Expression = this.RULE('generic', (): Expression => {
    const first = this.take(0, t.Generic);
    this.CONSUME(t.Open);
    const operand = this.inner(0);
    const associations: Association[] = [];
    this.MANY(() => {
      this.CONSUME(t.Comma);
      const type = this.OR<TypeName | undefined>({
        DEF: [
          { ALT: () => void this.CONSUME(t.Default) },
          { ALT: () => this.scoped(() => this.SUBRULE(this.typeName)) },
        ],
        ERR_MSG: "a type or 'default'",
      });
      this.CONSUME(t.Colon);
      associations.push({ type, value: this.inner(1) });
    });
    this.CONSUME(t.Close);
    return { kind: 'generic', operand, associations, at: this.since(first) };
  });

  protected inner(index: number): Expression {
    return this.scoped(() => this.subrule(index, this.assignment));
  }

  protected isAtType(): boolean {
    return BEGINS_TYPE.has(this.upcoming.tokenType);
  }

  private isAtInfix(): boolean {
    const { tokenType } = this.upcoming;
    return tokenType === t.Binary || tokenType === t.Sign || tokenType === t.Star;
  }

  private operations(first: Expression): Expression {
    const [operands, operators]: [Expression[], CToken[]] = [[first], []];
    this.MANY(() => {
      operators.push(this.take(0, t.Infix));
      operands.push(this.SUBRULE1(this.unary));
    });
    return this.RECORDING_PHASE ? first : applyPrecedence(operands, operators);
  }

  private conditional(condition: Expression): Expression {
    this.CONSUME(t.Question);
    const whenTrue = this.OPTION1(() => this.scoped(() => this.SUBRULE(this.expression)));
    this.CONSUME(t.Colon);
    return { kind: 'conditional', operands: [condition, whenTrue, this.inner(1)], at: this.since(condition.at) };
  }

  private assigned(left: Expression, operator: CToken, index: number): Expression {
    return { kind: 'binary', operator, left, right: this.inner(index), at: this.since(left.at) };
  }

  private leaf(kind: 'name' | 'number' | 'character', token: CToken): Expression {
    return { kind, token, at: token };
  }

  private readonly suffixes: (operand: Expression) => Expression = this.RULE(
    'suffixes',
    (operand: Expression): Expression => {
      let whole = operand;
      this.MANY(() => {
        whole = this.SUBRULE(this.suffix, { ARGS: [whole] });
      });
      return whole;
    },
  );

  private withSuffixes(index: number, operand: Expression): Expression {
    if (!this.RECORDING_PHASE && !BEGINS_SUFFIX.has(this.upcoming.tokenType)) return operand;
    return this.subrule(index, this.suffixes, { ARGS: [operand] });
  }

  private typeInParentheses(): TypeName {
    this.CONSUME(t.OpenType);
    const type = this.scoped(() => this.SUBRULE(this.typeName));
    this.CONSUME(t.Close);
    return type;
  }

  private compoundLiteral(type: TypeName, first: Place): Expression {
    const initialiser = this.SUBRULE(this.braces);
    return this.withSuffixes(0, { kind: 'compound literal', type, initialiser, at: this.since(first) });
  }
}

const BEGINS_SUFFIX = new Set([t.Dot, t.Arrow, t.Increment, t.OpenBracket, t.OpenValue, t.OpenType]);
