import { NONE } from '@moped/system';
import type { Local } from './locals.js';
import type { Packing } from './packing.js';
import { VectorTable } from './vector-table.js';

/** Remembers a function of the globals and one thread by only those globals that it has turned out to touch. */
export class FootprintCache<T> {
  private readonly keys = new VectorTable();
  private readonly values: T[] = [];
  /** By the id of a local. */
  private readonly footprints: ({ readonly id: number; readonly mask: readonly number[] } | undefined)[] = [];
  private footprintCount = 0;
  private readonly key: number[];

  constructor(
    private readonly packing: Packing,
    private readonly touched: Set<number>,
    private readonly compute: (globals: readonly number[], local: Local) => (mask: readonly number[]) => T,
  ) {
    this.key = [...packing.pack([]), 0];
  }

  get bytes(): number {
    return this.keys.bytes + 200 * this.values.length;
  }

  get(words: readonly number[], local: Local): T {
    let footprint = this.footprints[local.id];
    const known = footprint ? this.keys.find(this.keyOf(words, footprint)) : NONE;
    if (known !== NONE) return this.values[known];
    this.touched.clear();
    const restrictTo = this.compute(this.packing.unpack(words), local);
    const mask = this.packing.maskOf(this.touched, footprint?.mask);
    if (!footprint?.mask.every((bits, word) => bits === mask[word])) footprint = { id: this.footprintCount++, mask };
    while (this.footprints.length < local.id) this.footprints.push(undefined);
    this.footprints[local.id] = footprint;
    const value = restrictTo(mask);
    this.values[this.keys.intern(this.keyOf(words, footprint))] = value;
    return value;
  }

  private keyOf(words: readonly number[], { id, mask }: { id: number; mask: readonly number[] }): number[] {
    const { key } = this;
    for (let word = 0; word < mask.length; word++) key[word] = words[word] & mask[word];
    key[mask.length] = id;
    return key;
  }
}
