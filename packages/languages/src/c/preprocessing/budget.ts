import { LIMITS, type LimitError, limitExceeded, tick } from '@moped/system';
import type { Messages } from './messages.js';
import type { Place } from './tokens.js';

/** Text that is produced by `##` or by reading a file again counts as one token for so many characters. */
const CHARACTERS_PER_TOKEN = 8;
/** Opening a file takes about as long as producing so many tokens. */
const TOKENS_PER_INCLUSION = 50;

/** Counts what macros and repeated inclusion produce, which can be exponential in the size of the input. */
export class Budget {
  private limit: number = LIMITS.expandedTokens;
  private spent = 0;
  private readonly texts = new Set<string>();

  constructor(private readonly messages: Messages) {}

  spend(tokens: number, at: Place): void {
    tick(tokens);
    this.spent += tokens;
    if (this.spent <= this.limit) return;
    const message = `macros and repeated inclusions produce more than ${this.limit} tokens`;
    const hint = 'look for macros or files that each use the next one several times';
    throw limitExceeded(message, this.messages.locate(at), hint);
  }

  spendOnText(length: number, at: Place): void {
    this.spend(Math.ceil(length / CHARACTERS_PER_TOKEN), at);
  }

  /** A new text raises the limit. Returns true if it was read before, under any name: its tokens count then. */
  open(text: string, at: Place): boolean {
    if (this.texts.has(text)) {
      this.spend(TOKENS_PER_INCLUSION, at);
      this.spendOnText(text.length, at);
      return true;
    }
    this.texts.add(text);
    this.limit += LIMITS.expandedTokensPerCharacter * text.length;
    return false;
  }
}

export function nestedTooDeeply(messages: Messages, at: Place): LimitError {
  return limitExceeded(`this is nested more than ${LIMITS.nesting} levels deep`, messages.locate(at));
}
