import { type Diagnostics, LIMITS, type LimitError, limitExceeded, type SourceText } from '@moped/system';
import { EmbeddedActionsParser, type IRecognitionException, type TokenType } from 'chevrotain';
import { ONE_TOKEN_LOOKAHEAD } from './lookahead.js';
import { EXPECTATIONS, type Explanation, explainMistake, type Mistake } from './mistakes.js';
import { spanOf, type Token } from './tokens.js';

export interface GrammarOptions {
  /** 1 unless given. */
  readonly maxLookahead?: number;
  /** Has Chevrotain check the grammar for ambiguities. That is slow, so only tests ask for it. */
  readonly validate?: boolean;
}

/**
 * The base of our grammars. A subclass defines its rules, calls `performSelfAnalysis`, and is built once, on first
 * use. Its public methods call `parse`.
 */
export abstract class GrammarParser extends EmbeddedActionsParser {
  protected source!: SourceText;
  protected diagnostics!: Diagnostics;
  /** How many constructs are open. A rule that recovers from an error puts it back. */
  protected depth = 0;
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
    this.depth = 0;
    this.input = tokens;
    try {
      const result = rule();
      const [error] = this.errors;
      if (!error) return result;
      this.report(error);
      return undefined;
    } catch (error) {
      // A caller that is deep in the stack already may run out of it below the limit.
      throw error instanceof RangeError && error.message.includes('stack') ? this.tooDeep() : error;
    } finally {
      this.input = [];
    }
  }

  /** Call after the token that opens a recursive construct, and `leave` at its end. Neither needs an `ACTION`. */
  protected enter(): void {
    if (++this.depth > LIMITS.nesting) throw this.tooDeep();
  }

  protected leave(): void {
    this.depth--;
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
