import { allocate, BddLimitError, MAX_NODES, MAX_VARIABLES, megabytes } from '../limits.js';

/*
 * A node is four words: level, low edge, high edge, link. An edge is twice a node's index, plus one if complemented.
 * Node 0 is the constant false, and a low edge is never complemented, so each function has exactly one edge.
 */
export const LOW = 1;
export const HIGH = 2;
export const LINK = 3;

export const TERMINAL_LEVEL = MAX_VARIABLES;
/** The level of a node that is not in use. */
export const FREE = -1;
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
      if (!this.reserve(1))
        throw new BddLimitError(`the BDDs need more than ${this.count} nodes (${megabytes(this.bytes)})`);
      nodes = this.nodes;
    }
    const f = this.add(level, low, high);
    nodes[(f << 1) + LINK] = this.buckets[hash >>> this.shift];
    this.buckets[hash >>> this.shift] = f << 1;
    return f | sign;
  }

  /** A new node, for which there must be room. `make` does not find it before the next `reindex`. */
  add(level: number, low: number, high: number): number {
    const nodes = this.nodes;
    let at = this.free;
    if (at === 0) at = this.end++ << 2;
    else this.free = nodes[at + LINK];
    this.count++;
    nodes[at] = level;
    nodes[at + LOW] = low;
    nodes[at + HIGH] = high;
    return at >> 1;
  }

  /** Frees the node of an uncomplemented edge. `make` must not be called before the next `reindex`. */
  remove(f: number): void {
    this.nodes[f << 1] = FREE;
    this.nodes[(f << 1) + LINK] = this.free;
    this.free = f << 1;
    this.count--;
  }

  /** Frees every node whose bit in `live` is clear. */
  retain(live: Int32Array): void {
    const { nodes, end } = this;
    for (let node = 1; node < end; node++) {
      if (((live[node >> 5] >> node) & 1) === 0) nodes[node << 2] = FREE;
    }
    this.reindex();
  }

  reindex(): void {
    const { nodes, buckets, shift } = this;
    buckets.fill(0);
    let free = 0;
    let count = 1;
    for (let at = (this.end - 1) << 2; at > 0; at -= 4) {
      if (nodes[at] !== FREE) {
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

  /** Makes room for `extra` more nodes, unless that would pass the memory limit. */
  reserve(extra: number): boolean {
    const needed = this.count + extra;
    if (needed <= this.capacity) return true;
    if (needed > this.maxCapacity) return false;
    const capacity = Math.min(1 << (32 - Math.clz32(needed - 1)), this.maxCapacity);
    const shift = Math.clz32(capacity) + 1;
    const nodes = allocate(4 * capacity);
    const buckets = allocate(1 << (32 - shift));
    nodes.set(this.nodes);
    this.nodes = nodes;
    this.buckets = buckets;
    this.shift = shift;
    this.capacity = capacity;
    this.reindex();
    return true;
  }
}

/** The high bits are the good ones. */
export function hashNode(a: number, b: number, c: number): number {
  return (Math.imul(a, 0x2c1b3c6d) + Math.imul(b, -0x61c8864f) + Math.imul(c, -0x7a143595)) | 0;
}
