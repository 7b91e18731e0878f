import { DiagnosedError, type Diagnostic, diagnostic, type Location } from './diagnostics.js';
import type { PartialResult } from './partial-result.js';

/** Size limits on input, far above real use. docs/limits.md states them for users. */
export const LIMITS = {
  /** Parentheses, operators, quantifiers and statements inside one another. */
  nesting: 500,
  /** Bits of a declared integer. */
  integerBits: 256,
  /** Bits of any value in a calculation. */
  termBits: 4096,
  arrayElements: 65_536,
  /** Copies of quantifier bodies in one expression. */
  quantifierExpansion: 1_000_000,
  /** Those of them that do not fold to a constant. Each costs some 30 microseconds to lower and encode. */
  quantifiedConditions: 100_000,
  /** Bits of the globals and one frame's locals together. */
  stateBits: 262_144,
  /** The same, for the methods that give each bit a variable in their diagrams. */
  encodedBits: 16_384,
  /** States of a Büchi automaton, or of a deterministic automaton over stacks. */
  automatonStates: 10_000,
  /** Cells of one constant object of C, such as a string or a table. */
  constantCells: 32_768,
  /** The product of the variable lengths of an array in C. */
  variableLength: 64,
  /** Calls of one C function whose locals are pointed to at once, and threads that a C program tells apart. */
  instances: 64,
  /** C files that include one another. */
  includeDepth: 200,
  /** Tokens that C's macros and repeated inclusions may produce, however short the input. */
  expandedTokens: 5_000_000,
  /** So many more are allowed for each character of the input. */
  expandedTokensPerCharacter: 2,
} as const;

/** Time, memory or one of the stated size limits ran out, or the run was aborted. */
export class LimitError extends DiagnosedError {
  override readonly name = 'LimitError';

  /** `partial` is what the run had found out by then. The diagnostics say the same in words. */
  constructor(
    cause: string | readonly Diagnostic[],
    readonly partial?: PartialResult,
  ) {
    super(cause);
  }
}

export function limitExceeded(message: string, location?: Location, hint?: string): LimitError {
  return new LimitError([diagnostic('error', message, location, hint)]);
}

/** V8 and Safari throw a `RangeError`, and Firefox an `InternalError` of its own. Only the message tells it from a fault. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /^(Maximum call stack size exceeded|too much recursion)/.test(error.message);
}

/** Called now and then by every long loop; throws to stop the run. A call may read the clock, so batch them. */
export type Poll = () => void;
