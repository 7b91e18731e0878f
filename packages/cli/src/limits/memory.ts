import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';

const MEGABYTE = 2 ** 20;
/** The rest is for the system, and for a table that doubles between two looks at the memory. */
const USABLE_SHARE = 0.8;
/** V8 counts its young generation into the heap's limit, but crashes when the old one is full. */
const YOUNG_GENERATION = 48 * MEGABYTE;
/** Below this the heap's limit is not looked up, which takes milliseconds. */
const SMALL_HEAP = 16 * MEGABYTE;

/** Most of the machine's memory, or of what its control group allows. */
export function defaultMemoryMegabytes(): number {
  return Math.floor((USABLE_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity)) / MEGABYTE);
}

let heapCapacity: number | undefined;

/** The heap's capacity in megabytes, if `heapUsed` comes so near it that V8 might crash. */
export function nearlyFullHeap(heapUsed: number): number | undefined {
  if (heapUsed < SMALL_HEAP) return undefined;
  heapCapacity ??= Math.max(SMALL_HEAP, getHeapStatistics().heap_size_limit - YOUNG_GENERATION);
  return heapUsed > USABLE_SHARE * heapCapacity ? Math.round(heapCapacity / MEGABYTE) : undefined;
}
