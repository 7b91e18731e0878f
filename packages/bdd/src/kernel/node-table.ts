import { BddLimitError, MAX_VARIABLES } from '../limits.js';
import { hashOf } from './hash.js';
import { allocate, megabytes, withRoom } from './memory.js';

/*
 * An edge is twice a node's index, plus one if complemented. Node 0 is the constant false, and a low edge is never
 * complemented, so each function has exactly one edge. A node's words start at `at`, four times its index.
 * Hot code takes its constants from enums, since a bundler inlines those.
 */
export enum Word {
  Level = 0,
  Low = 1,
  High = 2,
  /** Where the node's guest starts, or 0. In a free node, where the next free one does. */
  Link = 3,
}

/** An entry of the hash table is a node's index under four bits of its hash, which spare most comparisons. */
enum Entry {
  Node = 0x0fffffff,
  HashShift = 28,
}

export const TERMINAL_LEVEL = MAX_VARIABLES;
/** The level of a node that is not in use. */
export const FREE = -1;

const INITIAL_CAPACITY = 1 << 10;
/** Four words, and at worst two in the hash table. */
const MAX_BYTES_PER_NODE = 24;

/**
 * The nodes, each stored once. A node's host is its child with the higher index, and the first node to have a host is
 * that host's guest. Only the others go into a hash table. Most nodes are built straight after a child, so most are
 * found, or found to be new, in memory that has just been used.
 */
export class NodeTable {
  nodes = allocate(4 * INITIAL_CAPACITY);
  capacity = INITIAL_CAPACITY;
  readonly maxCapacity: number;
  /** Nodes in use, garbage and the terminal included. */
  count = 1;
  /** No node from this index on has ever been used. */
  end = 1;
  private free = 0;
  /** Open addressing, in the first `-1 >>> shift` plus one words. There are always enough to hold every node. */
  private buckets = allocate(2 * INITIAL_CAPACITY);
  private shift = 24;
  /** Nodes that are not guests. */
  private hashed = 0;
  /** Half the hash table, or 0 while it is out of date: a stack overflow may interrupt its rebuilding. */
  private maxHashed = 0;

  constructor(maxBytes: number) {
    this.maxCapacity = Math.min(Entry.Node, Math.floor(maxBytes / MAX_BYTES_PER_NODE)) | 0;
    this.nodes[Word.Level] = TERMINAL_LEVEL;
  }

  /** The memory that has been touched. */
  get bytes(): number {
    return 16 * this.end + 4 * this.bucketCount;
  }

  private get bucketCount(): number {
    return 1 << (32 - this.shift);
  }

  level(f: number): number {
    return this.nodes[(f >> 1) << 2];
  }

  low(f: number): number {
    return this.nodes[((f >> 1) << 2) | Word.Low] ^ (f & 1);
  }

  high(f: number): number {
    return this.nodes[((f >> 1) << 2) | Word.High] ^ (f & 1);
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
    const nodes = this.nodes;
    const link = ((Math.max(low, high) >> 1) << 2) | Word.Link;
    const guest = nodes[link];
    if (guest === 0) {
      if (this.count === this.capacity) this.grow();
      const f = this.add(level, low, high);
      this.nodes[link] = f << 1;
      return f | sign;
    }
    if (nodes[guest | Word.Low] === low && nodes[guest | Word.High] === high && nodes[guest] === level) {
      return (guest >> 1) | sign;
    }
    return this.makeHashed(level, low, high) | sign;
  }

  /** A new node, for which there must be room. `make` does not find it before the next `reindex`. */
  add(level: number, low: number, high: number): number {
    const nodes = this.nodes;
    let at = this.free;
    if (at === 0) at = this.end++ << 2;
    else this.free = nodes[at | Word.Link];
    this.count++;
    nodes[at] = level;
    nodes[at | Word.Low] = low;
    nodes[at | Word.High] = high;
    nodes[at | Word.Link] = 0;
    return at >> 1;
  }

  /** Frees the node of an uncomplemented edge. `make` must not be called before the next `reindex`. */
  remove(f: number): void {
    this.nodes[f << 1] = FREE;
    this.nodes[(f << 1) | Word.Link] = this.free;
    this.free = f << 1;
    this.count--;
  }

