import { tick } from '@moped/system';
import { EOF, type TokenType } from 'chevrotain';
import type { TokenStream } from '../../parsing/streaming-parser.js';
import type { Token } from '../../parsing/tokens.js';
import {
  COLON,
  continuesWord,
  EQUALS,
  endOfBlanks,
  endOfBraces,
  endOfNumber,
  endOfParentheses,
  endOfWord,
  isDigit,
  OPEN,
  OPEN_BRACE,
  startsWord,
  UNCLOSED,
} from './characters.js';
import { hasEmptyParentheses, proceduresWithoutParameters } from './keyword-names.js';
import { type Spelling, type Tokens, type Vocabulary, vocabulary } from './vocabulary.js';

/** What the previous token leads one to expect. */
type Expectation = 'statement' | 'operand' | 'other';

const SOFT_KEYWORDS = new Set(['define', 'int', 'A', 'E']);

/**
 * Cuts a Boolean Program into tokens. It tells labels, callees and stack tests from names by their neighbours,
 * which keeps the grammar LL(1).
 */
export class Scanner implements TokenStream {
  private readonly tokens: Tokens;
  private readonly spellings: Vocabulary['spellings'];
  /** By token type. */
  private readonly expectsAfter: Expectation[] = [];

  /** Where the next token starts. */
  private at: number;
  private isInBody = false;
  private procedures: ReadonlySet<string> | undefined;

  private expects: Expectation;
  private previous: TokenType = EOF;
  /** Between the angle brackets of `bool<n>`. */
  private isInAngles = false;
  private isAfterOperand = false;
  /** For each quantifier whose bounds are being read, how many parentheses are open in them. */
  private readonly bounds: number[] = [];
  private readonly operandEnds: ReadonlySet<TokenType>;

  /** Reads a program, or from `start` on an expression. */
  constructor(
    private readonly text: string,
    start?: number,
  ) {
    const { tokens: t, spellings } = vocabulary();
    this.tokens = t;
    this.spellings = spellings;
    this.at = endOfBlanks(text, start ?? 0);
    this.expects = start === undefined ? 'other' : 'operand';
    const mark = (expects: Expectation, ...types: TokenType[]) => {
      for (const type of types) this.expectsAfter[type.tokenTypeIdx as number] = expects;
    };
    mark('other', EOF, ...Object.values(t));
    mark('statement', t.Begin, t.Then, t.Else, t.Do, t.Fi, t.Od, t.Semicolon, t.Label);
    mark('operand', t.If, t.Elsif, t.While, t.Check, t.Constrain, t.Return);
    mark('operand', t.Open, t.OpenBracket, t.Comma, t.Operator, t.Not, t.Question, t.Colon, t.Minus);
    this.operandEnds = new Set([t.Name, t.Numeral, t.Constant, t.Close, t.CloseBracket, t.Star, t.StackTest]);
  }

  /** Goes on from the last token of a definition. */
  skipTo(offset: number): void {
    this.at = offset;
    this.isInBody = false;
  }

  next(): Token {
    tick();
    if (this.at >= this.text.length) return this.take(EOF, '', this.at);
    const code = this.text.charCodeAt(this.at);
    const spelling = code < this.spellings.length ? this.spellingAt(code) : undefined;
    return spelling ? this.fixed(spelling) : this.other(code);
  }

  /** The keyword or punctuation that starts here. */
  private spellingAt(code: number, at = this.at): Spelling | undefined {
    const { text } = this;
    const spellings = this.spellings[code];
    for (let index = 0; index < spellings.length; index++) {
      const spelling = spellings[index];
      const { length } = spelling.text;
      if (at + length > text.length || (spelling.isWord && continuesWord(text, at + length))) continue;
      if (length === 1 || text.startsWith(spelling.text, at)) return spelling;
    }
    return undefined;
  }

  private fixed({ text, type, isWord }: Spelling): Token {
    const t = this.tokens;
    const end = this.at + text.length;
    if (isWord && hasEmptyParentheses(this.text, end) && this.isProcedure(text)) return this.take(t.Callee, text, end);
    if (type === t.Begin || type === t.End) this.isInBody = type === t.Begin;
    else if ((type === t.Dead || type === t.Dfs) && !this.isKeywordHere(type, end)) return this.name(t.Name, end);
    else if (text === '/' && this.text.startsWith('/*', this.at)) return this.take(t.Invalid, '/*', this.text.length);
    return this.take(this.roleOf(text, type), text, end);
  }

  private isProcedure(keyword: string): boolean {
    this.procedures ??= proceduresWithoutParameters(this.text);
    return this.procedures.has(keyword);
  }

