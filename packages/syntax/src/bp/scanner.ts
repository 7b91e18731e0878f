import { EOF, type TokenType } from 'chevrotain';
import type { Poll } from '../limits.js';
import type { TokenStream } from '../parsing/streaming-parser.js';
import type { Token } from '../parsing/tokens.js';
import {
  COLON,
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
import type { Phrase } from './tree.js';
import { type Spelling, type Tokens, vocabulary } from './vocabulary.js';

export interface ProgramToken extends Token {
  /** Set in the tokens that stand for a known phrase. */
  readonly phrase: Phrase | undefined;
}

/** What the previous token leads one to expect. */
type Place = 'statement' | 'operand' | 'other';

const TOKENS_PER_POLL = 1 << 14;
const LONGEST_KNOWN_PHRASE = 2000;

/**
 * Cuts a Boolean Program into tokens. It tells labels, callees and stack tests from names by their neighbours,
 * which keeps the grammar LL(1), and gives a phrase that it has been taught as a single token.
 */
export class Scanner implements TokenStream {
  private readonly tokens: Tokens;
  private readonly spellings: readonly (readonly Spelling[] | undefined)[];
  /** By token type. */
  private readonly placeAfter: Place[] = [];
  private readonly known = new Map<string, Phrase>();
  /** Where the next token starts. */
  private at: number;
  private isInBody = false;
  private nextSemicolon = -1;
  private count = 0;
  private place: Place;

  /** Reads a program, or from `start` on an expression. */
  constructor(
    private readonly text: string,
    private readonly poll: Poll,
    start?: number,
  ) {
    const { tokens: t, spellings } = vocabulary();
    this.tokens = t;
    this.spellings = spellings;
    this.at = endOfBlanks(text, start ?? 0);
    this.place = start === undefined ? 'other' : 'operand';
    const mark = (place: Place, ...types: TokenType[]) => {
      for (const type of types) this.placeAfter[type.tokenTypeIdx as number] = place;
    };
    mark('other', EOF, ...Object.values(t));
    mark('statement', t.Begin, t.Then, t.Else, t.Do, t.Fi, t.Od, t.Semicolon, t.Label);
    mark('statement', t.KnownStatement, t.KnownIf, t.KnownElsif, t.KnownWhile);
    mark('operand', t.If, t.Elsif, t.While, t.Check, t.Constrain, t.Return);
    mark('operand', t.Open, t.OpenBracket, t.Comma, t.Operator, t.Not, t.Question, t.Colon);
  }

  /** From now on the text of this phrase, which ends with `;`, `then` or `do`, is one token. */
  learn(phrase: Phrase): void {
    if (phrase.end - phrase.start > LONGEST_KNOWN_PHRASE) return;
    this.known.set(this.text.slice(phrase.start, phrase.end), phrase);
  }

  next(): ProgramToken {
    const { text, at } = this;
    if (++this.count % TOKENS_PER_POLL === 0) this.poll();
    if (at >= text.length) return this.take(EOF, '', at);
    const code = text.charCodeAt(at);
    if (startsWord(code)) return this.word(endOfWord(text, at + 1));
    if (isDigit(code)) return this.name(this.tokens.Numeral, endOfNumber(text, at));
    if (code !== OPEN_BRACE) return this.punctuation(code);
    const end = endOfBraces(text, at);
    return end === UNCLOSED ? this.take(this.tokens.Invalid, '{', at + 1) : this.name(this.tokens.Name, end);
  }

  private punctuation(code: number): ProgramToken {
    const { text, at } = this;
    const spellings = this.spellings[code] ?? [];
    for (let index = 0; index < spellings.length; index++) {
      const { text: image, type } = spellings[index];
      if (image.length === 1 || text.startsWith(image, at)) return this.take(type, image, at + image.length);
    }
    if (text.startsWith('/*', at)) return this.take(this.tokens.Invalid, '/*', text.length);
    const stray = String.fromCodePoint(text.codePointAt(at) as number);
    return this.take(this.tokens.Invalid, stray, at + stray.length);
  }

  private word(end: number): ProgramToken {
    const t = this.tokens;
    const keyword = this.keywordUpTo(end);
    if (!keyword) return this.name(t.Name, end);
    const { text, type } = keyword;
    // These two are keywords only before a name, so that they remain usable as names.
    if ((type === t.Dead || type === t.Dfs) && !this.isKeywordBeforeName(type, end)) return this.name(t.Name, end);
    if (type === t.Begin || type === t.End) this.isInBody = type === t.Begin;
    return this.knownPhrase(type) ?? this.take(type, text, end);
  }

  private keywordUpTo(end: number): Spelling | undefined {
    const { text, at } = this;
    const spellings = this.spellings[text.charCodeAt(at)] as readonly Spelling[];
    for (let index = 0; index < spellings.length; index++) {
      const spelling = spellings[index];
      if (spelling.text.length === end - at && text.startsWith(spelling.text, at)) return spelling;
    }
    return undefined;
  }

  private isKeywordBeforeName(type: TokenType, end: number): boolean {
    const following = this.text.charCodeAt(endOfBlanks(this.text, end));
    if (!startsWord(following) && following !== OPEN_BRACE) return false;
    return type === this.tokens.Dead ? this.place === 'statement' : !this.isInBody && this.place !== 'operand';
  }

  private name(type: TokenType, end: number): ProgramToken {
    const { text, at, tokens: t } = this;
    const after = endOfBlanks(text, end);
    const following = text.charCodeAt(after);
    if (this.place === 'statement' && following === COLON && text.charCodeAt(after + 1) !== EQUALS)
      return this.take(t.Label, text.slice(at, end), after + 1);
    const known = this.knownPhrase(type);
    if (known) return known;
    const image = text.slice(at, end);
    if (following !== OPEN || type !== t.Name) return this.take(type, image, after);
    if (image !== 'stack' || this.place !== 'operand') return this.take(t.Callee, image, after);
    const close = endOfParentheses(text, after);
    if (close === UNCLOSED) return this.take(t.Invalid, 'stack(', text.length);
    return this.take(t.StackTest, text.slice(at, close), close);
  }

  /** The phrase that starts here with a token of this type, if its text is known. */
  private knownPhrase(first: TokenType): ProgramToken | undefined {
    const { text, at, tokens: t } = this;
    if (this.place !== 'statement' || !this.isInBody || this.known.size === 0) return undefined;
    if (first === t.If) return this.knownHead(t.KnownIf, 'then');
    if (first === t.Elsif) return this.knownHead(t.KnownElsif, 'then');
    if (first === t.While) return this.knownHead(t.KnownWhile, 'do');
    if (first === t.Fi || first === t.Od || first === t.Else) return undefined;
    if (this.nextSemicolon < at) {
      const found = text.indexOf(';', at);
      this.nextSemicolon = found < 0 ? text.length : found;
    }
    return this.knownUpTo(t.KnownStatement, this.nextSemicolon + 1);
  }

  private knownHead(type: TokenType, closer: string): ProgramToken | undefined {
    const found = this.text.indexOf(closer, this.at);
    const end = found + closer.length;
    return found >= 0 && endOfWord(this.text, end) === end ? this.knownUpTo(type, end) : undefined;
  }

  private knownUpTo(type: TokenType, end: number): ProgramToken | undefined {
    if (end - this.at > LONGEST_KNOWN_PHRASE) return undefined;
    const image = this.text.slice(this.at, end);
    const phrase = this.known.get(image);
    return phrase && this.take(type, image, end, phrase);
  }

  private take(tokenType: TokenType, image: string, end: number, phrase?: Phrase): ProgramToken {
    const startOffset = this.at;
    const tokenTypeIdx = tokenType.tokenTypeIdx as number;
    this.at = endOfBlanks(this.text, end);
    this.place = this.placeAfter[tokenTypeIdx];
    return { image, startOffset, tokenType, tokenTypeIdx, phrase };
  }
}
