import { LIMITS, limitExceeded, SourceText, type StackPattern } from '@moped/system';
import { type GrammarOptions, GrammarParser } from '../../parsing/grammar-parser.js';
import { spanOf, type Token } from '../../parsing/tokens.js';
import { parseStackPattern } from '../../stack-patterns/grammar.js';
import { warnOfImplicationChain } from '../../text/chains.js';
import { OperatorStack, type Prefix } from './precedence.js';
import type { Vocabulary } from './tokens.js';
import type { PdsExpression } from './tree.js';

const EMPTY_WORD: StackPattern = { kind: 'sequence', parts: [] };

/**
 * Conditions and terms. The grammar takes operators and parentheses as they come, and `OperatorStack` makes a
 * tree of them.
 */
export abstract class ExpressionGrammar extends GrammarParser {
  constructor(
    protected readonly t: Vocabulary,
    options?: GrammarOptions,
  ) {
    super(t.all, options);
  }

  protected readonly expression = this.RULE('expression', (): PdsExpression => {
    const operators = new OperatorStack(this.source);
    let operand = this.SUBRULE(this.operand, { ARGS: [operators] });
    this.MANY(() => {
      const infix = this.CONSUME(this.t.infix);
      this.ACTION(() => {
        if (infix.image === '=>' && operators.isImplying)
          warnOfImplicationChain(this.source.locate(spanOf(infix)), this.diagnostics);
        operators.infix(operand, infix.image);
      });
      operand = this.SUBRULE2(this.operand, { ARGS: [operators] });
    });
    // Only here to fail: an operand takes every `)` that it may.
    this.ACTION(() => operators.isOpen && this.CONSUME(this.t.close));
    return this.ACTION(() => operators.reduce(operand));
  });

  private readonly operand = this.RULE('operand', (operators: OperatorStack): PdsExpression => {
    this.MANY(() => {
      const prefix = this.SUBRULE(this.prefix);
      this.ACTION(() => operators.prefix(prefix));
    });
    let operand: PdsExpression = this.OR({
      ERR_MSG: "a variable, a number or '('",
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => this.LA(1).image === 'stack' && this.LA(2).image === '(',
          ALT: () => this.SUBRULE(this.stackTest),
        },
        { ALT: () => this.SUBRULE(this.variable) },
        { ALT: () => this.SUBRULE(this.number) },
        { ALT: () => this.SUBRULE(this.braced) },
      ],
    });
    this.MANY2({
      GATE: () => operators.isOpen,
      DEF: () => {
        this.CONSUME(this.t.close);
        operand = this.ACTION(() => operators.close(operand, this.end()));
      },
    });
    return operand;
  });

  private readonly prefix = this.RULE(
    'prefix',
    (): Prefix =>
      this.OR<Prefix>([
        { ALT: () => ({ kind: 'open', start: this.CONSUME(this.t.open).startOffset }) },
        { ALT: () => ({ kind: 'not', start: this.CONSUME(this.t.not).startOffset }) },
        { ALT: () => ({ kind: 'negate', start: this.CONSUME(this.t.minus).startOffset }) },
        { ALT: () => this.SUBRULE(this.quantifier) },
      ]),
  );

  private readonly quantifier = this.RULE('quantifier', (): Prefix => {
    const { image, startOffset } = this.CONSUME(this.t.quantifier);
    const variable = this.CONSUME(this.t.identifier).image;
    this.CONSUME(this.t.open);
    const low = this.nested(() => this.SUBRULE(this.expression));
    this.CONSUME(this.t.comma);
    const high = this.nested(() => this.SUBRULE2(this.expression));
    this.CONSUME(this.t.close);
    return { kind: 'quantified', start: startOffset, universal: image === 'A', variable, low, high };
  });

  private readonly variable = this.RULE('variable', (): PdsExpression => {
    const { image: name, startOffset: start } = this.CONSUME(this.t.identifier);
    const marks = this.OPTION(() => this.CONSUME(this.t.primes));
    const index = this.OPTION2(() => {
      this.CONSUME(this.t.openBracket);
      const term = this.nested(() => this.SUBRULE(this.expression));
      this.CONSUME(this.t.closeBracket);
      return term;
    });
    return this.ACTION(() => {
      const primes = marks?.image.length ?? 0;
      return { kind: 'name', start, end: this.end(), depth: index ? index.depth + 1 : 0, name, primes, index };
    });
  });

  private readonly number = this.RULE('number', (): PdsExpression => {
    const digits = this.CONSUME(this.t.number);
    return this.ACTION(() => {
      const span = spanOf(digits);
      if (digits.image.length > LIMITS.termBits)
        throw limitExceeded(`this number needs more than ${LIMITS.termBits} bits`, this.source.locate(span));
      return { kind: 'number', start: span.start, end: span.end, depth: 0, value: BigInt(digits.image) };
    });
  });

  protected readonly parenthesised = this.RULE('parenthesised', (): PdsExpression => {
    this.CONSUME(this.t.open);
    const inner = this.SUBRULE(this.expression);
    this.CONSUME(this.t.close);
    return inner;
  });

  protected readonly braced = this.RULE('braced', (): PdsExpression => {
    this.CONSUME(this.t.openBrace);
    const inner = this.nested(() => this.SUBRULE(this.expression));
    this.CONSUME(this.t.closeBrace);
    return inner;
  });

  private readonly stackTest = this.RULE('stackTest', (): PdsExpression => {
    const start = this.CONSUME(this.t.identifier).startOffset;
    const open = this.CONSUME(this.t.open);
    this.SUBRULE(this.patternText, { ARGS: [')'] });
    const close = this.CONSUME(this.t.close);
    return this.ACTION(() => ({ kind: 'stack', start, end: this.end(), depth: 0, pattern: this.pattern(open, close) }));
  });

  /** Passes over a stack pattern, which has a grammar of its own. */
  protected readonly patternText = this.RULE('patternText', (closer: string): void => {
    let open = 0;
    const goesOn = ({ image }: Token) => image !== '>' && image !== '-->' && (image !== closer || open > 0);
    this.MANY({
      GATE: () => goesOn(this.LA(1)),
      DEF: () => {
        const { image } = this.CONSUME(this.t.any);
        open += Number(image === '(') - Number(image === ')');
      },
    });
  });

  /** The pattern between two tokens. */
  protected pattern(open: Token, close: Token): StackPattern {
    const span = { start: spanOf(open).end, end: close.startOffset };
    const { name, text } = this.source;
    const written = text.slice(span.start, span.end);
    // Patterns have no comments of their own.
    const bare = written.replace(/("[^"\r\n]*")|[#%][^\r\n]*/g, (found, quoted) => quoted ?? ' '.repeat(found.length));
    const source =
      bare === written
        ? this.source
        : new SourceText(name, text.slice(0, span.start) + bare + text.slice(span.end), this.source.lineOf(0));
    return parseStackPattern(source, span, this.diagnostics) ?? EMPTY_WORD;
  }

  /** Where the last token ended. */
  protected end(): number {
    return spanOf(this.LA(0)).end;
  }
}