  /** `*`, `-`, `<` and `>` are operators between two operands, and something else elsewhere. */
  private roleOf(text: string, type: TokenType): TokenType {
    const t = this.tokens;
    if (type === t.Star) return this.isAfterOperand ? t.Operator : type;
    if (text === '-') return this.isAfterOperand ? type : t.Minus;
    if (type !== t.Less && type !== t.Greater) return type;
    const isBracket = type === t.Less ? this.previous === t.Bool : this.isInAngles;
    this.isInAngles = isBracket && type === t.Less;
    return isBracket ? type : t.Operator;
  }

  /** The token type of a word that is a keyword only before a name, where a name of its own could not stand. */
  private keywordBeforeName(image: string, after: number): TokenType | undefined {
    const { text, tokens: t } = this;
    const isOutside = !this.isInBody && this.expects !== 'operand';
    if (image === 'define') return isOutside && this.endOfName(after) ? t.Define : undefined;
    if (image !== 'int') {
      const end = this.endOfName(after);
      return end && text.charCodeAt(endOfBlanks(text, end)) === OPEN ? t.Quantifier : undefined;
    }
    if (this.endOfName(after)) return t.Int;
    const close = !this.isInBody && text.charCodeAt(after) === OPEN ? endOfParentheses(text, after) : UNCLOSED;
    if (close === UNCLOSED) return undefined;
    const next = endOfBlanks(text, close);
    return text[next] === ',' || this.endOfName(next) ? t.IntResult : undefined;
  }

  /** 0 unless a name starts here. */
  private endOfName(start: number): number {
    const { text, tokens: t } = this;
    const code = text.charCodeAt(start);
    if (code === OPEN_BRACE) return Math.max(0, endOfBraces(text, start));
    const keyword = startsWord(code) && this.spellingAt(code, start)?.type;
    return keyword === undefined || keyword === t.Dead || keyword === t.Dfs ? endOfWord(text, start) : 0;
  }

  /** `dead` and `dfs` are keywords only before a name, so that they remain usable as names. */
  private isKeywordHere(type: TokenType, end: number): boolean {
    const following = this.text.charCodeAt(endOfBlanks(this.text, end));
    if (!startsWord(following) && following !== OPEN_BRACE) return false;
    return type === this.tokens.Dead ? this.expects === 'statement' : !this.isInBody && this.expects !== 'operand';
  }

  private other(code: number): Token {
    const { text, at, tokens: t } = this;
    if (startsWord(code)) return this.name(t.Name, endOfWord(text, at + 1));
    if (isDigit(code)) return this.name(t.Numeral, endOfNumber(text, at));
    const end = code === OPEN_BRACE ? endOfBraces(text, at) : UNCLOSED;
    if (end !== UNCLOSED) return this.name(t.Name, end);
    const stray = String.fromCodePoint(text.codePointAt(at) as number);
    return this.take(t.Invalid, stray, at + stray.length);
  }

  private name(type: TokenType, end: number): Token {
    const { text, at, tokens: t } = this;
    const image = text.slice(at, end);
    const after = endOfBlanks(text, end);
    const following = text.charCodeAt(after);
    if (following === COLON && this.expects === 'statement' && text.charCodeAt(after + 1) !== EQUALS)
      return this.take(t.Label, image, after + 1);
    const keyword = SOFT_KEYWORDS.has(image) && this.keywordBeforeName(image, after);
    if (keyword) return this.take(keyword, image, after);
    if (following !== OPEN || type !== t.Name) return this.take(type, image, after);
    if (this.expects !== 'operand' || image !== 'stack') return this.take(t.Callee, image, after);
    const close = endOfParentheses(text, after);
    if (close === UNCLOSED) return this.take(t.Invalid, 'stack(', text.length);
    return this.take(t.StackTest, text.slice(at, close), close);
  }

  private take(tokenType: TokenType, image: string, end: number): Token {
    const startOffset = this.at;
    const tokenTypeIdx = tokenType.tokenTypeIdx as number;
    this.at = endOfBlanks(this.text, end);
    const isHeadEnd = this.endsHead(tokenType);
    this.previous = tokenType;
    this.isAfterOperand = !isHeadEnd && this.operandEnds.has(tokenType);
    this.expects = isHeadEnd ? 'operand' : this.expectsAfter[tokenTypeIdx];
    return { image, startOffset, tokenType, tokenTypeIdx };
  }

  /** Is this the last token of `define N` or of `A i (m, n)`? An operand follows those directly. */
  private endsHead(type: TokenType): boolean {
    const { bounds, tokens: t } = this;
    if (type === t.Quantifier) bounds.push(0);
    else if (bounds.length > 0 && type === t.Open) bounds[bounds.length - 1]++;
    else if (bounds.length > 0 && type === t.Close && --bounds[bounds.length - 1] <= 0) return bounds.pop() === 0;
    return this.previous === t.Define;
  }
}
