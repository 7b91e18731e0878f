import { LIMITS, tick } from '@moped/system';
import { nestedTooDeeply } from './budget.js';
import type { Context } from './context.js';
import type { Macro } from './macros.js';
import { type Call, isPlacemarker, type Prescanned, Substitution } from './substitution.js';
import { type Invocation, PAINTED, placed, SPACED, type Token, tokenAt, withFlags, withSpace } from './tokens.js';

export interface TokenSource {
  next(): Token | undefined;
  isAtParenthesis(): boolean;
}

export function sourceOf(tokens: readonly Token[]): TokenSource {
  let at = 0;
  return { next: () => tokens.at(at++), isAtParenthesis: () => tokens.at(at)?.text === '(' };
}

/** Tokens that are being read: the expansion of `macro`, or else an argument, beyond whose end nothing is seen. */
interface Scan {
  readonly tokens: readonly Token[];
  readonly macro: Macro | undefined;
  at: number;
}

/** A call that waits until its arguments are expanded. */
interface WaitingCall extends Call {
  readonly name: Token;
  readonly invocation: Invocation;
  readonly site: number;
  /** How many of `macro.prescanned` have been begun. */
  begun: number;
  current: Prescanned | undefined;
}

/**
 * Replaces macros as GCC does: a macro is disabled from the start of its expansion until a token beyond its end is
 * asked for, and its name is painted if it is read meanwhile. Explicit stacks take the place of recursion.
 */
export class Expander {
  /** What the last token came out of. */
  invocation: Invocation | undefined;
  private readonly scans: Scan[] = [];
  private readonly calls: WaitingCall[] = [];
  private readonly disabled = new Set<Macro>();
  /** `SPACED` if white space is waiting for the next token. */
  private space = 0;
  /** The offset of the nearest macro name that is written in the source, which decides `__LINE__`. */
  private site = 0;

  constructor(
    private readonly source: TokenSource,
    private readonly context: Context,
  ) {}

  /** The next token that is not replaced. Its span is still where it is written. */
  next(): Token | undefined {
    for (;;) {
      const token = this.nextUnexpanded();
      const call = this.calls.length > 0 ? this.calls[this.calls.length - 1] : undefined;
      if (token?.kind === 'name' && this.replace(token)) continue;
      if (!call) return token;
      if (token) call.current?.tokens.push(token);
      else this.endArgument(call);
    }
  }

  nextUnexpanded(): Token | undefined {
    if (!this.currentScan()) this.invocation = undefined;
    return this.take();
  }

  /** The place of the last token, for a message. */
  place(token: Token): Token {
    return this.invocation ? placed(token, this.invocation) : token;
  }

  private take(): Token | undefined {
    tick();
    const scan = this.currentScan();
    let token = scan ? scan.tokens.at(scan.at) : this.source.next();
    if (!token) return undefined;
    if (this.space) token = withSpace(token, SPACED);
    this.space = 0;
    if (!scan) {
      if (this.invocation) this.invocation.end = token.end;
      return token;
    }
    scan.at++;
    const macro = token.kind === 'name' ? this.context.macros.get(token.text) : undefined;
    return macro && this.disabled.has(macro) ? withFlags(token, token.flags | PAINTED) : token;
  }

  /** Passes over placemarkers and finished expansions. Undefined if the source is next. */
  private currentScan(): Scan | undefined {
    const { scans } = this;
    while (scans.length > 0) {
      const scan = scans[scans.length - 1];
      const { tokens, macro } = scan;
      while (scan.at < tokens.length && isPlacemarker(tokens[scan.at])) this.space |= tokens[scan.at++].flags & SPACED;
      if (scan.at < tokens.length || !macro) return scan;
      this.disabled.delete(macro);
      scans.pop();
    }
    return undefined;
  }

  /** Begins to replace the name, if it invokes a macro. */
  private replace(name: Token): boolean {
    const macro = this.context.macros.get(name.text);
    if (!macro || name.flags & PAINTED || (macro.parameters && !this.isAtParenthesis())) return false;
    if (!name.macro) this.site = name.start;
    const computed = macro.isComputed ? this.context.compute(name.text, this.site) : '';
    if (computed === undefined) return false;
    this.invocation ??= { name: name.text, start: name.start, end: name.end };
    const { invocation, site } = this;
    if (computed) {
      this.context.budget.spendOnText(computed.length, invocation);
      this.enter(macro, name, [tokenAt(name, computed[0] === '"' ? 'string' : 'number', computed, 0)]);
      return true;
    }
    const written = macro.parameters ? this.readArguments(macro, macro.parameters.length, name, invocation) : [];
    if (!written) return true;
    const call = { macro, written, prescanned: [], name, invocation, site, begun: 0, current: undefined };
    if (this.calls.push(call) > LIMITS.nesting) throw nestedTooDeeply(this.context.messages, this.place(name));
    this.resume(call);
    return true;
  }

  private isAtParenthesis(): boolean {
    const scan = this.currentScan();
    return scan ? scan.tokens.at(scan.at)?.text === '(' : this.source.isAtParenthesis();
  }

  /** Undefined after a mistake. */
  private readArguments(macro: Macro, count: number, name: Token, invocation: Invocation): Token[][] | undefined {
    const { messages, budget } = this.context;
    const written: Token[][] = [[]];
    this.take();
    for (let depth = 0; ; ) {
      const token = this.take();
      if (!token) {
        messages.error(this.place(name), `the arguments of the macro '${name.text}' have no closing ')'`);
        return undefined;
      }
      budget.spend(1, invocation);
      if (token.text === ')' && depth-- === 0) break;
      if (token.text === '(' && ++depth > LIMITS.nesting) throw nestedTooDeeply(messages, this.place(token));
      if (token.text === ',' && depth === 0 && !(macro.isVariadic && written.length === count)) written.push([]);
      else written[written.length - 1].push(token);
    }
    const least = macro.isVariadic ? count - 1 : count;
    if (least === 0 && written.length === 1 && written[0].length === 0) return [];
    if (written.length >= least && written.length <= count) return written;
    const takes = `${macro.isVariadic ? 'at least ' : ''}${least || 'no'} argument${least === 1 ? '' : 's'}`;
    messages.error(this.place(name), `the macro '${name.text}' takes ${takes}, not ${written.length}`);
    return undefined;
  }

  private endArgument(call: WaitingCall): void {
    if (call.current) call.current.trailingSpace = this.space;
    this.scans.pop();
    this.resume(call);
  }

  /** Begins to expand the call's next argument, or its macro if none is left. */
  private resume(call: WaitingCall): void {
    const { macro, invocation } = call;
    this.site = call.site;
    if (call.begun < macro.prescanned.length) {
      const parameter = macro.prescanned[call.begun++];
      const written = call.written.at(parameter) ?? [];
      const tokens = written.length > 0 ? written.with(0, withSpace(written[0], 0)) : written;
      call.current = { tokens: [], trailingSpace: 0 };
      call.prescanned[parameter] = call.current;
      this.scans.push({ tokens, macro: undefined, at: 0 });
      this.space = 0;
      return;
    }
    this.calls.pop();
    if (!macro.parts) this.context.budget.spend(macro.body.length + 1, invocation);
    const tokens = macro.parts ? new Substitution(call, invocation, this.context).of(macro.parts) : macro.body;
    this.enter(macro, call.name, tokens);
  }

  private enter(macro: Macro, name: Token, tokens: readonly Token[]): void {
    this.disabled.add(macro);
    this.scans.push({ tokens, macro, at: 0 });
    this.space = name.flags & SPACED;
  }
}
