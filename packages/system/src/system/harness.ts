import type { Diagnostic } from '../errors/diagnostics.js';

/** A configuration as a harness needs it. With threads, it has the stack of the one that moves. */
export interface Snapshot {
  readonly globals: readonly bigint[];
  readonly top: { readonly symbol: number; readonly locals: readonly bigint[] } | undefined;
}

/** A run, rule by rule. */
export interface ConcreteRun {
  readonly start: Snapshot;
  readonly moves: Iterable<{ readonly before: Snapshot; readonly rule: number; readonly inLoop: boolean }>;
  readonly end: Snapshot;
}

export interface Harness {
  readonly text: string;
  /** Warnings of what the run needs besides the inputs. */
  readonly needs: readonly Diagnostic[];
}
