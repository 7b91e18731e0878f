export const ATTEMPT_NAMES = [
  'cubes',
  'values',
  'predicates',
  'ranges',
  'refinement',
  'forwards',
  'backwards',
  'both-ends',
  'inlining',
  'breadth-first',
  'sifting',
] as const;
export type AttemptName = (typeof ATTEMPT_NAMES)[number];

/** Options that change the work, never the verdict. */
export interface Choices {
  /** Only these take turns. The others take over if they all give up, or none of them can serve. */
  readonly attempts?: readonly AttemptName[];
  /** The work of the shortest turn, in counted steps. Default 10,000. */
  readonly turn?: number;
  /** By default both are tried. */
  readonly method?: 'post' | 'pre';
  /** Saturate fully, though the answer is known. */
  readonly exhaustive?: boolean;
  /** `priority` finishes callees and inner loops first. By default chosen from the model. */
  readonly worklist?: 'priority' | 'stack' | 'queue';
  /** Which locals of different scopes share BDD variables. Default `by-name`. */
  readonly mapping?: 'avaricious' | 'generous' | 'by-name';
  /** By default chosen from the model. */
  readonly order?: 'interleaved' | 'blockwise' | 'dependency';
  /** When to sift. By default, when the diagrams grow very large. */
  readonly reorder?: 'never' | 'initially' | 'always';
  /** Summaries carry only the globals that a procedure touches. On by default, unless there are few variables. */
  readonly modRef?: boolean;
  /** Variables that cannot matter any more are forgotten. On by default, unless there are few variables. */
  readonly liveRanges?: boolean;
  /** The check is first tried with most variables hidden. By default that is one of the attempts. */
  readonly abstraction?: boolean;
  /** Calls near the bottom of the stack are expanded, not summarised. By default that is one of the attempts. */
  readonly inlining?: boolean;
  /** Default `owcty`, and `scc` without variables. `scc` and `nested-dfs` apply only there. */
  readonly cycles?: 'owcty' | 'emerson-lei' | 'xie-beerel' | 'closure' | 'scc' | 'nested-dfs';
  /** Remove trivially irreversible transitions before looking for cycles. Default true. */
  readonly pruneIrreversible?: boolean;
}

export interface Strategy extends Choices {
  /** No idle step is left out, so that saturation works on the system's own symbols. */
  readonly keepsSymbols?: boolean;
  /** An unreachable target must come with an invariant. */
  readonly certifies?: boolean;
}
