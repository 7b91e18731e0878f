import type { Local } from './locals.js';
import type { Packing } from './packing.js';

/** Remembers a function of the globals and one thread by only those globals that it has turned out to touch. */
export class FootprintCache<T> {
  /** By the id of a local. */
  private readonly tables: (MaskedTable<T> | undefined)[] = [];
  private count = 0;

  /** `compute` fills `touched`, and what it gives is then told the mask under which its value is kept. */
  constructor(
    private readonly packing: Packing,
    private readonly touched: Set<number>,
    private readonly compute: (globals: readonly number[], local: Local) => (mask: readonly number[]) => T,
  ) {}

  get bytes(): number {
    return (400 + 40 * this.packing.words) * this.count;
  }

  get(words: readonly number[], local: Local): T {
    const table = local.id < this.tables.length ? this.tables[local.id] : undefined;
    return table?.get(words) ?? this.add(words, local, table);
  }

  private add(words: readonly number[], local: Local, known: MaskedTable<T> | undefined): T {
    this.touched.clear();
    const restrictTo = this.compute(this.packing.unpack(words), local);
    const mask = this.packing.maskOf(this.touched, known?.mask);
    const table = known?.mask.every((bits, word) => bits === mask[word]) ? known : new MaskedTable<T>(mask);
    this.count += table === known ? 1 : 1 - (known?.count ?? 0);
    while (this.tables.length < local.id) this.tables.push(undefined);
    this.tables[local.id] = table;
    const value = restrictTo(table.mask);
    table.add(words, 0, value);
    return value;
  }
}

/** A hash table whose keys are words under a mask. */
class MaskedTable<T> {
  count = 0;
  private keys: number[] = [];
  private values: (T | undefined)[] = [undefined, undefined, undefined, undefined];

  constructor(readonly mask: readonly number[]) {
    for (const _ of this.values) this.keys.push(...mask);
  }

  get(words: readonly number[]): T | undefined {
    return this.values[this.slotOf(words, 0)];
  }

  /** The key is new, and begins at `start`. */
  add(words: readonly number[], start: number, value: T): void {
    const { mask } = this;
    if (2 * ++this.count > this.values.length) this.grow();
    const slot = this.slotOf(words, start);
    for (let word = 0; word < mask.length; word++)
      this.keys[slot * mask.length + word] = words[start + word] & mask[word];
    this.values[slot] = value;
  }

  private slotOf(words: readonly number[], start: number): number {
    const { mask, keys, values } = this;
    const { length } = mask;
    let hash = 0;
    for (let word = 0; word < length; word++) {
      hash = Math.imul(hash ^ (words[start + word] & mask[word]), 0x9e3779b1);
      hash ^= hash >>> 16;
    }
    for (let slot = Math.imul(hash, 0x85ebca6b) >>> 8; ; slot++) {
      slot &= values.length - 1;
      let word = 0;
      while (word < length && keys[slot * length + word] === (words[start + word] & mask[word])) word++;
      if (word === length || values[slot] === undefined) return slot;
    }
  }

  private grow(): void {
    const { keys, values, count, mask } = this;
    this.keys = keys.concat(keys);
    this.values = [...values, ...values].fill(undefined);
    this.count = 0;
    for (const [slot, value] of values.entries()) if (value !== undefined) this.add(keys, slot * mask.length, value);
    this.count = count;
  }
}
