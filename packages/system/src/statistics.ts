/** What became of an attempt, and what it cost in counted steps. */
export interface AttemptReport {
  readonly name: string;
  readonly end: 'won' | 'stopped' | 'gave up';
  readonly work: number;
}

export interface Statistics {
  readonly seconds: number;
  /** Of all searches, in counted steps. */
  readonly work?: number;
  readonly controls: number;
  readonly symbols: number;
  readonly rules: number;
  readonly globalBits: number;
  /** Of the largest scope. */
  readonly localBits: number;
  /** Of the largest P-automaton. */
  readonly transitions: number;
  readonly bddVariables: number;
  readonly peakBddNodes: number;
  readonly buchiStates?: number;
  /** Those of the last abstraction, if that gave the answer. */
  readonly predicates?: readonly string[];
  /** The methods that took turns. */
  readonly attempts?: readonly AttemptReport[];
}
