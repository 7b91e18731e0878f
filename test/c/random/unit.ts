import type { Random } from '../../naive/random.js';
import type { Term } from './terms.js';
import { type DataModel, type Integer, integerTypes, type Struct, type Type } from './types.js';

export interface Dialect {
  readonly dataModel: DataModel;
  readonly wrap: boolean;
}

export interface Signature {
  /** None for `void`. */
  readonly result?: Integer | Struct;
  /** A `depth` is an `int` that bounds a recursion. A `pointer` points to its `type`. */
  readonly parameters: readonly { readonly role: 'value' | 'pointer' | 'depth'; readonly type: Type }[];
}

export interface Callee {
  readonly name: string;
  readonly signature: Signature;
  /** The most that a call takes. */
  readonly steps: number;
}

/** The translation unit that is being written. */
export class Unit {
  readonly headers = new Set<string>();
  /** Macros and types, which go above all other lines. */
  readonly definitions = new Set<string>();
  readonly lines: string[] = [];
  /** The types of most variables. They are few, so that a pointer has a choice of targets. */
  readonly integers: Integer[] = [];
  readonly structs: Struct[] = [];
  readonly enumerators: Term[] = [];
  readonly functions: Callee[] = [];
  readonly uncalled = new Set<Callee>();
  /** The size of all variables. */
  bits = 0;
  /** An upper bound for the function that is being written. */
  steps = 0;
  private readonly counts = new Map<string, number>();

  /** `daring` is the share of full expressions that may have undefined behaviour. */
  constructor(
    readonly random: Random,
    readonly dialect: Dialect,
    readonly daring: number,
  ) {}

  fresh(prefix: string): string {
    const count = this.counts.get(prefix) ?? 0;
    this.counts.set(prefix, count + 1);
    return `${prefix}${count}`;
  }

  anyInteger(): Integer {
    const type = this.random.pick(integerTypes(this.dialect.dataModel));
    if (type.name === 'bool') this.headers.add('stdbool');
    if (type.name.endsWith('_t')) this.headers.add(type.name.includes('int') ? 'stdint' : 'stddef');
    return type;
  }

  /** Defines a macro, unless that is done, and gives its name. */
  macro(definition: string): string {
    this.definitions.add(`#define ${definition}`);
    return definition.split(/\W/)[0];
  }
}
