import { BddLimitError } from '../limits.js';

/** Untouched pages take no memory, whereas a copy takes it twice, so tables are given room far ahead of need. */
const HEADROOM = 64;

/** A zeroed array of `words` words, or of up to `wanted` if the system grants them. */
export function allocate(words: number, wanted = words): Int32Array {
  try {
    return new Int32Array(wanted);
  } catch (error) {
    if (/call stack size|too much recursion/.test(String(error))) throw error;
    if (wanted > words) return allocate(words, Math.max(words, Math.floor(wanted / 2)));
    throw new BddLimitError(`no memory is left for a BDD table of ${megabytes(4 * words)}`);
  }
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
