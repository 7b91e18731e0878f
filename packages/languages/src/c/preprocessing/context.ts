import type { Budget } from './budget.js';
import type { Macros } from './macros.js';
import type { Messages } from './messages.js';

/** What the expansion of macros works with. */
export interface Context {
  readonly macros: Macros;
  readonly messages: Messages;
  readonly budget: Budget;
  /** The text of `__LINE__` or another computed macro at that offset. Undefined for an operator such as `_Pragma`. */
  compute(name: string, offset: number): string | undefined;
}
