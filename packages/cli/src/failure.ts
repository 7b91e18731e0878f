import {
  type Diagnostic,
  InputError,
  InternalError,
  LimitError,
  type PartialResult,
  type Result,
} from '@moped/checker';
import { isStackOverflow } from '@moped/system';

export const EXIT = { verdict: 0, unexpected: 1, input: 2, limit: 3, internal: 4 } as const;

export interface Failure {
  readonly kind: 'input' | 'limit' | 'internal';
  readonly diagnostics: readonly Diagnostic[];
  readonly partial?: PartialResult;
}

/** Whatever was thrown, as something to tell the user. */
export function failureOf(error: unknown): Failure {
  if (error instanceof InputError) return { kind: 'input', diagnostics: error.diagnostics };
  if (error instanceof LimitError) return { kind: 'limit', diagnostics: error.diagnostics, partial: error.partial };
  const exhausted = exhaustedResource(error);
  if (exhausted) return { kind: 'limit', diagnostics: [{ severity: 'error', message: exhausted }] };
  const reason = error instanceof Error ? error.message : String(error);
  const hint = 'this is a fault in moped, not in your input; please report it with the model and the command';
  const origin = error instanceof InternalError || !(error instanceof Error) ? '' : ` (${error.name})`;
  return {
    kind: 'internal',
    diagnostics: [{ severity: 'error', message: `internal error: ${reason}${origin}`, hint }],
  };
}

const ALLOCATION = /allocation failed|^Invalid (typed array|array buffer|string) length|maximum size exceeded|too big/i;

/** V8 reports these as RangeErrors, which only their messages tell from faults. */
export function exhaustedResource(error: unknown): string | undefined {
  if (isStackOverflow(error)) return 'ran out of stack space';
  return error instanceof RangeError && ALLOCATION.test(error.message) ? 'ran out of memory' : undefined;
}

/** For a limit that was reached after the library had answered. */
export function limitWhileWriting(
  { diagnostics }: LimitError,
  { verdict, statistics }: Pick<Result, 'statistics'> & Partial<Result>,
  advice: string,
): LimitError {
  const message = verdict
    ? `the verdict was known by then, and is ${verdict}`
    : 'the answer was computed by then, but not all of it is written';
  const partial = { established: { verdict }, costliest: { variables: [] }, advice: [advice], statistics };
  return new LimitError([...diagnostics, { severity: 'note', message, hint: advice }], partial);
}
