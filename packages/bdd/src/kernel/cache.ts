import { allocate } from '../limits.js';
import { hashNode } from './node-table.js';

/* An entry is four words: two operands, a tag and the result. A tag is a third operand or, if negative, an operation. */
export const AND = -1;
export const XOR = -2;
export const INTERSECTS = -3;
export const RESTRICT = -4;
/** Relational products take the tags from here downwards. */
export const FIRST_PRODUCT = -5;

export const MISS = -1;
const INITIAL_SIZE = 1 << 9;

/** Results of recursive steps, direct-mapped. No first operand is 0, which marks an empty entry. */
export class OperationCache {
  size = INITIAL_SIZE;
  private entries = allocate(4 * INITIAL_SIZE);
  private shift = Math.clz32(INITIAL_SIZE) + 1;

  get bytes(): number {
    return this.entries.byteLength;
  }

  find(f: number, g: number, tag: number): number {
    const entries = this.entries;
    const at = (hashNode(tag, f, g) >>> this.shift) << 2;
    return entries[at] === f && entries[at + 1] === g && entries[at + 2] === tag ? entries[at + 3] : MISS;
  }

  store(f: number, g: number, tag: number, result: number): number {
    const entries = this.entries;
    const at = (hashNode(tag, f, g) >>> this.shift) << 2;
    entries[at] = f;
    entries[at + 1] = g;
    entries[at + 2] = tag;
    entries[at + 3] = result;
    return result;
  }

  /** Keeps the entries. `size` is a power of two. */
  resize(size: number): void {
    const old = this.entries;
    const entries = allocate(4 * size);
    const shift = Math.clz32(size) + 1;
    this.entries = entries;
    this.shift = shift;
    this.size = size;
    for (let at = 0; at < old.length; at += 4) {
      if (old[at] !== 0) this.store(old[at], old[at + 1], old[at + 2], old[at + 3]);
    }
  }

  /** Forgets the entries that mention a node whose bit in `live` is clear. */
  retain(live: Int32Array): void {
    const entries = this.entries;
    for (let at = 0; at < entries.length; at += 4) {
      const f = entries[at] >> 1;
      const g = entries[at + 1] >> 1;
      const h = Math.max(entries[at + 2], 0) >> 1;
      const result = entries[at + 3] >> 1;
      const alive = (live[f >> 5] >> f) & (live[g >> 5] >> g) & (live[h >> 5] >> h) & (live[result >> 5] >> result);
      entries[at] &= -(alive & 1);
    }
  }

  clear(): void {
    this.entries.fill(0);
  }
}
