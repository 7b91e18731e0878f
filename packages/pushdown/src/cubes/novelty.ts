import { localsOf, NONE, type PushdownSystem } from '@moped/system';
import type { Literal } from './clauses.js';
import { mix } from './cube.js';

/** Another cube for the same entry and globals is worth less than another visit with other ones. */
const REPEAT_WEIGHT = 3;
/** Most new values of locals are of dead ones. */
const RANK_OF_NEW_LOCAL = 4;

/** Ranks cubes by how little they promise, so that no part of a program can hold the search for long. */
export class Novelty {
  /** How many cubes there were, by a hash of their entry, place and globals. */
  private readonly repeats = new Map<number, number>();
  private readonly waysIn: Uint8Array;
  /** By symbol: how many cubes it has had, and for each variable a bit for either value that was possible there. */
  private readonly visits: Int32Array;
  private readonly values = new Map<number, number[]>();

  constructor(private readonly system: PushdownSystem) {
    const { symbolCount, rules, start } = system;
    const { count, nextSymbol, savedSymbol } = rules;
    const waysIn = new Uint8Array(symbolCount);
    waysIn[start.symbol] = 1;
    for (let rule = 0; rule < count; rule++) {
      if (savedSymbol[rule] !== NONE) waysIn[savedSymbol[rule]] = 2;
      if (nextSymbol[rule] !== NONE && waysIn[nextSymbol[rule]] < 2) waysIn[nextSymbol[rule]]++;
    }
    this.waysIn = waysIn;
    this.visits = new Int32Array(symbolCount);
  }

  /** Only where ways meet can a cube come a second time. */
  isJoin(symbol: number): boolean {
    return this.waysIn[symbol] > 1;
  }

  /** 0 if a global can have a value that is new at the symbol; else the more, the more cubes were there. */
  rank(symbol: number, place: number, values: readonly Literal[]): number {
    const globalCount = this.system.globals.length;
    let hash = place;
    for (let at = 0; at < globalCount; at++) hash = mix(hash, Math.min(values[at], 2));
    const earlier = this.repeats.get(hash >> 1) ?? 0;
    this.repeats.set(hash >> 1, earlier + 1);
    if (symbol < 0) return REPEAT_WEIGHT * bitsOf(earlier);
    const rank = REPEAT_WEIGHT * bitsOf(earlier) + bitsOf(this.visits[symbol]);
    const first = this.firstNewValue(symbol, values);
    return first === NONE ? rank : first < globalCount ? 0 : Math.min(rank, RANK_OF_NEW_LOCAL);
  }

  /** Its place in the cube, or NONE. */
  private firstNewValue(symbol: number, values: readonly Literal[]): number {
    const { system } = this;
    if (this.visits[symbol]++ === 0)
      this.values.set(symbol, values.slice(0, system.globals.length + localsOf(system, symbol).length).fill(0));
    const seen = this.values.get(symbol) as number[];
    let first = NONE;
    for (let at = seen.length - 1; at >= 0; at--) {
      const possible = Math.min(values[at], 2) + 1;
      if ((possible & ~seen[at]) !== 0) first = at;
      seen[at] |= possible;
    }
    return first;
  }
}

function bitsOf(count: number): number {
  return 32 - Math.clz32(count);
}
