import { type Diagnostics, LIMITS, type LimitError, limitExceeded, type SourceText } from '@moped/system';
import { EmbeddedActionsParser, type IRecognitionException, type TokenType } from 'chevrotain';
import { DeepReading, LEVELS_AT_ONCE, type Rewindable } from './deep-reading.js';
import { ONE_TOKEN_LOOKAHEAD } from './lookahead.js';
import { EXPECTATIONS, type Explanation, explainMistake, type Mistake } from './mistakes.js';
import { spanOf, type Token } from './tokens.js';

export interface GrammarOptions {
  /** 1 unless given. */
  readonly maxLookahead?: number;
  /** Has Chevrotain check the grammar for ambiguities. That is slow, so only tests ask for it. */
  readonly validate?: boolean;
}

export interface RememberedTokens {
  position(): number;
  goTo(position: number): void;
  forget?(): void;
}

/**
 * The base of our grammars. A subclass defines its rules, calls `performSelfAnalysis`, and is built once, on first
 * use. Its public methods call `parse`.
 */
export abstract class GrammarParser extends EmbeddedActionsParser {
  protected source!: SourceText;
  protected diagnostics!: Diagnostics;
  /** How many constructs are open. */
  private depth = 0;
  private deep: DeepReading | undefined;
  private optimiseLayout: (() => unknown) | undefined;

  constructor(vocabulary: TokenType[], { maxLookahead = 1, validate = false }: GrammarOptions = {}) {
    super(vocabulary, {
      maxLookahead,
      skipValidations: !validate,
      errorMessageProvider: EXPECTATIONS,
      ...(maxLookahead === 1 && !validate && { lookaheadStrategy: ONE_TOKEN_LOOKAHEAD }),
    });
  }

  /**
   * Chevrotain has V8 optimise the parser's layout before it adds and deletes some ninety recording methods, so that
   * each of those changes is slow. Here that step waits until the analysis is over.
   */
  protected TRACE_INIT<T>(phase: string, run: () => T): T | undefined {
    if (phase === 'toFastProps') {
      this.optimiseLayout = run;
      return undefined;
    }
    const result = run();
    if (phase === 'performSelfAnalysis') this.optimiseLayout?.();
    return result;
  }

  /** Runs a rule over tokens that end with `endOfInput`. After a syntax error, reports it and gives undefined. */
  protected parse<T>(source: SourceText, tokens: Token[], diagnostics: Diagnostics, rule: () => T): T | undefined {
    this.source = source;
    this.diagnostics = diagnostics;
    this.input = tokens;
    try {
      const result = rule();
      const [error] = this.errors;
      if (!error) return result;
      this.report(error);
      return undefined;
    } finally {
      this.input = [];
    }
  }

  /** Reads what a recursive construct encloses, after the token that opens it. `read` may be begun more than once. */
  protected nested<T>(read: () => T): T {
    if (this.RECORDING_PHASE) return read();
    const depth = ++this.depth;
    try {
      if (depth > LIMITS.nesting) throw this.tooDeep();
      if (this.deep) return this.deep.inner(depth, read);
      return depth > LEVELS_AT_ONCE ? this.readDeeply(depth, read) : read();
    } finally {
      this.depth = depth - 1;
    }
  }

  private readDeeply<T>(depth: number, read: () => T): T {
    const { diagnostics } = this;
    const tokens = this.rememberTokens();
    const resume: Rewindable['resume'] = (position, open, found) => {
      tokens.goTo(position);
      this.depth = open;
      this.diagnostics = found;
    };
    this.deep = new DeepReading({ position: tokens.position, resume }, diagnostics);
    try {
      return this.deep.outermost(depth, read);
    } finally {
      this.deep = undefined;
      this.diagnostics = diagnostics;
      tokens.forget?.();
    }
  }

  /** From here on, the parser can be put back to any token that it has come to. */
  protected rememberTokens(): RememberedTokens {
    const state = this as unknown as { exportLexerState(): number; importLexerState(position: number): void };
    return { position: () => state.exportLexerState(), goTo: (position) => state.importLexerState(position) };
  }

  /** Override to know better about the mistakes that are common in one language. */
  protected explain(mistake: Mistake): Explanation {
    return explainMistake(mistake, this.source);
  }

  protected report(error: IRecognitionException): void {
    const { previousToken } = error as { previousToken?: Token };
    const { message, span, hint } = this.explain({
      expected: error.message,
      found: error.token,
      previous: previousToken?.image ? previousToken : undefined,
      rule: error.context.ruleStack.at(-1) ?? '',
    });
    this.diagnostics.error(message, this.source.locate(span), hint);
  }

  protected tooDeep(): LimitError {
    const last = this.LA(0);
    return limitExceeded(
      `this is nested more than ${LIMITS.nesting} levels deep`,
      last.image ? this.source.locate(spanOf(last)) : undefined,
      'split it into smaller parts',
    );
  }
}
