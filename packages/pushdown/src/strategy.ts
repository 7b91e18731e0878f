/** Choices that change the work, never the answer. The public options describe each. */
export interface Strategy {
  readonly method?: 'post' | 'pre';
  readonly exhaustive?: boolean;
  readonly worklist?: 'priority' | 'stack' | 'queue';
  readonly mapping?: 'avaricious' | 'generous' | 'by-name';
  readonly order?: 'interleaved' | 'blockwise' | 'dependency';
  readonly reorder?: 'never' | 'initially' | 'always';
  readonly modRef?: boolean;
  readonly liveRanges?: boolean;
  readonly abstraction?: boolean;
  readonly inlining?: boolean;
  readonly cycles?: 'owcty' | 'emerson-lei' | 'xie-beerel' | 'closure' | 'scc' | 'nested-dfs';
  readonly pruneIrreversible?: boolean;
  /** No idle step is left out, so that the outcome has a saturation over the system's own symbols. */
  readonly keepsSymbols?: boolean;
}

/** An ordered monoid, and the weight of each rule in it. */
export interface RuleWeights<W = unknown> {
  readonly identity: W;
  combine(earlier: W, later: W): W;
  compare(a: W, b: W): number;
  of(rule: number): W;
}
