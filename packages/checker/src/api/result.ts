import type { CSettings } from '@moped/languages';
import type { Diagnostic, Location, Statistics } from '@moped/system';
import type { Caveat } from './caveats.js';
import type { AssertionPlace, AssertionStatus } from './findings.js';
import type { ModelSource, Options, Query } from './request.js';

export type { Statistics };

/** By variable name, in the order of declaration. An array has an entry per element, such as `a[3]`. */
export type Values = ReadonlyMap<string, boolean | bigint>;

/** The same for people: by name, a text such as `-1`, `IDLE` or `&buffer[2]`. */
export type ShownValues = ReadonlyMap<string, string>;

/** A stack frame. Frames that a step leaves alone are the same objects before and after it. */
export interface Frame {
  /** The stack symbol; in a program, `procedure:line`. */
  readonly name: string;
  /** These are set in programs. A frame below the top stands at its call. */
  readonly procedure?: string;
  /** In C only. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly labels?: readonly string[];
  readonly statement?: string;
  /** Where several steps have this line and column, as with calls within an expression, which comes next, from 1. */
  readonly part?: number;
  readonly locals: Values;
  /** In C: the locals that are in scope. */
  readonly shownLocals?: ShownValues;
  /** Values that the checker keeps in the frame, such as the result of such a call. Only a replay needs them. */
  readonly temporaries?: Values;
  /** 1 for the bottom frame. */
  readonly depth: number;
  readonly below: Frame | undefined;
}

/** A configuration of a trace, and how the trace came to it. */
export interface Step {
  readonly control: string;
  readonly globals: Values;
  /** In C: the static variables, and those locals that other frames can point to. */
  readonly shownGlobals?: ShownValues;
  /** Undefined once the stack is empty. */
  readonly top: Frame | undefined;
  /** With threads: the one that `top` belongs to, which moves next. They count from 0 as they are created. */
  readonly thread?: number;
  /** With threads: the top frame of each. */
  readonly stacks?: readonly (Frame | undefined)[];
  /** The rule that led here. The first step has none, nor has the repetition of a run's last configuration. */
  readonly rule?: { readonly label?: string; readonly line?: number };
  /** Set when `rule` began a call that is folded into this step: how many steps it stands for. */
  readonly folded?: bigint;
  /**
   * Is this in the loop of a lasso? The loop's last head and values are those of the stem's last step, `drifting` ones
   * aside.
   */
  readonly inLoop: boolean;
}

export type RepeatingCall = Pick<Frame, 'name' | 'procedure' | 'file' | 'line' | 'column' | 'statement'>;

/** A thread that does not move any more. */
export interface StillThread {
  readonly thread: number;
  /** Such as `main`, or `worker(i) with i = 2`. */
  readonly startedWith: string;
  /**
   * One that is passed over could move all the time, which only an unfair run allows. One that is spinning is stuck,
   * though it can move.
   */
  readonly state: 'ended' | 'blocked' | 'passed over' | 'idle' | 'spinning';
  /** What blocks it: a statement or an `enforce` clause as it is written, or else the reason in words. */
  readonly condition?: string;
  /** Of that condition, or else of its next statement. */
  readonly location?: Location;
}

/** A witness or counterexample, already replayed by the interpreter. It may be exponentially long. */
export interface Trace<W = bigint> {
  readonly kind: 'path' | 'lasso';
  /** How many moves it makes, loop included: one less than it has configurations. */
  readonly length: bigint;
  /** Of the path or the stem, when the shortest or the longest was asked for. */
  readonly weight?: W;
  /** In place of `weight`, where there is always a heavier path, or a lighter one. The trace is then any path. */
  readonly unbounded?: 'infinity' | '-infinity';
  /** Of a lasso: variables that the loop changes but does not depend on, if they take many rounds to repeat. */
  readonly drifting?: readonly string[];
  /**
   * With threads. A deadlock lists every thread, and the query `stuck` those that are stuck. A lasso lists those that
   * stand still in its loop and have not ended.
   */
  readonly stillThreads?: readonly StillThread[];
  /** Streams the configurations. If there are more than `maxSteps` moves, completed calls are folded. */
  steps(options?: { readonly maxSteps?: number }): Iterable<Step>;
}

/** A directed graph for drawing. Edges name their nodes by index. */
export interface Graph {
  readonly kind: 'automaton' | 'heads' | 'flow';
  readonly nodes: readonly {
    readonly label: string;
    readonly initial?: boolean;
    readonly accepting?: boolean;
    /** The procedure in a flow graph; the repeating component in a head graph. */
    readonly group?: string;
  }[];
  readonly edges: readonly {
    readonly from: number;
    readonly to: number;
    readonly label?: string;
    readonly kind?: 'call' | 'summary';
  }[];
}

export interface Result<W = bigint> {
  readonly verdict: 'YES' | 'NO';
  /** With defaults filled in. */
  readonly query: Query;
  readonly model: {
    readonly name: string;
    readonly language: NonNullable<ModelSource['language']>;
    /** Missing if the model was streamed and too long to keep. */
    readonly text?: string;
    /** In C: by name, the text of each file that a trace may pass through. */
    readonly files?: ReadonlyMap<string, string>;
  };
  /** The options that changed what the model, the query or the trace's weight means. */
  readonly settings: Pick<
    Options,
    | 'defines'
    | 'from'
    | 'finiteRuns'
    | 'ltlPrecedence'
    | 'threads'
    | 'contexts'
    | 'fair'
    | 'stronglyFair'
    | 'checks'
    | keyof CSettings
  > & {
    readonly hasCustomWeights: boolean;
  };
  readonly trace?: Trace<W>;
  /** Of the query `deepest`: the most frames that a stack can have. */
  readonly deepest?: number | 'unbounded';
  /**
   * If that is unbounded: the frames that each turn of the trace's loop leaves waiting, lowest first. They stand at
   * their calls.
   */
  readonly repeatingCalls?: readonly RepeatingCall[];
  /** Of the query `assertions`: the one that fails at the end of the trace. With `each`, the first that can fail. */
  readonly failedAssertion?: AssertionPlace;
  /** With `each`, in source order: every `assert`, and the implicit assertions that can fail. */
  readonly assertions?: readonly AssertionStatus<W>[];
  /** Set if these bounds were met, and no fault was found or, with `each`, some assertion was not found to fail. */
  readonly boundsMet?: readonly ('threads' | 'contexts')[];
  /** What the answer did not cover, if it says that nothing bad happens. */
  readonly caveats: readonly Caveat[];
  /**
   * Warnings and notes. The caveats on bounds, on runs that end and on a model where nothing is reached are among them.
   */
  readonly notes: readonly Diagnostic[];
  readonly statistics: Statistics;
  readonly graph?: Graph;
  /** When asked for and there is a trace: a C file with which the compiled program takes that run. */
  readonly harness?: string;
  /** When asked for and there is one: the last predicate abstraction, as a Boolean Program. */
  readonly abstractProgram?: string;
  /** When asked for and the target is unreachable: an SMT-LIB proof, in pieces. */
  readonly certificate?: Iterable<string>;
}
