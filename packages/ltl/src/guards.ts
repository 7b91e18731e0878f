import type { Cover } from './automaton.js';
import { AutomatonLimitError, type Effort } from './effort.js';

/** A set of letters: twice a node's number, plus one for its complement. Equal sets are equal numbers. */
export type Guard = number & { readonly brand: 'Guard' };

export const TRUE = 0 as Guard;
export const FALSE = 1 as Guard;

/** The operations recurse once per atom. */
const MAX_ATOMS = 2000;
const MAX_CUBES = 10_000;
/** A guard of this many paths is cheap to write out. */
const FEW_PATHS = 64;
const CACHE_BITS = 15;
const STEPS_PER_NODE = 40;
/** Above every guard that the effort can pay for. */
const PAIR = 2 ** 24;

export function not(guard: Guard): Guard {
  return (guard ^ 1) as Guard;
}

/** The guards of one automaton, as a small decision diagram with the atoms in order of first use. */
export class Guards {
  private readonly atoms: number[] = [];
  private readonly levelOfAtom = new Map<number, number>();
  private readonly nodesAtLevel: Map<number, Guard>[] = [];
  private readonly levels = [MAX_ATOMS];
  /** These three are indexed by guard. */
  private readonly lows = [TRUE, FALSE];
  private readonly highs = [TRUE, FALSE];
  private readonly paths = [1, 0];
  private readonly conjunctions = new Int32Array(3 << CACHE_BITS);
  private readonly covers = new Map<number, { guard: Guard; cubes: Cover }>();

  constructor(readonly effort: Effort) {}

  atom(atom: number): Guard {
    let level = this.levelOfAtom.get(atom);
    if (level === undefined) {
      level = this.atoms.push(atom) - 1;
      if (level >= MAX_ATOMS) throw new AutomatonLimitError(`has more than ${MAX_ATOMS} propositions`);
      this.levelOfAtom.set(atom, level);
      this.nodesAtLevel.push(new Map());
    }
    return this.node(level, FALSE, TRUE);
  }

  and(a: Guard, b: Guard): Guard {
    if (a === b || b === TRUE) return a;
    if (a === TRUE) return b;
    if (a === FALSE || b === FALSE || a === not(b)) return FALSE;
    const cache = this.conjunctions;
    const slot = 3 * ((Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b)) >>> (32 - CACHE_BITS));
    if (cache[slot] === a && cache[slot + 1] === b) return cache[slot + 2] as Guard;
    this.effort.spend(1);
    const level = this.topOf(a, b);
    const low = this.and(this.low(a, level), this.low(b, level));
    const result = this.node(level, low, this.and(this.high(a, level), this.high(b, level)));
    cache[slot] = a;
    cache[slot + 1] = b;
    cache[slot + 2] = result;
    return result;
  }

  or(a: Guard, b: Guard): Guard {
    return not(this.and(not(a), not(b)));
  }

  without(a: Guard, b: Guard): Guard {
    return this.and(a, not(b));
  }

  implies(a: Guard, b: Guard): boolean {
    return this.without(a, b) === FALSE;
  }

  /** Where either guard would be right: the narrow one, unless its cover may be far longer. */
  preferNarrow(narrow: Guard, wide: Guard): Guard {
    return this.paths[narrow] <= Math.max(FEW_PATHS, this.paths[wide]) ? narrow : wide;
  }

  cover(guard: Guard): Cover {
    return this.coverBetween(guard, guard).cubes;
  }

  /** Minato and Morreale's irredundant sum of products, for some guard between the two. */
  private coverBetween(lower: Guard, upper: Guard): { guard: Guard; cubes: Cover } {
    if (lower === FALSE) return { guard: FALSE, cubes: [] };
    if (upper === TRUE) return { guard: TRUE, cubes: [[]] };
    const known = this.covers.get(lower * PAIR + upper);
    if (known) return known;

    const level = this.topOf(lower, upper);
    const [lower0, lower1] = [this.low(lower, level), this.high(lower, level)];
    const [upper0, upper1] = [this.low(upper, level), this.high(upper, level)];
    const off = this.coverBetween(this.without(lower0, upper1), upper0);
    const on = this.coverBetween(this.without(lower1, upper0), upper1);
    const rest = this.or(this.without(lower0, off.guard), this.without(lower1, on.guard));
    const either = this.coverBetween(rest, this.and(upper0, upper1));

    const cubes = [...this.prefixed(level, true, on.cubes), ...this.prefixed(level, false, off.cubes), ...either.cubes];
    if (cubes.length > MAX_CUBES) throw new AutomatonLimitError(`has a guard of more than ${MAX_CUBES} alternatives`);
    this.effort.spend(STEPS_PER_NODE + cubes.length);
    const result = { guard: this.or(this.node(level, off.guard, on.guard), either.guard), cubes };
    this.covers.set(lower * PAIR + upper, result);
    return result;
  }

  private prefixed(level: number, positive: boolean, cubes: Cover): Cover {
    const literal = { atom: this.atoms[level], positive };
    return cubes.map((cube) => {
      this.effort.spend(cube.length);
      return [literal, ...cube];
    });
  }

  private topOf(a: Guard, b: Guard): number {
    return Math.min(this.levels[a >> 1], this.levels[b >> 1]);
  }

  private low(guard: Guard, level: number): Guard {
    return this.levels[guard >> 1] === level ? this.lows[guard] : guard;
  }

  private high(guard: Guard, level: number): Guard {
    return this.levels[guard >> 1] === level ? this.highs[guard] : guard;
  }

  private node(level: number, low: Guard, high: Guard): Guard {
    if (low === high) return low;
    if (high & 1) return not(this.node(level, not(low), not(high)));
    let guard = this.nodesAtLevel[level].get(low * PAIR + high);
    if (guard === undefined) {
      this.effort.spend(STEPS_PER_NODE);
      guard = this.lows.length as Guard;
      this.nodesAtLevel[level].set(low * PAIR + high, guard);
      this.levels.push(level);
      this.lows.push(low, not(low));
      this.highs.push(high, not(high));
      this.paths.push(this.paths[low] + this.paths[high], this.paths[not(low)] + this.paths[not(high)]);
    }
    return guard;
  }
}
