import type { Random } from '../../naive/random.js';
import type { Bounds } from './terms.js';
import { bitsOf, isBitField, type Place, partsOf, type Type } from './types.js';
import type { Unit } from './unit.js';

/** An initialised object that statements may use: a variable, or what a pointer points to, such as `*p`. */
export interface Variable extends Place {
  /** It lives at least as long as the block at this depth. Globals have 0. */
  readonly depth: number;
  readonly readOnly?: boolean;
  readonly bounds?: Bounds;
  /** It is reached through a pointer, so it may be any other variable too. */
  readonly indirect?: boolean;
  /** The lvalue of that pointer, if statements may change it. */
  readonly pointer?: string;
  readonly mayBeNull?: boolean;
}

/** Reckoned for a pointer, which has few targets. */
export const POINTER_BITS = 4;

/** A block that is being written. */
export class Scope {
  readonly random: Random;

  /** The block runs at most `repeats` times in one call. `jumps` are the statements that leave it, such as `break;`. */
  constructor(
    readonly unit: Unit,
    readonly variables: Variable[] = [],
    readonly depth = 0,
    readonly repeats = 1,
    readonly jumps: readonly string[] = [],
  ) {
    this.random = unit.random;
  }

  emit(line: string): void {
    this.unit.lines.push(`${'  '.repeat(this.depth)}${line}`);
    if (line !== '}') this.unit.steps += this.repeats;
  }

  declare(variable: Omit<Variable, 'depth'> & { depth?: number }): void {
    this.unit.bits += variable.indirect ? POINTER_BITS : bitsOf(variable.type);
    this.variables.push({ depth: this.depth, ...variable });
  }

  nested(repeats = 1, ...jumps: string[]): Scope {
    return new Scope(this.unit, [...this.variables], this.depth + 1, this.repeats * repeats, [...this.jumps, ...jumps]);
  }

  only(keep: (variable: Variable) => boolean): Scope {
    return new Scope(this.unit, this.variables.filter(keep), this.depth, this.repeats, this.jumps);
  }

  /** What may be used while `changed` is assigned to, with no sequence point between. */
  apartFrom(changed: Variable): Scope {
    return this.only((variable) => variable !== changed && !variable.indirect);
  }

  /** The objects and parts that have an address and a type that is wanted. */
  parts(isWanted: (type: Type) => boolean = () => true): (Place & { readonly of: Variable })[] {
    return this.variables
      .filter((variable) => !variable.mayBeNull)
      .flatMap((of) => partsOf(of).map(({ text, type }) => ({ text, type, of })))
      .filter(({ type }) => !isBitField(type) && isWanted(type));
  }

  writable(): Scope {
    return this.only((variable) => !variable.readOnly);
  }

  direct(): Scope {
    return this.only((variable) => !variable.indirect);
  }
}
