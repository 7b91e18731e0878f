import type { Diagnostics, SourceText } from '@moped/system';
import { EOF } from 'chevrotain';
import { FormulaGrammar } from '../../formulas/grammar.js';
import { Close, Constant, FORMULA_TOKENS, Infix, Name, Open, Prefix, recogniseOperand } from '../../formulas/tokens.js';
import type { GrammarOptions } from '../../parsing/grammar-parser.js';
import { describeToken, type Explanation, type Mistake } from '../../parsing/mistakes.js';
import { endOf, firstMatch, type Lexeme, Stray, scan, type TokenTable } from '../../parsing/scanner.js';
import { spanOf, type Token, tokenType } from '../../parsing/tokens.js';
import type { ClaimAction, ClaimStatement, ClaimTree, Spanned } from '../tree.js';

const Never = tokenType('Never', "'never'");
const If = tokenType('If', "'if'");
const Fi = tokenType('Fi', "'fi'");
const Do = tokenType('Do', "'do'");
const Od = tokenType('Od', "'od'");
const Goto = tokenType('Goto', "'goto'");
const Break = tokenType('Break', "'break'");
const Else = tokenType('Else', "'else'");
const Print = tokenType('Print', "'printf'");
const Atomic = tokenType('Atomic', "'atomic'");
const Assert = tokenType('Assert', "'assert'");
const Label = tokenType('Label', 'a label');
const Option = tokenType('Option', "'::'");
const Separator = tokenType('Separator', "'->'");
const OpenBrace = tokenType('OpenBrace', "'{'");
const CloseBrace = tokenType('CloseBrace', "'}'");

