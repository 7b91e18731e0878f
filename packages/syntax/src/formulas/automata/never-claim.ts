import { EOF } from 'chevrotain';
import type { Diagnostics } from '../../diagnostics.js';
import type { GrammarOptions } from '../../parsing/grammar-parser.js';
import { describeToken, type Explanation, type Mistake } from '../../parsing/mistakes.js';
import { spanOf, type Token, tokenType } from '../../parsing/tokens.js';
import type { SourceText } from '../../text/source-text.js';
import { FormulaGrammar } from '../grammar.js';
import { isSameFormula } from '../readings.js';
import { endOf, firstMatch, type Lexeme, Stray, scan, type TokenTable } from '../scanner.js';
import { Close, Constant, FORMULA_TOKENS, Infix, Name, Open, Prefix, recogniseOperand } from '../tokens.js';
import type { ClaimMove, ClaimStatement, ClaimTree, Spanned } from './tree.js';

const Never = tokenType('Never', "'never'");
const If = tokenType('If', "'if'");
const Fi = tokenType('Fi', "'fi'");
const Do = tokenType('Do', "'do'");
const Od = tokenType('Od', "'od'");
const Goto = tokenType('Goto', "'goto'");
const Break = tokenType('Break', "'break'");
const Atomic = tokenType('Atomic', "'atomic'");
const Assert = tokenType('Assert', "'assert'");
const Label = tokenType('Label', 'a label');
const Option = tokenType('Option', "'::'");
const Separator = tokenType('Separator', "'->'");
const OpenBrace = tokenType('OpenBrace', "'{'");
const CloseBrace = tokenType('CloseBrace', "'}'");

