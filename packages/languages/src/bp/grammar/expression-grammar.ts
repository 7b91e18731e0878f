import { LIMITS } from '@moped/system';
import type { IOrAlt } from 'chevrotain';
import type { GrammarOptions } from '../../parsing/grammar-parser.js';
import { StreamingParser } from '../../parsing/streaming-parser.js';
import { spanOf, type Token } from '../../parsing/tokens.js';
import { parseStackPattern } from '../../stack-patterns/grammar.js';
import { warnOfImplicationChain } from '../../text/chains.js';
import { applyPrecedence, binary, depthAbove, depthOf, negated, variable } from './precedence.js';
import type { Scanner } from './scanner.js';
import type { Formula } from './tree.js';
import { vocabulary } from './vocabulary.js';

/** The lowest layer of the grammar: expressions. */
export abstract class ExpressionGrammar extends StreamingParser<Scanner> {
  protected readonly t = vocabulary().tokens;

  constructor(options?: GrammarOptions) {
    super(Object.values(vocabulary().tokens), options);
  }

  /** '!'* '-'* operand (operator '!'* '-'* operand)* ('?' expression ':' expression)? */
  protected readonly expression: () => Formula = this.RULE('expression', () => {
    const operands: Formula[] = [];
    const operators: string[] = [];
    const starts: number[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: this.t.Operator,
      ERR_MSG: this.operandChoice.ERR_MSG,
      DEF: () => {
        if (operands.length > 0) {
          operators.push(this.previous.image);
          starts.push(this.previous.startOffset);
        }
        let negations = 0;
        let isTilde = true;
        this.MANY(() => {
          isTilde = this.CONSUME(this.t.Not).image === '~' && isTilde;
          negations++;
        });
        const signs: number[] = [];
        this.MANY1(() => signs.push(this.CONSUME(this.t.Minus).startOffset));
        let operand = this.OR(this.operandChoice);
        if (this.RECORDING_PHASE) return;
        for (const start of signs)
          operand = this.limited(binary('-', start, { kind: 'number', value: 0n, start }, operand));
        operands.push(negated(operand, negations, isTilde));
      },
    });
    if (operators.length > 1) this.warnOfChain(operators, starts);
    const chain = operators.length === 0 ? operands[0] : this.limited(applyPrecedence(operands, operators, starts));
    return this.OPTION(() => this.conditional(chain)) ?? chain;
  });

  private warnOfChain(operators: readonly string[], starts: readonly number[]): void {
    const [, start] = starts.filter((_, at) => operators[at] === '=>' || operators[at] === '->');
    if (start !== undefined) warnOfImplicationChain(this.source.locate({ start, end: start + 2 }), this.diagnostics);
  }

  private conditional(condition: Formula): Formula {
    this.CONSUME1(this.t.Question);
    const whenTrue = this.inner(3);
    this.CONSUME(this.t.Colon);
    const operands = [condition, whenTrue, this.inner(4)] as const;
    return this.ACTION(() => this.limited({ kind: 'conditional', operands, depth: depthAbove(operands) }));
  }

  private readonly operandForms: IOrAlt<Formula>[] = [
    { ALT: () => this.use(0, false) },
    {
      ALT: () => {
        this.CONSUME(this.t.Prime);
        return this.use(1, true);
      },
    },
    {
      ALT: () => {
        const { image, startOffset } = this.CONSUME(this.t.Constant);
        return { kind: 'constant', value: /^t/i.test(image), start: startOffset };
      },
    },
    {
      ALT: () => {
        const { image, startOffset } = this.CONSUME(this.t.Numeral);
        return this.ACTION(() => ({ kind: 'number', value: BigInt(image), start: startOffset }));
      },
    },
    { ALT: () => this.quantified() },
    { ALT: () => this.callExpression() },
    { ALT: () => ({ kind: 'arbitrary', start: this.CONSUME(this.t.Star).startOffset }) },
    { ALT: () => ({ kind: 'arbitrary', start: this.CONSUME(this.t.Question).startOffset }) },
    {
      ALT: () => {
        this.CONSUME(this.t.Open);
        const grouped = this.inner(0);
        this.CONSUME(this.t.Close);
        return grouped;
      },
    },
    {
      ALT: () => {
        const start = this.CONSUME(this.t.Schoose).startOffset;
        this.CONSUME(this.t.OpenBracket);
        const positive = this.inner(1);
        this.CONSUME(this.t.Comma);
        const operands = [positive, this.inner(2)] as const;
        this.CONSUME(this.t.CloseBracket);
        return this.ACTION(() => this.limited({ kind: 'schoose', operands, depth: depthAbove(operands), start }));
      },
    },
    {
      ALT: () => {
        const test = this.CONSUME(this.t.StackTest);
        return this.ACTION(() => this.stackTest(test));
      },
    },
  ];
  private readonly operandChoice = { DEF: this.operandForms, ERR_MSG: 'an expression' };

  /** An expression within another. `occurrence` tells apart the calls in one rule. */
  private inner(occurrence: number): Formula {
    return this.nested(() => this.subrule(occurrence, this.expression));
  }

  /** Operators can nest without parentheses, as in a long chain of `=>`. */
  private limited(formula: Formula): Formula {
    if (depthOf(formula) > LIMITS.nesting) throw this.tooDeep();
    return formula;
  }

  /** name ('[' expression ']')? */
  private use(occurrence: number, isPrimed: boolean): Formula {
    const { image: name, startOffset: start } = this.consume(occurrence, this.t.Name);
    const index = this.option(1 + occurrence, () => this.index(5 + occurrence));
    return this.ACTION(() => this.limited(variable({ name, start }, isPrimed, index ? [index] : [])));
  }

  protected index(occurrence: number): Formula {
    this.consume(occurrence, this.t.OpenBracket);
    const index = this.inner(occurrence);
    this.consume(occurrence, this.t.CloseBracket);
    return index;
  }

  /** name '(' (expression (',' expression)*)? ')' */
  private callExpression(): Formula {
    const { image: name, startOffset: start } = this.CONSUME1(this.t.Callee);
    const operands: Formula[] = [];
    this.CONSUME2(this.t.Open);
    this.MANY_SEP({ SEP: this.t.Comma, DEF: () => operands.push(this.inner(10)) });
    const end = this.CONSUME2(this.t.Close).startOffset + 1;
    return this.ACTION(() =>
      this.limited({ kind: 'call', callee: { name, start }, end, operands, depth: depthAbove(operands) }),
    );
  }

  /** ('A' | 'E') name '(' expression ',' expression ')' expression */
  private quantified(): Formula {
    const { image, startOffset: start } = this.CONSUME(this.t.Quantifier);
    const { image: name, startOffset } = this.CONSUME(this.t.Callee);
    this.CONSUME1(this.t.Open);
    const low = this.inner(7);
    this.CONSUME1(this.t.Comma);
    const high = this.inner(8);
    this.CONSUME1(this.t.Close);
    const operands = [low, high, this.inner(9)] as const;
    const head = { isUniversal: image === 'A', variable: { name, start: startOffset }, start };
    return this.ACTION(() => this.limited({ kind: 'quantified', ...head, operands, depth: depthAbove(operands) }));
  }

  private stackTest(test: Token): Formula {
    const span = spanOf(test);
    const inside = { start: span.start + test.image.indexOf('(') + 1, end: span.end - 1 };
    return { kind: 'stack', pattern: parseStackPattern(this.source, inside, this.diagnostics), span };
  }
}
