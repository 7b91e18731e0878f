import { hashOf } from '../kernel/hash.js';
import { allocate, withRoom } from '../kernel/memory.js';
import { FREE, type NodeTable, Word } from '../kernel/node-table.js';

/** What a swap of two empty layers costs, in visits to a node. */
const SWAP_OVERHEAD = 8;

/**
 * Exchanges adjacent variables in place, so that every live handle keeps its function. A layer is the nodes of one
 * variable. It goes by the level that it had at the start, which its nodes also carry until `finish`.
 */
export class LevelSwapper {
  /** Nodes visited so far. */
  work = 0;
  private readonly layers: number[][];
  /** For each node, its parents and the roots that point at it. */
  private references: Int32Array;
  /** An open-addressed index of the layer that is sinking, the only one in which a swap looks nodes up. */
  private index = allocate(16);
  private indexShift = 0;

  /** The table must hold no garbage. */
  constructor(
    private readonly table: NodeTable,
    levels: number,
  ) {
    this.layers = Array.from({ length: levels }, () => []);
    this.references = allocate(table.capacity);
    for (let f = 2; f < 2 * table.end; f += 2) {
      if (table.level(f) === FREE) continue;
      this.layers[table.level(f)].push(f);
      this.reference(table.low(f));
      this.reference(table.high(f));
    }
  }

  reference(f: number): number {
    this.references[f >> 1]++;
    return f;
  }

  sizeOf(layer: number): number {
    return this.layers[layer].length;
  }

  /** Whether the layer is at most a literal that nothing points at, and so fits anywhere. */
  isIsolated(layer: number): boolean {
    return this.layers[layer].every(
      (f) => this.table.high(f) === 1 && this.table.low(f) === 0 && this.references[f >> 1] === 0,
    );
  }

  /** Makes room for sinking `upper` by one level, and for undoing that. False if there is none. */
  reserve(upper: number): boolean {
    const { table } = this;
    if (!table.reserve(2 * this.sizeOf(upper))) return false;
    this.references = withRoom(this.references, table.end, table.capacity, table.maxCapacity);
    return true;
  }

  /** Only isolated layers may lie between the two. */
  swap(upper: number, lower: number): void {
    const { table, references } = this;
    const nodes = table.nodes;
    const sinking = this.layers[upper];
    this.work += SWAP_OVERHEAD + sinking.length;
    const entangled = this.takeEntangled(sinking, lower);
    if (entangled.length === 0) return;
    this.buildIndex(sinking, sinking.length + 2 * entangled.length);

    for (const f of entangled) {
      const low = nodes[(f << 1) | Word.Low];
      const high = nodes[(f << 1) | Word.High];
      nodes[f << 1] = lower;
      nodes[(f << 1) | Word.Low] = this.reference(this.make(upper, table.lowAt(lower, low), table.lowAt(lower, high)));
      nodes[(f << 1) | Word.High] = this.reference(
        this.make(upper, table.highAt(lower, low), table.highAt(lower, high)),
      );
      references[low >> 1]--;
      references[high >> 1]--;
    }

    // The children of a node that dies here have just got new parents, so nothing dies further down.
    for (const f of this.layers[lower]) {
      if (references[f >> 1] > 0) {
        entangled.push(f);
      } else {
        references[table.low(f) >> 1]--;
        references[table.high(f) >> 1]--;
        table.remove(f);
      }
    }
    this.work += sinking.length + entangled.length + this.sizeOf(lower);
    this.layers[lower] = entangled;
  }

  /** Gives the nodes their new levels and hands the table back. */
  finish(topFirst: readonly number[]): void {
    const nodes = this.table.nodes;
    topFirst.forEach((layer, level) => {
      for (const f of this.layers[layer]) nodes[f << 1] = level;
    });
    this.table.reindex();
  }

  /** Removes and returns the members that have a child in `lower`. */
  private takeEntangled(members: number[], lower: number): number[] {
    const { table } = this;
    const entangled: number[] = [];
    let kept = 0;
    for (const f of members) {
      if (table.level(table.low(f)) === lower || table.level(table.high(f)) === lower) entangled.push(f);
      else members[kept++] = f;
    }
    if (entangled.length > 0) members.length = kept;
    return entangled;
  }

  private buildIndex(members: readonly number[], room: number): void {
    this.indexShift = Math.clz32(room + (room >> 1));
    const size = 1 << (32 - this.indexShift);
    if (this.index.length < size) this.index = allocate(size);
    else this.index.fill(0, 0, size);
    for (const f of members) this.index[this.slotOf(this.table.low(f), this.table.high(f))] = f;
  }

  /** Where the node with these children is, or belongs. */
  private slotOf(low: number, high: number): number {
    const { index, table, indexShift } = this;
    let slot = hashOf(0, low, high) >>> indexShift;
    while (index[slot] !== 0 && (table.low(index[slot]) !== low || table.high(index[slot]) !== high)) {
      slot = (slot + 1) & (-1 >>> indexShift);
    }
    return slot;
  }

  private make(layer: number, low: number, high: number): number {
    if (low === high) return low;
    const sign = low & 1;
    const slot = this.slotOf(low ^ sign, high ^ sign);
    if (this.index[slot] === 0) {
      this.index[slot] = this.table.add(layer, this.reference(low ^ sign), this.reference(high ^ sign));
      this.layers[layer].push(this.index[slot]);
    }
    return this.index[slot] | sign;
  }
}
