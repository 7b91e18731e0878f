/** Too many nodes, variables or bits. The manager stays usable. */
export class BddLimitError extends Error {
  override readonly name = 'BddLimitError';
}

export const MAX_VARIABLES = 1 << 20;
