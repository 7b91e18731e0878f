import type { Diagnostic, Progress } from '@moped/checker';
import type { NoMainError } from '@moped/checker/inspection';
import type { JOBS } from './jobs.js';

export type JobName = keyof typeof JOBS;
export type InputOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type OutputOf<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export interface Failure {
  readonly diagnostics: readonly Diagnostic[];
  /** Set if a C file has no `main`, but another function. */
  readonly start?: NoMainError['start'];
}

/** A job sends any progress, then one of the other two. */
export type Reply = { progress: Progress } | { output: unknown } | { failure: Failure };
