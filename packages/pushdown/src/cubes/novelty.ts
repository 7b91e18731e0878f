import { NONE, type PushdownSystem } from '@moped/system';
import type { Literal } from './clauses.js';
import { mix } from './cube.js';

/** Another cube for the same entry and globals is worth less than another visit with other ones. */
const REPEAT_WEIGHT = 3;

/** Ranks cubes by how little they promise, so that no part of a program can hold the search for long. */
export class Novelty {
  /** How many cubes there were, by a hash of their entry, place and globals. */
  private readonly repeats = new Map<number, number>();
  private readonly waysIn: Uint8Array;
  /** By symbol: how many cubes it has had, and for each global a bit for either value that was possible there. */
  private readonly visits: Int32Array;
  private readonly values = new Map<number, number[]>();
  private readonly globalCount: number;

  constructor({ symbolCount, rules, start, globals }: PushdownSystem) {
    const { count, nextSymbol, savedSymbol } = rules;
    const waysIn = new Uint8Array(symbolCount);
    waysIn[start.symbol] = 1;
    for (let rule = 0; rule < count; rule++) {
      if (savedSymbol[rule] !== NONE) waysIn[savedSymbol[rule]] = 2;
      if (nextSymbol[rule] !== NONE && waysIn[nextSymbol[rule]] < 2) waysIn[nextSymbol[rule]]++;
    }
    this.waysIn = waysIn;
    this.visits = new Int32Array(symbolCount);
    this.globalCount = globals.length;
  }

  /** Only where ways meet can a cube come a second time. */
  isJoin(symbol: number): boolean {
    return this.waysIn[symbol] > 1;
  }

  /** 0 if a global can have a value that is new at the symbol; else the more, the more cubes were there. */
  rank(symbol: number, place: number, values: readonly Literal[]): number {
    let hash = place;
    for (let at = 0; at < this.globalCount; at++) hash = mix(hash, Math.min(values[at], 2));
    const earlier = this.repeats.get(hash >> 1) ?? 0;
    this.repeats.set(hash >> 1, earlier + 1);
    if (symbol >= 0 && this.hasNewValue(symbol, values)) return 0;
    return REPEAT_WEIGHT * bitsOf(earlier) + (symbol < 0 ? 0 : bitsOf(this.visits[symbol] - 1));
  }

  private hasNewValue(symbol: number, values: readonly Literal[]): boolean {
    if (this.visits[symbol]++ === 0) this.values.set(symbol, new Array(this.globalCount).fill(0));
    const seen = this.values.get(symbol) as number[];
    let isNew = false;
    for (let at = 0; at < seen.length; at++) {
      const possible = Math.min(values[at], 2) + 1;
      isNew ||= (possible & ~seen[at]) !== 0;
      seen[at] |= possible;
    }
    return isNew;
  }
}

function bitsOf(count: number): number {
  return 32 - Math.clz32(count);
}
