import type { Reporter } from '../../program/reporter.js';
import type * as bp from '../grammar/tree.js';

/** Something that is legal, but seldom means what its author thinks. */
export interface Pitfall {
  readonly at: bp.Identifier;
  readonly message: string;
  readonly hint: string;
}

export function warnOf(pitfalls: readonly (Pitfall | undefined)[], reporter: Reporter): void {
  for (const each of pitfalls) if (each) reporter.warnOnce(each.at, each.message, each.hint);
}
