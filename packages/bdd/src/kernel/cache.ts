import { hashOf } from './hash.js';
import { allocate, withRoom } from './memory.js';

/** A key is two operands and a tag. A tag that is not negative is the third operand of an if-then-else. */
export enum Tag {
  And = -1,
  Xor = -2,
  Intersects = -3,
  Restrict = -4,
  /** Relational products take the tags from here downwards. */
  FirstProduct = -5,
}

const INITIAL_SIZE = 1 << 9;

/** Results of recursive steps. An entry is four words, the key and the result. A first operand of 0 marks it empty. */
export class OperationCache {
  size = INITIAL_SIZE;
  private entries = allocate(4 * INITIAL_SIZE);

  constructor(private readonly maxSize: number) {}

  get bytes(): number {
    return 16 * this.size;
  }

  /** The result, or -1. */
  find(f: number, g: number, tag: number): number {
    const entries = this.entries;
    const at = (slotOf(f, g, tag) & (this.size - 1)) << 2;
    return entries[at] === f && entries[at | 1] === g && entries[at | 2] === tag ? entries[at | 3] : -1;
  }

  store(f: number, g: number, tag: number, result: number): number {
    const entries = this.entries;
    const at = (slotOf(f, g, tag) & (this.size - 1)) << 2;
    entries[at] = f;
    entries[at | 1] = g;
    entries[at | 2] = tag;
    entries[at | 3] = result;
    return result;
  }

  /** Doubles up to `size` entries. An entry then belongs in one of the two halves, and is harmless in the other. */
  growTo(size: number): void {
    while (2 * this.size <= Math.min(size, this.maxSize)) {
      const words = 4 * this.size;
      this.entries = withRoom(this.entries, words, 2 * words, 4 * this.maxSize);
      this.entries.copyWithin(words, 0, words);
      this.size *= 2;
    }
  }

  /** Forgets the entries that mention a node whose bit in `live` is clear. */
  retain(live: Int32Array): void {
    const entries = this.entries;
    for (let at = 0; at < this.size << 2; at += 4) {
      const f = entries[at] >> 1;
      const g = entries[at | 1] >> 1;
      const h = Math.max(entries[at | 2], 0) >> 1;
      const result = entries[at | 3] >> 1;
      const alive = (live[f >> 5] >> f) & (live[g >> 5] >> g) & (live[h >> 5] >> h) & (live[result >> 5] >> result);
      entries[at] &= -(alive & 1);
    }
  }

  clear(): void {
    this.entries.fill(0, 0, 4 * this.size);
  }
}

/**
 * Successive steps meet nodes with nearby indices. So a tile of 16 by 16 pairs of nodes is hashed as a whole to one
 * page of memory, in which each pair has a slot of its own.
 */
function slotOf(f: number, g: number, tag: number): number {
  const hash = hashOf(tag, f & ~30, g & ~30);
  return hash ^ (hash >> 15) ^ ((f & 30) >> 1) ^ ((g & 30) << 3);
}
