import { type Messages, Mistake } from './messages.js';
import type { Token } from './tokens.js';

/** An `#if`, `#ifdef` or `#ifndef` whose `#endif` is still to come. */
interface Conditional {
  readonly directive: Token;
  /** A branch has been taken, or the whole is being skipped. */
  isDecided: boolean;
  hasElse: boolean;
  readonly isInSkipped: boolean;
}

/** The conditional groups of one file. It also notices an include guard: one `#ifndef` around all of the file. */
export class Groups {
  isSkipping = false;
  private readonly open: Conditional[] = [];
  private itemsOutside = 0;
  private guard: string | undefined;

  /** Called for each token and before each directive. */
  countItem(): void {
    if (this.open.length === 0) this.itemsOutside++;
  }

  /** `guard` is the macro, if the condition only asks that one be undefined. */
  begin(directive: Token, holds: () => boolean, guard: string | undefined): void {
    if (this.open.length === 0) this.guard = guard;
    const { isSkipping } = this;
    this.open.push({ directive, isDecided: isSkipping, hasElse: false, isInSkipped: isSkipping });
    this.enterBranch(directive, holds);
  }

  /** For `#else`, `#elif` and its kin. */
  alternative(directive: Token, holds: () => boolean): void {
    const conditional = this.innermost(directive);
    if (conditional.hasElse) throw new Mistake(directive, `this #${directive.text} follows an #else`);
    conditional.hasElse = directive.text === 'else';
    if (this.open.length === 1) this.guard = undefined;
    this.enterBranch(directive, holds);
  }

  end(directive: Token): void {
    this.isSkipping = this.innermost(directive).isInSkipped;
    this.open.pop();
  }

  /** At the end of the file. Gives its guard. */
  finish(messages: Messages): string | undefined {
    for (const { directive } of this.open) messages.error(directive, `this #${directive.text} has no #endif`);
    return this.itemsOutside === 1 ? this.guard : undefined;
  }

  private enterBranch(directive: Token, holds: () => boolean): void {
    const conditional = this.innermost(directive);
    // The branch stays skipped if its condition throws.
    this.isSkipping = true;
    if (conditional.isDecided || !holds()) return;
    conditional.isDecided = true;
    this.isSkipping = false;
  }

  private innermost(directive: Token): Conditional {
    const conditional = this.open.at(-1);
    if (!conditional) throw new Mistake(directive, `this #${directive.text} has no #if`);
    return conditional;
  }
}

/** The `X` of `#ifndef X`, `#if !defined X` or `#if !defined(X)`. */
export function guardOf(directive: Token, operands: readonly Token[]): string | undefined {
  if (directive.text === 'ifndef') return operands.at(0)?.text;
  if (directive.text !== 'if' || operands.length > 5) return undefined;
  const match = /^! defined (?:(\S+)|\( (\S+) \))$/.exec(operands.map(({ text }) => text).join(' '));
  return match?.[1] ?? match?.[2];
}
