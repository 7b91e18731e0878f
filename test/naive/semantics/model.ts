import type { Configuration, Frame, Move, State } from './configurations.js';
import type { Pattern } from './patterns.js';

export interface Checkpoint {
  readonly pattern: Pattern;
  readonly line: number;
  readonly standsAt: (configuration: Configuration) => boolean;
}

/** What a model of either language means: a pushdown system with every value spelled out. */
export interface Model {
  readonly states: readonly State[];
  readonly frames: readonly Frame[];
  /** The frames that may stand below another. */
  readonly suspended: readonly Frame[];
  readonly initial: readonly Configuration[];
  /** In the order of the text. */
  readonly checkpoints: readonly Checkpoint[];
  /** Below the top frame, `moves` looks only at what these patterns see, and at whether anything is there. */
  readonly patterns: readonly Pattern[];
  moves(configuration: Configuration): readonly Move[];
  /** False where `enforce` rules the configuration out. */
  exists(configuration: Configuration): boolean;
  /** Does a run end here? One that is merely blocked does not. */
  ends(configuration: Configuration): boolean;
  canFailAssertion(configuration: Configuration): boolean;
}
