import type * as bp from '../grammar/tree.js';

/** Something that is legal, but seldom means what its author thinks. */
export interface Pitfall {
  readonly at: bp.Identifier;
  readonly message: string;
  readonly hint: string;
}
