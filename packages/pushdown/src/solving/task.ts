import type { HeadSet, Meter, PushdownSystem, Witness } from '@moped/system';
import type { RepeatingHeads } from '../cycles/repeating-heads.js';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import type { Saturation, SaturationOptions } from '../saturation/saturation.js';
import type { Strategy } from '../strategy.js';

/** A question about a system: is there a path to the marked configurations, or a run that meets them for ever? */
export interface Task extends SaturationOptions {
  readonly system: PushdownSystem;
  /** For a run, every condition is TRUE or FALSE. */
  readonly marked: HeadSet;
  /** A witness that squaring has skipped is not worth a second search. */
  readonly mayLackWitness?: boolean;
  readonly strategy: Strategy;
  readonly meter: Meter;
}

export interface Outcome {
  readonly found: boolean;
  readonly witness?: Witness;
  /** What was computed on the way, unless on a system other than the task's. */
  readonly saturation?: Saturation;
  readonly repeating?: RepeatingHeads;
}

/** Answers a task on its encoding. */
export type Solver = (task: Task, encoded: EncodedSystem) => Outcome;
