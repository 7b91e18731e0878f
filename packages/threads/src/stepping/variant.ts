import { type Action, cached, type Variable } from '@moped/system';
import { specialised, subscriptsOf } from '../program/specialising.js';
import type { ValueCodes } from '../program/value-codes.js';
import { UNKNOWN } from './locals.js';

export type Reader = (variable: Variable) => number;

/** What is made of an action, apart for each value of its subscripts. So a step depends on one element, not on all. */
export class Variant<T> {
  private readonly subscripts: readonly Variable[];
  private readonly narrower = new Map<string, Variant<T>>();
  private made: T | undefined;

  constructor(
    private readonly action: Action,
    private readonly codes: ValueCodes,
    private readonly make: (action: Action) => T,
    private readonly isCall = false,
  ) {
    this.subscripts = subscriptsOf(action);
  }

  /** An element that has been selected may be a subscript in its turn. */
  for(read: Reader): T {
    const values = this.subscripts.map(read);
    if (values.every((value) => value === UNKNOWN)) {
      this.made ??= this.make(this.action);
      return this.made;
    }
    return cached(this.narrower, values.join(), () => {
      const known = this.subscripts.map((variable, at) => [variable, values[at]] as const);
      return new Variant(
        specialised(this.action, new Map(known.filter(([, value]) => value !== UNKNOWN)), this.codes, this.isCall),
        this.codes,
        this.make,
        this.isCall,
      );
    }).for(read);
  }
}
