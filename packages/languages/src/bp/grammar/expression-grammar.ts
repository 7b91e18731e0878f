import { LIMITS } from '@moped/system';
import type { IOrAlt } from 'chevrotain';
import type { GrammarOptions } from '../../parsing/grammar-parser.js';
import { StreamingParser } from '../../parsing/streaming-parser.js';
import { spanOf, type Token } from '../../parsing/tokens.js';
import { parseStackPattern } from '../../stack-patterns/grammar.js';
import { applyPrecedence, depthAbove, depthOf, negation } from './precedence.js';
import type { Scanner } from './scanner.js';
import type { Formula } from './tree.js';
import { vocabulary } from './vocabulary.js';

/** The lowest layer of the grammar: expressions. */
export abstract class ExpressionGrammar extends StreamingParser<Scanner> {
  protected readonly t = vocabulary().tokens;

  constructor(options?: GrammarOptions) {
    super(Object.values(vocabulary().tokens), options);
  }

  /** '!'* operand (operator '!'* operand)* ('?' expression ':' expression)? */
  protected readonly expression: () => Formula = this.RULE('expression', () => {
    const operands: Formula[] = [];
    const operators: string[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: this.t.Operator,
      ERR_MSG: this.operandChoice.ERR_MSG,
      DEF: () => {
        if (operands.length > 0) operators.push(this.previous.image);
        let isNegated = false;
        this.MANY(() => {
          this.CONSUME(this.t.Not);
          isNegated = !isNegated;
        });
        const operand = this.OR(this.operandChoice);
        operands.push(isNegated ? negation(operand) : operand);
      },
    });
    const chain = operators.length === 0 ? operands[0] : this.limited(applyPrecedence(operands, operators));
    return this.OPTION(() => this.conditional(chain)) ?? chain;
  });

  private conditional(condition: Formula): Formula {
    this.CONSUME1(this.t.Question);
    const whenTrue = this.inner(3);
    this.CONSUME(this.t.Colon);
    const operands = [condition, whenTrue, this.inner(4)] as const;
    return this.ACTION(() => this.limited({ kind: 'conditional', operands, depth: depthAbove(operands) }));
  }

  private readonly operandForms: IOrAlt<Formula>[] = [
    {
      ALT: () => {
        const { image, startOffset } = this.CONSUME(this.t.Name);
        return { kind: 'variable', name: image, start: startOffset };
      },
    },
    {
      ALT: () => {
        this.CONSUME(this.t.Prime);
        const { image, startOffset } = this.CONSUME1(this.t.Name);
        return { kind: 'primed', name: image, start: startOffset };
      },
    },
    { ALT: () => ({ kind: 'constant', value: /^t/i.test(this.CONSUME(this.t.Constant).image) }) },
    { ALT: () => ({ kind: 'constant', value: this.bit(this.CONSUME(this.t.Numeral)) }) },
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
    this.enter();
    const formula = this.subrule(occurrence, this.expression);
    this.leave();
    return formula;
  }

  /** Operators can nest without parentheses, as in a long chain of `=>`. */
  private limited(formula: Formula): Formula {
    if (depthOf(formula) > LIMITS.nesting) throw this.tooDeep();
    return formula;
  }

  private bit(numeral: Token): boolean {
    if (numeral.image !== '0' && numeral.image !== '1' && !this.RECORDING_PHASE)
      this.diagnostics.error(
        'the only numbers are 0 and 1',
        this.source.locate(spanOf(numeral)),
        'every value is Boolean',
      );
    return numeral.image === '1';
  }

  private stackTest(test: Token): Formula {
    const span = spanOf(test);
    const inside = { start: span.start + test.image.indexOf('(') + 1, end: span.end - 1 };
    return { kind: 'stack', pattern: parseStackPattern(this.source, inside, this.diagnostics), span };
  }
}
