import type { BuchiAutomaton } from '@moped/ltl';
import type { HeadSet, Location, Meter } from '@moped/system';
import type { AssertionPlace } from '../api/findings.js';
import type { Combination } from '../properties/propositions.js';

/** An automaton over runs, with the meanings of its atoms in the model. */
export interface RunPattern {
  readonly automaton: BuchiAutomaton;
  readonly atoms: readonly HeadSet[];
  /** May it depend on how often a letter repeats? */
  readonly countsSteps: boolean;
}

/** Where a run ends. */
export interface Ending {
  readonly isDeadlock: boolean;
  /** Of its last step, or of what holds up a thread. */
  readonly location?: Location;
}

/** The questions that the searches for caveats ask of a model, with one stack or with threads. */
export interface Explorer {
  /** Can a state be reached in which this combination of the atoms is true? */
  reaches(atoms: readonly HeadSet[], combine: Combination, meter: Meter): boolean;
  /** One of the assertions that can fail. */
  failingAssertion(meter: Meter): AssertionPlace | undefined;
  /** Does the pattern accept one of the runs that the check has counted? */
  hasRun(pattern: RunPattern, meter: Meter): boolean;
  /** Finds a run that ends. With a pattern, it is one that this accepts if its last state repeats for ever. */
  ending(pattern: RunPattern | undefined, meter: Meter): Ending | undefined;
}