const COMMENT = /\/\*.*?\*\/|\/\/[^\r\n]*/sy;
/** Where a guard must begin, these are `procedure:label` and `{condition}` instead. */
const OUTSIDE_GUARDS: TokenTable = [
  [/\w+\s*:(?!:)/y, Label],
  [/\{/y, OpenBrace],
];
/** After `(` or an operator, these are names. */
const KEYWORDS: TokenTable = [
  [/never\b/y, Never],
  [/if\b/y, If],
  [/fi\b/y, Fi],
  [/do\b/y, Do],
  [/od\b/y, Od],
  [/goto\b/y, Goto],
  [/break\b/y, Break],
  [/atomic\s*\{/y, Atomic],
  [/assert\b/y, Assert],
  [/skip\b/y, Constant],
  [/else\b/y, Stray],
];
const SYMBOLS: TokenTable = [
  [/[01](?![\w$.:])/y, Constant],
  [/::/y, Option],
  [/->|;/y, Separator],
  [/!(?!=)/y, Prefix],
  [/&&|\|\|/y, Infix],
  [/\(/y, Open],
  [/\)/y, Close],
  [/}/y, CloseBrace],
];

function recognise(text: string, at: number, previous: Token | undefined): Lexeme | undefined {
  const end = endOf(COMMENT, text, at);
  if (end !== undefined) return { end };
  const after = previous?.tokenType;
  const isWithinGuard = after === Open || after === Prefix || after === Infix;
  const beginsGuard = isWithinGuard || after === Option || after === Atomic;
  return (
    (beginsGuard ? undefined : firstMatch(OUTSIDE_GUARDS, text, at)) ??
    (isWithinGuard ? undefined : firstMatch(KEYWORDS, text, at)) ??
    firstMatch(SYMBOLS, text, at) ??
    recogniseOperand(text, at)
  );
}

/** The part of Promela that Spin, LTL2BA and Spot write their never claims in. */
export class ClaimParser extends FormulaGrammar {
  constructor(options?: GrammarOptions) {
    const own = [...OUTSIDE_GUARDS, ...KEYWORDS, ...SYMBOLS].map(([, type]) => type);
    super([...new Set([...FORMULA_TOKENS, ...own])], options);
    this.performSelfAnalysis();
  }

  read(source: SourceText, diagnostics: Diagnostics): ClaimTree {
    const tokens = scan(source.text, recognise);
    return this.orFail(this.parse(source, tokens, diagnostics, () => this.claim()));
  }

  private readonly claim = this.RULE('claim', (): ClaimTree => {
    const statements: ClaimStatement[] = [];
    this.CONSUME(Never);
    this.OPTION(() => this.CONSUME(Name));
    this.CONSUME(OpenBrace);
    this.AT_LEAST_ONE({ ERR_MSG: 'a statement', DEF: () => statements.push(this.SUBRULE(this.statement)) });
    this.CONSUME(CloseBrace);
    this.SUBRULE(this.separators);
    this.CONSUME(EOF);
    return { kind: 'never', statements };
  });

  private readonly statement = this.RULE('statement', (): ClaimStatement => {
    const labels: Spanned<string>[] = [];
    this.MANY(() => {
      const label = this.CONSUME(Label);
      labels.push({ value: label.image.slice(0, -1).trimEnd(), span: spanOf(label) });
    });
    const moves = this.OR<ClaimMove[]>({
      ERR_MSG: "'if', 'do', 'skip' or a guard",
      DEF: [
        { ALT: () => this.choice(0, If, Fi, 'next') },
        { ALT: () => this.choice(1, Do, Od, 'same') },
        { ALT: () => [this.SUBRULE(this.move, { ARGS: ['next'] })] },
      ],
    });
    this.SUBRULE(this.separators);
    return { labels, moves };
  });

  /** `onward` is where an option without a jump leads. */
  private choice(index: number, opener: typeof If, closer: typeof Fi, onward: 'same' | 'next'): ClaimMove[] {
    const moves: ClaimMove[] = [];
    this.consume(index, opener);
    this.atLeastOne(index, () => {
      this.consume(index, Option);
      moves.push(this.subrule(index + 1, this.move, { ARGS: [onward] }));
    });
    this.consume(index, closer);
    return moves;
  }

  private readonly move = this.RULE('move', (onward: 'same' | 'next'): ClaimMove => {
    const move = this.OR<ClaimMove>({
      ERR_MSG: 'a guard',
      DEF: [
        { ALT: () => this.SUBRULE(this.failingAssertion) },
        {
          ALT: () => {
            const guard = this.SUBRULE(this.guard);
            this.SUBRULE(this.separators);
            return { guard, to: this.OPTION(() => this.SUBRULE(this.jump)) ?? onward };
          },
        },
      ],
    });
    this.SUBRULE2(this.separators);
    return move;
  });

  private readonly jump = this.RULE('jump', (): ClaimMove['to'] => {
    return this.OR<ClaimMove['to']>([
      {
        ALT: () => {
          this.CONSUME(Goto);
          const label = this.CONSUME(Name);
          return { value: label.image, span: spanOf(label) };
        },
      },
      {
        ALT: () => {
          this.CONSUME(Break);
          return 'next';
        },
      },
    ]);
  });

  /** `atomic { g -> assert(!g) }`: the property is violated as soon as g holds. */
  private readonly failingAssertion = this.RULE('failingAssertion', (): ClaimMove => {
    this.CONSUME(Atomic);
    const guard = this.SUBRULE(this.guard);
    this.CONSUME(Separator);
    this.CONSUME(Assert);
    const asserted = this.SUBRULE2(this.guard);
    this.SUBRULE(this.separators);
    this.CONSUME(CloseBrace);
    this.ACTION(() => {
      if (asserted.kind === 'unary' && isSameFormula(asserted.operand, guard, this.source)) return;
      const hint = "write 'atomic { (g) -> assert(!(g)) }'";
      this.diagnostics.fail('this assertion is not the negation of its guard', this.source.locate(asserted.span), hint);
    });
    return { guard, to: 'end' };
  });

  private readonly separators = this.RULE('separators', (): void => {
    this.MANY(() => this.CONSUME(Separator));
  });

  protected override explain(mistake: Mistake): Explanation {
    const { expected, found } = mistake;
    if (expected !== "'never'" || found.image === '/*') return super.explain(mistake);
    const message = `expected a never claim or an automaton in HOA, found ${describeToken(found)}`;
    return { message, span: spanOf(found), hint: "the file must begin with 'never {' or 'HOA: v1'" };
  }
}
