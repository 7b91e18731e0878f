import type { Expression, Variable } from './expression.js';
import type { Action } from './system.js';

/** What a rule does to the locals of each other thread whose top frame has them all. */
export interface Broadcast extends Action {
  /** The variables that stand for those locals, in the writes and constraints, with the locals themselves. */
  readonly theirs: ReadonlyMap<Variable, Variable>;
}

/** What a rule means for the threads, besides its action. */
export type ThreadEffect =
  /** Another thread begins, with a copy of the frame, where the next rule leads. */
  | { readonly kind: 'start' }
  /**
   * That next rule. It never fires, but shows the way to the analyses. Where an earlier statement starts a thread with
   * the same text, `sameAs` is the symbol at which that one begins.
   */
  | { readonly kind: 'birth'; readonly sameAs?: number }
  /** Its pop takes the whole stack. */
  | { readonly kind: 'end' }
  | { readonly kind: 'atomic'; readonly begins: boolean }
  | { readonly kind: 'broadcast'; readonly broadcast: Broadcast };

/**
 * How threads run a system with one control location. They share the globals, and each has a stack. A *step* is one
 * thread's rules from a visible configuration to the next, and the invariant of its top frame holds after it.
 */
export interface Threading {
  /** What makes the model concurrent, for messages. */
  readonly cause: string;
  /** Where the first threads begin. */
  readonly entries: readonly number[];
  /** Where a thread begins that runs alone. When it ends, they start. */
  readonly init?: number;
  /** What holds of the first frame of a thread without a parent, besides the invariant. */
  whenNew?(entry: number): Expression;
  /** By rule. */
  readonly effects: ReadonlyMap<number, ThreadEffect>;
  /** No other thread moves while this global is true, or while a frame is at one of these symbols. */
  readonly atomicFlag?: Variable;
  readonly atomicSymbols: ReadonlySet<number>;
  /** Set if some globals only stand for one thread's locals, or keep the books: the others. */
  readonly trueGlobals?: ReadonlySet<Variable>;
}

/** Is it a sequential program that is only read as a thread? */
export function isOneThread({ init, effects }: Threading): boolean {
  return init === undefined && ![...effects.values()].some(({ kind }) => kind === 'start');
}

/** Does the user know it as a variable that threads share? */
export function isTrueGlobal(variable: Variable, { trueGlobals }: Threading): boolean {
  return variable.isGlobal && !variable.hidden && (trueGlobals?.has(variable) ?? true);
}
