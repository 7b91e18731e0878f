/** Too many nodes, variables or bits, or a diagram deeper than the call stack. The manager stays usable. */
export class BddLimitError extends Error {
  override readonly name = 'BddLimitError';
}

export const MAX_VARIABLES = 1 << 20;

/** Keeps every offset into the node array a 32-bit integer. */
export const MAX_NODES = 1 << 28;

/** A stack overflow as a BddLimitError, and any other error as it is. */
export function explainOverflow(error: unknown): unknown {
  const overflowed = error instanceof Error && /call stack size|too much recursion/.test(error.message);
  return overflowed ? new BddLimitError('a BDD has more levels than the call stack can hold') : error;
}

/** A zeroed table. */
export function allocate(words: number): Int32Array {
  try {
    return new Int32Array(words);
  } catch (error) {
    if (explainOverflow(error) !== error) throw error;
    throw new BddLimitError(`no memory is left for a BDD table of ${megabytes(4 * words)}`);
  }
}

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MB`;
}
