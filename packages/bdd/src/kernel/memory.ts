import { BddLimitError } from '../limits.js';

/** Untouched pages take no memory, whereas a copy takes it twice, so tables are given room far ahead of need. */
const HEADROOM = 64;
/** Where address space is scarce, room that is never used must not take it from others. */
const SCARCE_HEADROOM = 2;
/** No question is asked about a table of fewer words. */
const SMALL_TABLE = 1 << 20;

let spareBytes: (() => number) | undefined;

/** For a process whose address space is limited. `spare` tells how many more bytes all managers may reserve. */
export function limitTables(spare: (() => number) | undefined): void {
  spareBytes = spare;
}

/** A zeroed array of `words` words, or of up to `wanted` if the system has them to spare. */
export function allocate(words: number, wanted = words): Int32Array {
  const spare = spareBytes && wanted > SMALL_TABLE ? spareBytes() / 4 : Number.POSITIVE_INFINITY;
  const modest = Math.min(wanted, Math.floor(SCARCE_HEADROOM * words));
  for (const length of new Set([wanted <= spare / 16 ? wanted : modest, modest, words])) {
    try {
      if (length <= spare) return new Int32Array(length);
    } catch (error) {
      if (/call stack size|too much recursion/.test(String(error))) throw error;
    }
  }
  throw new BddLimitError(`no memory is left for a BDD table of ${megabytes(4 * words)}`);
}

/** `table` if it has `words` words; else a longer one, of at most `maxWords`, that starts with its first `used`. */
export function withRoom(table: Int32Array, used: number, words: number, maxWords: number): Int32Array {
  if (words <= table.length) return table;
  const longer = allocate(words, Math.max(words, Math.min(HEADROOM * table.length, maxWords)));
  longer.set(table.subarray(0, used));
  return longer;
}

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MB`;
}
