import type { AssertionKind, Diagnostic, Location } from '@moped/system';
import type { Statistics, Trace } from './result.js';

/** An `assert`, or what a statement takes for granted. */
export interface AssertionPlace {
  readonly kind: AssertionKind;
  readonly location: Location;
  /** The `assert` statement, or words such as `the divisor is not 0`. */
  readonly text: string;
}

export interface AssertionStatus<W = bigint> extends AssertionPlace {
  readonly status: 'holds' | 'can fail' | 'never reached';
  /** A path to a failure of this assertion, unless `trace` is false. */
  readonly trace?: Trace<W>;
}

export interface DeadCodeReport {
  /** The longest stretches of one procedure's statements that no run reaches, in source order. */
  readonly unreached: readonly {
    readonly procedure: string;
    /** In C only. */
    readonly file?: string;
    /** Where the first statement begins. */
    readonly line: number;
    readonly column: number;
    /** Where the last one ends. */
    readonly lastLine: number;
    readonly statements: number;
  }[];
  /** The tests of `if`, `elsif` and `while` that go one way, and never the other. */
  readonly conditions: readonly { readonly location: Location; readonly text: string; readonly always: boolean }[];
  /** Set if these bounds on threads were met: code that is listed may be reached beyond them. */
  readonly boundsMet?: readonly ('threads' | 'contexts')[];
  readonly model: { readonly name: string };
  readonly notes: readonly Diagnostic[];
  readonly statistics: Statistics;
}
