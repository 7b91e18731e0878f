/** Too many nodes, variables or bits, or a diagram deeper than the call stack. The manager stays usable. */
export class BddLimitError extends Error {
  override readonly name = 'BddLimitError';
}

export const MAX_VARIABLES = 1 << 20;

/** A stack overflow as a BddLimitError, and any other error as it is. */
export function explainOverflow(error: unknown): unknown {
  const overflowed = error instanceof Error && /call stack size|too much recursion/.test(error.message);
  return overflowed ? new BddLimitError('a BDD has more levels than the call stack can hold') : error;
}
