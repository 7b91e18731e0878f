import { allocate, BddLimitError, MAX_NODES, MAX_VARIABLES, megabytes } from '../limits.js';

/*
 * A node is four words: level, low edge, high edge, link. An edge is twice a node's index, plus one if complemented.
 * Node 0 is the constant false, and a low edge is never complemented, so each function has exactly one edge.
 */
export const LOW = 1;
export const HIGH = 2;
export const LINK = 3;

export const TERMINAL_LEVEL = MAX_VARIABLES;
const INITIAL_CAPACITY = 1 << 10;
const BYTES_PER_NODE = 20;

export class NodeTable {
  nodes = allocate(4 * INITIAL_CAPACITY);
  capacity = INITIAL_CAPACITY;
  /** Nodes in use, garbage and the terminal included. */
  count = 1;
  /** No node from this index on is in use. */
  end = 1;
  private free = 0;
  private buckets = allocate(INITIAL_CAPACITY);
  private shift = Math.clz32(INITIAL_CAPACITY) + 1;

  constructor(private readonly maxBytes: number) {
    this.nodes[0] = TERMINAL_LEVEL;
  }

  get bytes(): number {
    return this.nodes.byteLength + this.buckets.byteLength;
  }

  get maxCapacity(): number {
    return Math.min(MAX_NODES, Math.floor(this.maxBytes / BYTES_PER_NODE));
  }

  level(f: number): number {
    return this.nodes[(f >> 1) << 2];
  }

  low(f: number): number {
    return this.nodes[((f >> 1) << 2) + LOW] ^ (f & 1);
  }

  high(f: number): number {
    return this.nodes[((f >> 1) << 2) + HIGH] ^ (f & 1);
  }

  /** The cofactor for the variable at `level`, which must not lie below the top of `f`. */
  lowAt(level: number, f: number): number {
    return this.level(f) === level ? this.low(f) : f;
  }

  highAt(level: number, f: number): number {
    return this.level(f) === level ? this.high(f) : f;
  }

  /** The function "if the variable at `level` then `high` else `low`". Both must lie below `level`. */
  make(level: number, low: number, high: number): number {
    if (low === high) return low;
    const sign = low & 1;
    low ^= sign;
    high ^= sign;
    const hash = hashNode(level, low, high);
    let nodes = this.nodes;
    for (let at = this.buckets[hash >>> this.shift]; at !== 0; at = nodes[at + LINK]) {
      if (nodes[at + LOW] === low && nodes[at + HIGH] === high && nodes[at] === level) return (at >> 1) | sign;
    }
    if (this.count === this.capacity) {
      this.grow();
      nodes = this.nodes;
    }
    let at = this.free;
    if (at === 0) at = this.end++ << 2;
    else this.free = nodes[at + LINK];
    this.count++;
    nodes[at] = level;
    nodes[at + LOW] = low;
    nodes[at + HIGH] = high;
    nodes[at + LINK] = this.buckets[hash >>> this.shift];
    this.buckets[hash >>> this.shift] = at;
    return (at >> 1) | sign;
  }

  /** Frees every node whose bit in `live` is clear. */
  retain(live: Int32Array): void {
    const { nodes, buckets, shift } = this;
    buckets.fill(0);
    let free = 0;
    let count = 1;
    for (let node = this.end - 1; node > 0; node--) {
      const at = node << 2;
      if ((live[node >> 5] >> node) & 1) {
        const bucket = hashNode(nodes[at], nodes[at + LOW], nodes[at + HIGH]) >>> shift;
        nodes[at + LINK] = buckets[bucket];
        buckets[bucket] = at;
        count++;
      } else {
        nodes[at + LINK] = free;
        free = at;
      }
    }
    this.free = free;
    this.count = count;
  }

  private grow(): void {
    const capacity = Math.min(2 * this.capacity, this.maxCapacity);
    if (capacity <= this.capacity) {
      throw new BddLimitError(`the BDDs need more than ${this.capacity} nodes (${megabytes(this.bytes)})`);
    }
    const shift = Math.clz32(capacity) + 1;
    const nodes = allocate(4 * capacity);
    const buckets = allocate(1 << (32 - shift));
    nodes.set(this.nodes);
    for (let at = 4; at < this.end << 2; at += 4) {
      const bucket = hashNode(nodes[at], nodes[at + LOW], nodes[at + HIGH]) >>> shift;
      nodes[at + LINK] = buckets[bucket];
      buckets[bucket] = at;
    }
    this.nodes = nodes;
    this.buckets = buckets;
    this.shift = shift;
    this.capacity = capacity;
  }
}

/** The high bits are the good ones. */
export function hashNode(a: number, b: number, c: number): number {
  return (Math.imul(a, 0x2c1b3c6d) + Math.imul(b, -0x61c8864f) + Math.imul(c, -0x7a143595)) | 0;
}
