import { tick } from '../errors/polling.js';
import { NONE } from './none.js';

/** An array of at least `length` entries that starts with the given one. */
export function grown(array: Int32Array<ArrayBuffer>, length: number): Int32Array<ArrayBuffer> {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** Numbers triples of integers from 0, in the order in which they first appear. */
export class TripleIndex {
  count = 0;
  private triples: Int32Array<ArrayBuffer>;
  /** Open addressing, at most half full; an entry is a number plus one. */
  private slots: Int32Array<ArrayBuffer>;

  constructor(expected = 16) {
    const capacity = 2 ** (32 - Math.clz32(expected));
    this.triples = new Int32Array(3 * capacity);
    this.slots = new Int32Array(2 * capacity);
  }

  get bytes(): number {
    return this.triples.byteLength + this.slots.byteLength;
  }

  first(id: number): number {
    return this.triples[3 * id];
  }

  second(id: number): number {
    return this.triples[3 * id + 1];
  }

  third(id: number): number {
    return this.triples[3 * id + 2];
  }

  /** The triple's number, or NONE. */
  find(a: number, b: number, c: number): number {
    return this.slots[this.slotOf(a, b, c)] - 1;
  }

  intern(a: number, b: number, c: number): number {
    tick();
    const slot = this.slotOf(a, b, c);
    const known = this.slots[slot] - 1;
    if (known !== NONE) return known;
    const id = this.count++;
    this.triples[3 * id] = a;
    this.triples[3 * id + 1] = b;
    this.triples[3 * id + 2] = c;
    this.slots[slot] = id + 1;
    if (2 * this.count === this.slots.length) this.grow();
    return id;
  }

  private slotOf(a: number, b: number, c: number): number {
    const { slots, triples } = this;
    const mask = slots.length - 1;
    const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
    for (let slot = (mixed ^ (mixed >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (at < 0 || (triples[at] === a && triples[at + 1] === b && triples[at + 2] === c)) return slot;
    }
  }

  private grow(): void {
    this.triples = grown(this.triples, 6 * this.count);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let id = 0; id < this.count; id++)
      this.slots[this.slotOf(this.first(id), this.second(id), this.third(id))] = id + 1;
  }
}
