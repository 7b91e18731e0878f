import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const MEGABYTE = 2 ** 20;
/** The rest is for what is allocated between two looks at the heap. */
const USABLE_SHARE = 0.8;
/** Below this the heap's limit is not looked up, which takes milliseconds. */
const SMALL_HEAP = 16 * MEGABYTE;

let capacity: number | undefined;
let collect: ((options: { type: 'minor' }) => void) | undefined;

/** The heap's capacity in megabytes, if `heapUsed` comes so near it that V8 might crash. */
export function nearlyFullHeap(heapUsed: number): number | undefined {
  if (heapUsed < SMALL_HEAP) return undefined;
  capacity ??= Math.max(SMALL_HEAP, oldGenerationBytes());
  const isFull = heapUsed > USABLE_SHARE * capacity && usedWithoutYoungGarbage() > USABLE_SHARE * capacity;
  return isFull ? Math.round(capacity / MEGABYTE) : undefined;
}

/** V8 crashes when its old generation is full, but tells only the limit of that and three semi-spaces together. */
function oldGenerationBytes(): number {
  const total = getHeapStatistics().heap_size_limit;
  const stated = sizeFlag('max-old-space-size');
  if (stated && stated < total) return stated;
  const largestSemiSpace = (Number.parseInt(process.versions.node, 10) > 22 ? 64 : 16) * MEGABYTE;
  // Where V8 divides a small heap itself, the young generation gets less than a quarter.
  return total - 3 * (sizeFlag('max-semi-space-size') || Math.min(largestSemiSpace, total / 12));
}

/** In bytes, or 0. The last one counts, and Node's command line comes after its environment. */
function sizeFlag(name: string): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  const last = [...flags.matchAll(new RegExp(`--${name}="?(\\d+)`, 'g'))].at(-1);
  return Number(last?.[1] ?? 0) * MEGABYTE;
}

/** The young generation can be larger than the old one, so its garbage alone could look like a full heap. */
function usedWithoutYoungGarbage(): number {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc');
  }
  collect?.({ type: 'minor' });
  return getHeapStatistics().used_heap_size;
}
