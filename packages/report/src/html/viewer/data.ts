import type { Result } from '@moped/checker';

/** What the page knows of a trace. Numbers index the tables of `ViewerData`; -1 stands for none. */
export interface ViewerData extends EncodedTrace {
  readonly language: Result['model']['language'];
  readonly isProgram: boolean;
  /** By name, the model's own file and the others that the trace passes through. */
  readonly sources: readonly { readonly name: string; readonly text: string }[];
  /** What the last step means, unless it closes a loop. */
  readonly ending: string;
  /** The threads that stand still at the end of a path, or in the loop of a lasso. */
  readonly stillThreads: readonly Standstill[];
}

export interface Standstill {
  readonly thread: number;
  readonly startedWith: string;
  /** Words that follow the thread's name, such as `is held up: assume free;`. */
  readonly reason: string;
}

export interface EncodedTrace {
  /** Control locations and values. */
  readonly words: readonly string[];
  /** Lists of variable names. */
  readonly scopes: readonly (readonly string[])[];
  /** Either `[~scope, value, value, …]` or, changing an earlier one, `[valuation, variable, value, variable, …]`. */
  readonly valuations: readonly (readonly number[])[];
  readonly sites: readonly Site[];
  readonly rules: readonly Rule[];
  readonly frames: Columns<'site' | 'locals' | 'below'>;
  readonly steps: Columns<'control' | 'globals' | 'top' | 'rule'>;
  /** With threads, by step: the one that moves next, and then the top frame of each. */
  readonly threads?: readonly (readonly number[])[];
  /** By step: the length, written out, of the call that the checker folded into it. */
  readonly folded: Readonly<Record<number, string>>;
  /** The step from which the loop of a lasso sets out. */
  readonly loopStart: number;
  /** Whether the trace goes on after the last step. */
  readonly cut: boolean;
}

/** A table by column. Each entry is the difference from the one before, which keeps it short. */
export type Columns<Name extends string> = Readonly<Record<Name, readonly number[]>>;

/** A place in the model where a frame can stand. */
export interface Site {
  readonly name: string;
  readonly procedure?: string;
  readonly file?: string;
  readonly line?: number;
  readonly labels?: readonly string[];
  readonly statement?: string;
}

export interface Rule {
  readonly label?: string;
  readonly line?: number;
}
