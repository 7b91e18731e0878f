import { LIMITS, type LimitError, limitExceeded } from '@moped/system';
import { EOF, type IRecognitionException, type TokenType } from 'chevrotain';
import type { GrammarOptions } from '../../parsing/grammar-parser.js';
import { describeToken } from '../../parsing/mistakes.js';
import { StreamingParser } from '../../parsing/streaming-parser.js';
import type { CToken, Place } from '../preprocessing/tokens.js';
import { includeHint } from '../standard-names.js';
import type { CTokenStream, GrammarToken } from './stream.js';
import { between } from './tree.js';
import { BEGINS_TYPE, TOKENS } from './vocabulary.js';

/** A name declared in a block, before those of the enclosing blocks. Only types, and names that hide one, are listed. */
interface Declared {
  readonly name: string;
  readonly isType: boolean;
  readonly outer: Declared | undefined;
}

/** Stands for every token while Chevrotain records the grammar. */
const RECORDED: CToken = { kind: 'other', text: '', start: 0, end: 0 };

export const unknownType = (name: string) =>
  [`unknown type '${name}'`, includeHint(name) ?? 'is an #include, a typedef or a macro missing?'] as const;

export type Complaint = (at: Place, message: string, hint?: string) => void;

/** The lowest layer of the grammar. C cannot be parsed without knowing which names are types, so it keeps track of them. */
export abstract class ScopedParser extends StreamingParser<CTokenStream> {
  declare protected previous: GrammarToken;
  declare protected upcoming: GrammarToken;
  protected complain!: Complaint;
  /** Those of the file's scope. */
  protected typedefs = new Set<string>();
  private declared: Declared | undefined;
  private isInBlock = false;
  private consumed = 0;

  constructor(options?: GrammarOptions) {
    super(Object.values(TOKENS), options);
  }

  /** The token that was consumed last. */
  protected get last(): CToken {
    return this.previous.written;
  }

  /** From there to the token that was consumed last. */
  protected since(first: Place): Place {
    return this.RECORDING_PHASE ? first : between(first, this.last);
  }

  /** Consumes a token. The index tells the uses of one type within a rule apart, as Chevrotain demands. */
  protected take(index: number, type: TokenType): CToken {
    return (this.consume(index, type) as GrammarToken).written ?? RECORDED;
  }

  /** Consumes a token if it comes next. */
  protected takeIf(index: number, type: TokenType): CToken | undefined {
    return this.option(index, () => this.take(index, type));
  }

  /** The type of the token after the next. */
  protected get following(): TokenType | undefined {
    return this.upcoming.following?.tokenType;
  }

  protected declareName(name: CToken | undefined, isType: boolean): void {
    if (this.RECORDING_PHASE || !name || isType === this.isTypeName(name.text)) return;
    if (this.isInBlock) this.declared = { name: name.text, isType, outer: this.declared };
    else if (isType) this.typedefs.add(name.text);
    this.classify();
  }

  /**
   * Reads what a recursive construct encloses. The names that it declares end with it. `read` may be begun again outside
   * its rule, where Chevrotain would take wrong decisions, so it must do no more than call another rule.
   */
  protected scoped<T>(read: () => T): T {
    if (this.RECORDING_PHASE) return read();
    const { declared, isInBlock } = this;
    const result = this.nested(() => {
      this.enter(declared, true);
      return read();
    });
    this.enter(declared, isInBlock);
    return result;
  }

  protected enter(declared: Declared | undefined, isInBlock: boolean): void {
    this.declared = declared;
    this.isInBlock = isInBlock;
    this.classify();
  }

  protected override consumeToken(): void {
    super.consumeToken();
    this.consumed++;
    this.classify();
  }

  /** Chevrotain ends a loop that makes no progress. The tokens of one macro all have the same offset. */
  protected override getLexerPosition(): number {
    return this.consumed;
  }

  protected override report({ message: expected, context }: IRecognitionException): void {
    const { previous, upcoming } = this.mistake;
    const found = upcoming.written;
    const isOneToken = /^'\S+'$/.test(expected);
    const isLineEnd = previous.written && this.source.lineOf(previous.startOffset) !== this.source.lineOf(found.start);
    const message = `expected ${expected}, found ${describeToken(upcoming)}`;
    if (
      previous.tokenType === TOKENS.Name &&
      !isLineEnd &&
      [TOKENS.Name, TOKENS.Star, TOKENS.Basic].includes(upcoming.tokenType) &&
      expected !== 'nothing more'
    )
      this.complain(previous.written, ...unknownType(previous.image));
    else if (upcoming.tokenType === TOKENS.Name && context.ruleStack.at(-1) === 'record')
      this.complain(found, ...unknownType(found.text));
    else if (previous.written && (upcoming.tokenType === EOF || (isOneToken && isLineEnd)))
      this.complain(previous.written, message, isOneToken ? `add ${expected} after this` : undefined);
    else this.complain(found, message);
  }

  protected override tooDeep(): LimitError {
    const message = `this is nested more than ${LIMITS.nesting} levels deep`;
    return limitExceeded(message, this.source.locate(this.last), 'split it into smaller parts');
  }

  private get mistake() {
    const [{ token, previousToken }] = this.errors as (IRecognitionException & { previousToken?: GrammarToken })[];
    return { previous: previousToken ?? this.previous, upcoming: token as GrammarToken };
  }

  private isTypeName(name: string): boolean {
    for (let each = this.declared; each; each = each.outer) if (each.name === name) return each.isType;
    return this.typedefs.has(name);
  }

  /** Gives the next token the type that it has in this scope. */
  private classify(): void {
    const { upcoming } = this;
    const { Name, TypedefName, OpenValue, OpenType } = TOKENS;
    const typeOf = ({ tokenType, image }: GrammarToken) =>
      tokenType === Name || tokenType === TypedefName ? (this.isTypeName(image) ? TypedefName : Name) : tokenType;
    if (upcoming.image !== '(') upcoming.tokenType = typeOf(upcoming);
    else upcoming.tokenType = BEGINS_TYPE.has(typeOf(upcoming.following as GrammarToken)) ? OpenType : OpenValue;
    upcoming.tokenTypeIdx = upcoming.tokenType.tokenTypeIdx as number;
  }
}