const COMMENT = /\/\*.*?\*\/|\/\/[^\r\n]*/sy;
const LABEL: TokenTable = [[/\w+\s*:(?!:)/y, Label]];
/** After `(` or an operator, these are names. */
const KEYWORDS: TokenTable = [
  [/never\b/y, Never],
  [/if\b/y, If],
  [/fi\b/y, Fi],
  [/do\b/y, Do],
  [/od\b/y, Od],
  [/goto\b/y, Goto],
  [/break\b/y, Break],
  [/(atomic|d_step)\s*\{/y, Atomic],
  [/assert\b/y, Assert],
  [/skip\b/y, Constant],
  [/else\b/y, Else],
  [/printf\s*\(\s*"(\\.|[^"\\])*"([^()]|\([^()]*\))*\)/y, Print],
  // Other braces hold a condition on variables.
  [/\{(?=[^}]*?(;|::|\b(goto|break|skip|assert)\b))/y, OpenBrace],
  [/unless\b/y, Stray],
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

const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^([=!<>]?=|[<>])$/, 'a condition on variables goes in braces, as in {x < 3}'],
  [/^#$/, "macros are not read; write the model's own propositions in the guards"],
  [/^unless$/, "'unless' is not supported; add the escape as an option"],
];

function recognise(text: string, at: number, previous: Token | undefined): Lexeme | undefined {
  const end = endOf(COMMENT, text, at);
  if (end !== undefined) return { end };
  const after = previous?.tokenType;
  const isWithinGuard = after === Open || after === Prefix || after === Infix;
  if (text[at] === '{' && (after === Never || after === Name)) return { type: OpenBrace, end: at + 1 };
  // Promela has no label at the start of an option, so there `f:L` is a proposition.
  const mayBeLabel = !isWithinGuard && after !== Option && after !== Atomic;
  return (
    (mayBeLabel ? firstMatch(LABEL, text, at) : undefined) ??
    (isWithinGuard ? undefined : firstMatch(KEYWORDS, text, at)) ??
    firstMatch(SYMBOLS, text, at) ??
    recogniseOperand(text, at)
  );
}

function skipAt(token: Token): ClaimAction {
  return { kind: 'guard', condition: { kind: 'constant', value: true, span: spanOf(token) } };
}

/** Promela's control flow, over the propositions of a formula. */
export class ClaimParser extends FormulaGrammar {
  constructor(options?: GrammarOptions) {
    const own = [...LABEL, ...KEYWORDS, ...SYMBOLS].map(([, type]) => type);
    super([...new Set([...FORMULA_TOKENS, ...own])], options);
    this.performSelfAnalysis();
  }

  read(source: SourceText, diagnostics: Diagnostics): ClaimTree {
    const tokens = scan(source.text, recognise);
    return this.orFail(this.parse(source, tokens, diagnostics, () => this.claim()));
  }

  private readonly claim = this.RULE('claim', (): ClaimTree => {
    this.CONSUME(Never);
    this.OPTION(() => this.CONSUME(Name));
    this.CONSUME(OpenBrace);
    const statements = this.SUBRULE(this.sequence);
    this.CONSUME(CloseBrace);
    this.SUBRULE(this.separators);
    this.CONSUME(EOF);
    return { kind: 'never', statements };
  });

  private readonly sequence = this.RULE('sequence', (): ClaimStatement[] => {
    const statements: ClaimStatement[] = [];
    this.AT_LEAST_ONE({
      ERR_MSG: 'a statement',
      DEF: () => {
        statements.push(this.SUBRULE(this.statement));
        this.SUBRULE(this.separators);
      },
    });
    return statements;
  });

  private readonly statement = this.RULE('statement', (): ClaimStatement => {
    const labels: Spanned<string>[] = [];
    let first = this.LA(1);
    const taken = this.OR<ClaimAction | undefined>([
      { ALT: () => this.SUBRULE(this.action) },
      {
        ALT: () => {
          this.AT_LEAST_ONE(() => {
            const label = this.CONSUME(Label);
            labels.push({ value: label.image.slice(0, -1).trimEnd(), span: spanOf(label) });
          });
          first = this.LA(1);
          return this.OPTION(() => this.SUBRULE2(this.action));
        },
      },
    ]);
    return this.ACTION(() => ({ ...(taken ?? skipAt(first)), labels, span: spanOf(first) }));
  });

  private readonly action = this.RULE('action', (): ClaimAction => {
    return this.OR<ClaimAction>([
      { ALT: () => ({ kind: 'guard', condition: this.SUBRULE(this.guard) }) },
      { ALT: () => ({ kind: 'if', options: this.options(1, If, Fi) }) },
      { ALT: () => ({ kind: 'do', options: this.options(2, Do, Od) }) },
      { ALT: () => ({ kind: 'block', body: this.body(3, OpenBrace) }) },
      { ALT: () => ({ kind: 'atomic', body: this.body(4, Atomic) }) },
      { ALT: () => skipAt(this.CONSUME(Print)) },
      { ALT: () => this.CONSUME(Else) && { kind: 'else' } },
      { ALT: () => this.CONSUME(Break) && { kind: 'break' } },
      { ALT: () => this.CONSUME(Assert) && { kind: 'assert', condition: this.SUBRULE2(this.guard) } },
      {
        ALT: () => {
          this.CONSUME(Goto);
          const label = this.CONSUME(Name);
          return { kind: 'goto', label: { value: label.image, span: spanOf(label) } };
        },
      },
    ]);
  });

  /** Here and below, `index` tells Chevrotain the uses in one rule apart. */
  private options(index: number, opener: typeof If, closer: typeof Fi): ClaimStatement[][] {
    const options: ClaimStatement[][] = [];
    this.consume(index, opener);
    this.atLeastOne(index, () => {
      this.consume(index, Option);
      options.push(this.nested(() => this.subrule(index, this.sequence)));
    });
    this.consume(index, closer);
    return options;
  }

  private body(index: number, opener: typeof OpenBrace): ClaimStatement[] {
    this.consume(index, opener);
    const body = this.nested(() => this.subrule(index, this.sequence));
    this.consume(index, CloseBrace);
    return body;
  }

  private readonly separators = this.RULE('separators', (): void => {
    this.MANY(() => this.CONSUME(Separator));
  });

  protected override explain(mistake: Mistake): Explanation {
    const { expected, found } = mistake;
    const hint = HINTS.find(([image]) => image.test(found.image))?.[1];
    if (hint) return { ...super.explain(mistake), hint };
    if (expected !== "'never'" || found.image === '/*') return super.explain(mistake);
    const message = `expected a never claim or an automaton in HOA, found ${describeToken(found)}`;
    return { message, span: spanOf(found), hint: "the file must begin with 'never {' or 'HOA: v1'" };
  }
}
