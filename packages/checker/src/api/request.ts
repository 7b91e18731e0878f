import type { CSettings } from '@moped/languages';
import type { Choices } from '@moped/pushdown';
import type { AssertionKind } from '@moped/system';

/** Text, bytes in any supported encoding, or chunks of such bytes. Chunks are read once, and not kept. */
export type Content = string | Uint8Array | Iterable<Uint8Array>;

export interface ModelSource {
  readonly content: Content;
  /** The file name, for messages and for its extension. */
  readonly name?: string;
  /** By default from the name's extension, else from the first tokens. */
  readonly language?: 'bp' | 'pds' | 'pdaaal' | 'c';
  /** For C, the files that `#include` may name: by path, or as a function that gives undefined for a missing one. */
  readonly includes?: Readonly<Record<string, Content>> | ((path: string) => Content | undefined);
  /**
   * For a system in PDAAAL's format, `{"pda": …}`: an automaton of its initial configurations, as JSON or an
   * expression.
   */
  readonly initial?: Pick<ModelSource, 'content' | 'name'>;
  /** The same for its target. */
  readonly final?: Pick<ModelSource, 'content' | 'name'>;
}

export type Query =
  /** YES if the target is reachable. It defaults to `SLIC_ERROR`, or to a PDAAAL instance's own. */
  | { readonly kind: 'reach'; readonly target?: string }
  /** YES if an `assert` can fail. */
  | { readonly kind: 'assertions' }
  /**
   * YES if a state is reachable in which some thread has not ended and is not at the target `idle`, and none can move.
   */
  | { readonly kind: 'deadlock'; readonly idle?: string }
  /**
   * YES if a state is reachable from which some thread can never again end, fail an assertion, change a global or come
   * to the target `idle`.
   */
  | { readonly kind: 'stuck'; readonly idle?: string }
  /** YES if the stacks are bounded. `Result.deepest` has the bound. */
  | { readonly kind: 'deepest' }
  /** YES if there is no infinite run. */
  | { readonly kind: 'termination' }
  /** YES if every run satisfies the formula. */
  | { readonly kind: 'ltl'; readonly formula: string }
  /** YES if no run is accepted by this never claim or HOA automaton. */
  | { readonly kind: 'automaton'; readonly text: string; readonly name?: string }
  /** YES if every initial configuration satisfies the CTL* formula. */
  | { readonly kind: 'ctl'; readonly formula: string };

/** A totally ordered monoid in which `combine` is monotone and never gives less than either argument. */
export interface Weights<W> {
  /** The weight of the empty trace. */
  readonly identity: W;
  combine(earlier: W, later: W): W;
  compare(a: W, b: W): number;
  /** The weight of one step of the model. */
  of(rule: { readonly label?: string; readonly line?: number; readonly weight: bigint }): W;
}

export interface Progress {
  /** What is under way, in words that follow "while": `reading the model`, `computing post*`. */
  readonly phase: string;
  readonly seconds: number;
  readonly transitions: number;
  readonly bddNodes: number;
}

export interface Limits {
  readonly timeoutSeconds?: number;
  readonly memoryMegabytes?: number;
  /** Reports the bytes in use. Without it, `memoryMegabytes` bounds the checker's own large tables. */
  readonly memoryInUse?: () => number;
  readonly signal?: { readonly aborted: boolean };
  /** Called about ten times a second. What it throws ends the run. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface Options<W = bigint> extends Limits, Choices, CSettings {
  /**
   * A limit on the counted work of all searches, which is the same on any machine. `statistics.work` says what a run
   * took.
   */
  readonly maxWork?: number;
  /** Values for the model's constants; they override its `define` lines. In C they are macros. */
  readonly defines?: Readonly<Record<string, number | bigint>>;
  /** A proposition whose configurations replace the initial ones. */
  readonly from?: string;
  /** Whether a run that ends is ignored (the default) or repeats its last configuration for ever. */
  readonly finiteRuns?: 'ignore' | 'stutter';
  /** Whether to look for caveats, for as long again as the verdict took. Default true. */
  readonly noteFiniteRuns?: boolean;
  /** Looks for caveats in any case, and to the end. */
  readonly strict?: boolean;
  /**
   * With `moped`, operators bind as in Moped 1.0.15, and a quoted text is a condition before it is a name. With `spot`,
   * they bind and are spelt as in Spot.
   */
  readonly ltlPrecedence?: 'textbook' | 'moped' | 'spot';
  /** A name that labels nothing in the model is false, not an error. */
  readonly allowAbsentAtoms?: boolean;

  /** At most so many threads are ever created; a further start does nothing. */
  readonly threads?: number;
  /** A run has at most so many stretches of one thread. */
  readonly contexts?: number;
  /** Only runs count in which every thread moves again and again, is again and again unable to, or ends. */
  readonly fair?: boolean;
  /** Only runs count in which every thread that can move again and again does so. */
  readonly stronglyFair?: boolean;
  /** Interchangeable threads are counted, not named. Default true. */
  readonly symmetry?: boolean;
  /** Steps that no other thread can notice are not interleaved. Default true. */
  readonly partialOrder?: boolean;
  /** Default true. */
  readonly trace?: boolean;
  /** Asks for the lightest trace, by the model's weights or by others. */
  readonly shortest?: boolean | Weights<W>;
  /** With the query `assertions`, asks for `Result.assertions`. */
  readonly each?: boolean;
  /** With the query `assertions`, the kinds that are asked about. By default all are. */
  readonly checks?: readonly AssertionKind[];
  /** For C, asks for `Result.harness`. */
  readonly harness?: boolean;
  /** Asks for the heaviest path to the target, in a model without variables. */
  readonly longest?: boolean;
  /** Asks for `Result.certificate`. */
  readonly certificate?: boolean;
  /** Asks for `Result.abstractProgram`. The attempt `predicates` then goes first. */
  readonly abstractProgram?: boolean;
  /** Asks for `Result.graph`: the saturated automaton, the head graph or the control flow. */
  readonly graph?: 'automaton' | 'heads' | 'flow';
}