  /** Frees every node whose bit in `live` is clear. The lowest are reused first, so new nodes ascend. */
  retain(live: Int32Array): void {
    this.free = 0;
    this.count = this.end;
    for (let node = this.end - 1; node > 0; node--) {
      if (((live[node >> 5] >> node) & 1) === 0) this.remove(node << 1);
    }
    this.reindex();
  }

  /** Chooses the guests anew. */
  reindex(): void {
    const { nodes } = this;
    const end = this.end << 2;
    for (let at = 0; at < end; at += 4) if (nodes[at] !== FREE) nodes[at | Word.Link] = 0;
    let hashed = 0;
    for (let at = 4; at < end; at += 4) {
      if (nodes[at] === FREE) continue;
      if (nodes[hostLink(nodes, at)] === 0) nodes[hostLink(nodes, at)] = at;
      else hashed++;
    }
    this.hashed = hashed;
    this.maxHashed = 0;
  }

  /** Makes room for `extra` more nodes, unless that would pass the memory limit. */
  reserve(extra: number): boolean {
    const needed = this.count + extra;
    if (needed <= this.capacity) return true;
    if (needed > this.maxCapacity) return false;
    const wanted = Math.min(needed + (needed >> 3), this.maxCapacity);
    const nodes = withRoom(this.nodes, 4 * this.end, 4 * needed, 4 * this.maxCapacity);
    const capacity = Math.min(wanted, nodes.length >> 2);
    this.buckets = withRoom(this.buckets, this.bucketCount, bucketsFor(capacity), bucketsFor(this.maxCapacity));
    this.nodes = nodes;
    this.capacity = capacity;
    return true;
  }

  private grow(): void {
    if (this.reserve(1)) return;
    throw new BddLimitError(`the BDDs need more than ${this.count} nodes (${megabytes(this.bytes)})`);
  }

  private makeHashed(level: number, low: number, high: number): number {
    if (this.hashed >= this.maxHashed) this.rehash();
    const { nodes, buckets, shift } = this;
    const hash = hashOf(level, low, high);
    const stamp = hash << Entry.HashShift;
    let bucket = hash >>> shift;
    for (let entry = buckets[bucket]; entry !== 0; entry = buckets[bucket]) {
      if ((entry & ~Entry.Node) === stamp) {
        const at = (entry & Entry.Node) << 2;
        if (nodes[at | Word.Low] === low && nodes[at | Word.High] === high && nodes[at] === level) return at >> 1;
      }
      bucket = (bucket + 1) & (-1 >>> shift);
    }
    if (this.count === this.capacity) this.grow();
    const f = this.add(level, low, high);
    this.buckets[bucket] = stamp | (f >> 1);
    this.hashed++;
    return f;
  }

  /** Enters the nodes that are not guests, with room for at least one more. */
  private rehash(): void {
    this.maxHashed = 0;
    const { nodes, buckets } = this;
    const size = Math.max(this.bucketCount, bucketsFor(this.hashed + 1));
    const shift = Math.clz32(size) + 1;
    buckets.fill(0, 0, size);
    for (let at = 4; at < this.end << 2; at += 4) {
      if (nodes[at] === FREE || nodes[hostLink(nodes, at)] === at) continue;
      const hash = hashOf(nodes[at], nodes[at | Word.Low], nodes[at | Word.High]);
      let bucket = hash >>> shift;
      while (buckets[bucket] !== 0) bucket = (bucket + 1) & (size - 1);
      buckets[bucket] = (hash << Entry.HashShift) | (at >> 2);
    }
    this.shift = shift;
    this.maxHashed = size >> 1;
  }
}

function hostLink(nodes: Int32Array, at: number): number {
  return ((Math.max(nodes[at | Word.Low], nodes[at | Word.High]) >> 1) << 2) | Word.Link;
}

/** The least power of two that `entries` fill at most half. */
function bucketsFor(entries: number): number {
  return 2 << (32 - Math.clz32(Math.max(entries - 1, 0)));
}
