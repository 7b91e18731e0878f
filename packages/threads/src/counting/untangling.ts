import { cached } from '@moped/system';
import type { ThreadMove } from '../question.js';
import { conflict, type Footprint } from '../stepping/footprint.js';

/** Moves of one thread that stay together. */
export interface Block {
  readonly thread: number;
  readonly moves: readonly ThreadMove[];
  /** Undefined if no other block may pass it. */
  readonly footprint: Footprint | undefined;
  /** The threads that it starts. */
  readonly children: readonly number[];
}

/** Nobody reads a longer trace, and the work is quadratic. */
const MOST_BLOCKS = 500;

/** The same blocks with fewer switches, if it finds such an order. Only independent ones swap, so the end is the same. */
export function untangled(blocks: readonly Block[]): readonly Block[] {
  if (blocks.length > MOST_BLOCKS) return blocks;
  const awaited = new Map(
    blocks.map((block, at) => [block, blocks.slice(0, at).filter((other) => precedes(other, block))]),
  );
  const order = new Set<Block>();
  const queues = new Map<number, Block[]>();
  for (const block of blocks) cached(queues, block.thread, () => []).push(block);
  const readyIn = (queue: readonly Block[]) => {
    const waiting = queue.findIndex((block) => awaited.get(block)?.some((other) => !order.has(other)));
    return waiting < 0 ? queue.length : waiting;
  };
  while (order.size < blocks.length) {
    const longest = [...queues.values()].reduce((best, queue) => (readyIn(queue) > readyIn(best) ? queue : best));
    for (const block of longest.splice(0, readyIn(longest))) order.add(block);
  }
  return switchesIn([...order]) < switchesIn(blocks) ? [...order] : blocks;
}

/** Must a block stay before a later one of another thread? */
function precedes({ thread, footprint, children }: Block, later: Block): boolean {
  if (thread === later.thread) return false;
  return !footprint || !later.footprint || children.includes(later.thread) || conflict(footprint, later.footprint);
}

function switchesIn(blocks: readonly Block[]): number {
  return blocks.filter(({ thread }, at) => thread !== blocks[at - 1]?.thread).length;
}
