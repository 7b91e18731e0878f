import type { Collector } from '../kernel/collector.js';
import type { Kernel } from '../kernel/kernel.js';
import { LevelSwapper } from './level-swapper.js';

/** A block turns back once the table is this much larger than at its best place. */
const MAX_GROWTH = 1.2;
/** The same for the orders passed on the way, in which two blocks are partly interleaved. */
const MAX_PASSING_GROWTH = 2;
/** Shrinking to this fraction earns a pass its effort again. */
const PROGRESS = 0.9;
const POLL_INTERVAL = 1 << 16;

/** Layers that move together: a group, and below it the groups that no function ties to other variables. */
interface Block {
  readonly layers: number[];
  /** The layers that are not isolated. Only they need swapping. */
  readonly tied: number[];
}

/** One pass of Rudell's sifting over blocks of variables. The table must hold no garbage. */
export class SiftingPass {
  private readonly swapper: LevelSwapper;
  private readonly blocks: Block[];
  private pollAt = 0;

  constructor(
    private readonly kernel: Kernel,
    collector: Collector,
  ) {
    this.swapper = new LevelSwapper(kernel.table, kernel.order.levels.length);
    this.blocks = this.findBlocks();
    collector.forEachRoot((f) => this.swapper.reference(f));
  }

  /** Takes the largest blocks first, and stops after `effort` node visits without progress. */
  run(effort: number): void {
    const { swapper } = this;
    const { table, order, cache } = this.kernel;
    const sizeOf = (block: Block) => block.tied.reduce((sum, layer) => sum + swapper.sizeOf(layer), 0);
    let milestone = table.count;
    let deadline = effort;
    try {
      for (const block of this.blocks.toSorted((a, b) => sizeOf(b) - sizeOf(a))) {
        if (swapper.work >= deadline) break;
        this.place(block, deadline);
        if (table.count < PROGRESS * milestone) {
          milestone = table.count;
          deadline = swapper.work + effort;
        }
      }
    } finally {
      const topFirst = this.blocks.flatMap((block) => block.layers);
      swapper.finish(topFirst);
      order.rearrange(topFirst.map((layer) => order.variables[layer]));
      cache.clear();
    }
  }

  private findBlocks(): Block[] {
    const { variables, leaders } = this.kernel.order;
    const blocks: Block[] = [];
    for (let level = 0; level < variables.length; ) {
      const leader = leaders[variables[level]];
      const layers: number[] = [];
      while (level < variables.length && leaders[variables[level]] === leader) layers.push(level++);
      const tied = layers.filter((layer) => !this.swapper.isIsolated(layer));
      if (tied.length > 0 || blocks.length === 0) blocks.push({ layers, tied });
      else for (const layer of layers) blocks[blocks.length - 1].layers.push(layer);
    }
    return blocks;
  }

  /** Tries the block towards the nearer end, then towards the other, and leaves it at the best place seen. */
  private place(block: Block, deadline: number): void {
    const { table } = this.kernel;
    const start = this.blocks.indexOf(block);
    let position = start;
    let bestPosition = start;
    let bestCount = table.count;
    const move = (direction: number, limit: number): boolean => {
      if (!this.exchange(Math.min(position, position + direction), limit)) return false;
      position += direction;
      return true;
    };
    const returnTo = (target: number): void => {
      while (position !== target && move(Math.sign(target - position), Number.POSITIVE_INFINITY));
    };

    for (const direction of 2 * start < this.blocks.length ? [-1, 1] : [1, -1]) {
      if (this.swapper.work >= deadline) break;
      returnTo(start);
      while (this.blocks[position + direction] !== undefined && this.swapper.work < deadline) {
        if (table.count > MAX_GROWTH * bestCount && position !== start) break;
        if (!move(direction, MAX_PASSING_GROWTH * table.count)) break;
        if (table.count < bestCount) {
          bestCount = table.count;
          bestPosition = position;
        }
      }
    }
    returnTo(bestPosition);
  }

  /** Exchanges a block with the next, wholly or not at all: not if that takes over `limit` nodes, or `poll` throws. */
  private exchange(position: number, limit: number): boolean {
    const { blocks, swapper, kernel } = this;
    const sinking = blocks[position].tied;
    const rising = blocks[position + 1].tied;
    const upperAt = (swap: number) => sinking[sinking.length - 1 - (swap % sinking.length)];
    const lowerAt = (swap: number) => rising[Math.floor(swap / sinking.length)];
    const swaps = sinking.length * rising.length;
    let done = 0;
    try {
      for (; done < swaps; done++) {
        if (swapper.work >= this.pollAt) {
          this.pollAt = swapper.work + POLL_INTERVAL;
          kernel.poll();
        }
        if (kernel.table.count > limit || !swapper.reserve(upperAt(done))) return false;
        swapper.swap(upperAt(done), lowerAt(done));
      }
    } finally {
      if (done < swaps) while (done-- > 0) swapper.swap(lowerAt(done), upperAt(done));
    }
    [blocks[position], blocks[position + 1]] = [blocks[position + 1], blocks[position]];
    return true;
  }
}
