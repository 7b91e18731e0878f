import { grown, NONE } from '@moped/system';

/** Numbers lists of 32-bit integers from 0, in the order in which they first appear. */
export class VectorTable {
  count = 0;
  /** Keeps the compiler from dropping the reads of `internAll`. */
  seen = 0;
  private items = new Int32Array(256);
  private starts = new Int32Array(64);
  /** Open addressing. An entry is a number plus one, and then its hash. */
  private slots = new Int32Array(128);

  get bytes(): number {
    return this.items.byteLength + this.starts.byteLength + this.slots.byteLength;
  }

  get(id: number): number[] {
    const { items, starts } = this;
    const start = starts[id];
    const vector = new Array<number>(starts[id + 1] - start);
    for (let at = 0; at < vector.length; at++) vector[at] = items[start + at];
    return vector;
  }

  /** Its number, or NONE. */
  find(vector: readonly number[]): number {
    return this.slots[this.slotOf(vector, hashOf(vector))] + NONE;
  }

  /** Their numbers. All slots are read first, so that the waits for memory overlap. */
  internAll(vectors: readonly (readonly number[])[]): number[] {
    const { slots } = this;
    const numbers: number[] = [];
    for (let at = 0; at < vectors.length; at++) numbers.push(hashOf(vectors[at]));
    let seen = 0;
    for (let at = 0; at < numbers.length; at++) seen |= slots[numbers[at] & (slots.length - 2)];
    this.seen = seen;
    for (let at = 0; at < vectors.length; at++) numbers[at] = this.intern(vectors[at], numbers[at]);
    return numbers;
  }

  intern(vector: readonly number[], hash = hashOf(vector)): number {
    const slot = this.slotOf(vector, hash);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    const start = this.starts[this.count];
    if (start + vector.length > this.items.length) this.items = grown(this.items, start + vector.length);
    const { items } = this;
    for (let at = 0; at < vector.length; at++) items[start + at] = vector[at];
    if (++this.count === this.starts.length) this.starts = grown(this.starts, this.count + 1);
    this.starts[this.count] = start + vector.length;
    this.slots[slot] = this.count;
    this.slots[slot + 1] = hash;
    if (3 * this.count > this.slots.length) this.grow();
    return this.count - 1;
  }

  private slotOf(vector: readonly number[], hash: number): number {
    const { slots, starts, items } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      if (slots[slot + 1] !== hash || starts[entry] - starts[entry - 1] !== vector.length) continue;
      const start = starts[entry - 1];
      let at = 0;
      while (at < vector.length && items[start + at] === vector[at]) at++;
      if (at === vector.length) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    const { slots } = this;
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = old[from + 1] & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

function hashOf(vector: readonly number[]): number {
  let hash = vector.length;
  for (let at = 0; at < vector.length; at++) {
    hash = Math.imul(hash ^ vector[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}
