import { grown } from '@moped/system';
import { type Clause, clauseOf, eliminate, type Literal, type Log } from './clauses.js';

/** A set of states: each value is a constant or follows a choice, and the choices are any that meet the clauses. */
export interface Cube {
  readonly values: readonly Literal[];
  readonly clauses: readonly Clause[];
  /** All its choices are below this number. */
  readonly choices: number;
}

/** A step cannot be broken off, so tidying one cube may take only so much work. */
const MOST_EFFORT = 6000;

/** Numbers choices from 1 in the order in which they appear, so that equal cubes look alike. */
export class Renumbering {
  /** The old choices, by their new numbers. */
  readonly originals: number[] = [0];
  /** Work that has yet to be charged. */
  effort = 0;
  private numbers = new Int32Array(256);

  /** Starts again, with some values of a cube. */
  of({ choices }: Cube, values: readonly Literal[]): Literal[] {
    const { originals } = this;
    while (originals.length > 1) this.numbers[originals.pop() as number] = 0;
    this.numbers = grown(this.numbers, choices);
    const renumbered = values.slice();
    for (let at = 0; at < values.length; at++) if (values[at] > 1) renumbered[at] = this.literal(values[at]);
    return renumbered;
  }

  hasAll(clause: Clause): boolean {
    for (let at = 0; at < clause.length; at++) if (this.numbers[clause[at] >> 1] === 0) return false;
    return true;
  }

  /** Adds the new numbers of those literals' choices that have one. */
  collect(literals: readonly Literal[], numbers: Set<number>): void {
    for (let at = 0; at < literals.length; at++)
      if (this.numbers[literals[at] >> 1] !== 0) numbers.add(this.numbers[literals[at] >> 1]);
  }

  private literal(literal: Literal): Literal {
    if (literal < 2) return literal;
    this.numbers[literal >> 1] ||= this.originals.push(literal >> 1) - 1;
    return 2 * this.numbers[literal >> 1] + (literal & 1);
  }

  clause(clause: Clause): Clause {
    return clauseOf(clause.map((literal) => this.literal(literal))) as Clause;
  }

  /** The clauses without the choices that have not appeared, where that is cheap. */
  withoutOthers(given: readonly Clause[], log: Log | undefined): readonly Clause[] {
    let others: Set<number> | undefined;
    for (let at = 0; at < given.length; at++) {
      const clause = given[at];
      for (let index = 0; index < clause.length; index++) {
        if (this.numbers[clause[index] >> 1] !== 0) continue;
        others ??= new Set();
        others.add(clause[index] >> 1);
      }
    }
    let clauses = given;
    // The latest choices are defined by earlier ones, and go most easily.
    const limit = this.effort + MOST_EFFORT;
    for (const choice of others ? [...others].sort((a, b) => b - a) : []) {
      if (this.effort > limit) break;
      this.effort += 5 + (clauses.length >> 3);
      clauses = eliminate(choice, clauses, log);
    }
    return clauses;
  }

  /** Of renumbered values, and of clauses in any order. */
  hashOf(values: readonly Literal[], clauses: readonly Clause[]): number {
    let sum = 0;
    for (let at = 0; at < values.length; at++) sum = mix(sum, values[at]);
    for (let at = 0; at < clauses.length; at++) {
      const clause = clauses[at];
      let product = 1;
      for (let index = 0; index < clause.length; index++)
        product = Math.imul(product, mix(1, this.literal(clause[index])) | 1);
      sum = (sum + mix(product, 0)) | 0;
    }
    return sum;
  }
}

export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1) + 0x7f4a7c15;
  return product ^ (product >>> 15);
}
