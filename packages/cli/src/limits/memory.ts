import { totalmem } from 'node:os';

const MEGABYTE = 2 ** 20;
/** The rest is for the system, and for a table that doubles between two looks at the memory. */
const USABLE_SHARE = 0.8;

/** Most of the machine's memory, or of what its control group allows. */
export function defaultMemoryMegabytes(): number {
  return Math.floor((USABLE_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity)) / MEGABYTE);
}
