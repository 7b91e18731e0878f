import type { Bdd } from '../handles.js';
import type { Kernel } from './kernel.js';
import { allocate } from './memory.js';

/** Calls `keep` with each function that its owner still needs. */
export type RootProvider = (keep: (f: Bdd) => void) => void;

/** Garbage is worth keeping while it is small: the cache brings much of it back to life. */
const MIN_GARBAGE = 1 << 18;

/** Mark and sweep. Nodes never move, so handles stay valid. */
export class Collector {
  collections = 0;
  /** The node count at which a collection is due. */
  dueAt = 0;
  /** The node count from which the new nodes pay for a collection, which visits each root and each slot. */
  affordableAt = 0;
  private peak = 0;
  private readonly providers = new Set<{ provide: RootProvider }>();

  constructor(private readonly kernel: Kernel) {
    this.schedule(0);
  }

  get peakNodes(): number {
    return Math.max(this.peak, this.kernel.table.count);
  }

  addRoots(provide: RootProvider): () => void {
    const registration = { provide };
    this.providers.add(registration);
    return () => void this.providers.delete(registration);
  }

  forEachRoot(visit: (f: Bdd) => void): void {
    for (const { provide } of this.providers) provide(visit);
  }

  collect(): void {
    const { table, cache } = this.kernel;
    const live = allocate((table.end >> 5) + 1);
    live[0] = 1;
    const pending: number[] = [];
    let roots = 0;
    this.forEachRoot((root) => {
      roots++;
      for (let f: number | undefined = root; f !== undefined; f = pending.pop()) {
        for (; ((live[f >> 6] >> (f >> 1)) & 1) === 0; f = table.low(f)) {
          live[f >> 6] |= 1 << (f >> 1);
          pending.push(table.high(f));
        }
      }
    });
    this.peak = this.peakNodes;
    cache.retain(live);
    table.retain(live);
    this.collections++;
    this.schedule(roots);
  }

  /** Plans the next collection, given that the table holds no garbage now. */
  schedule(roots: number): void {
    const { count, end, maxCapacity } = this.kernel.table;
    const slots = Math.max(end, this.kernel.cache.size);
    const garbage = Math.max(MIN_GARBAGE, count, roots, slots >> 1);
    this.dueAt = count + Math.min(garbage, Math.max((maxCapacity - count) >> 1, maxCapacity >> 4));
    this.affordableAt = count + (Math.max(slots, roots) >> 2);
  }
}
