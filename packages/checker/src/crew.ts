// For the command and for `checkAsync`. It is no part of the public library.

import type { Helping, Leader } from '@moped/pushdown';

export type { Duty, Helper, Helping, Leader } from '@moped/pushdown';

/** The option that gives a check its role among several threads. Every bundle has the same symbol. */
export const ROLE: unique symbol = Symbol.for('moped.role');

export interface Crewed {
  readonly [ROLE]?: Leader | Helping;
}
