import type { Diagnostic, Location } from '@moped/system';
import type { Graph, Statistics, Values } from './result.js';

export type SetQuery =
  /** The initial configurations, or all that can be reached from them. */
  | { readonly set: 'initial' | 'reachable' }
  /** All configurations, reachable or not, from which the target can be reached. */
  | { readonly set: 'predecessors'; readonly target?: string }
  /** All configurations, or the reachable ones, from which some run violates the LTL formula. */
  | { readonly set: 'violating' | 'reachable-violating'; readonly formula: string };

export interface Configuration {
  readonly control: string;
  readonly globals: Values;
  /** Top first. */
  readonly stack: readonly { readonly name: string; readonly locals: Values }[];
}

type SomeValues = Values | Readonly<Record<string, boolean | number | bigint>>;

/** What is left out may be anything. In a Boolean Program a frame is `procedure:line`, a label or a procedure. */
export interface ConfigurationPattern {
  readonly control?: string;
  readonly globals?: SomeValues;
  /** The whole stack, top first. */
  readonly stack: readonly (string | { readonly name: string; readonly locals?: SomeValues })[];
}

/** A regular, perhaps infinite, set of one model's configurations. */
export interface ConfigurationSet {
  readonly notes: readonly Diagnostic[];
  readonly statistics: Statistics;
  /** Does some member fit the pattern? */
  has(pattern: ConfigurationPattern): boolean;
  isEmpty(): boolean;
  /** The other set must be of the same model. */
  intersect(other: ConfigurationSet): ConfigurationSet;
  /** At most `limit` members, those with the shortest stacks first. */
  members(limit: number): Configuration[];
  /** A trimmed automaton that reads a stack from the top, starting in the control location. */
  graph(): Graph;
}

export interface CheckpointReport {
  /** One for each `stack(…)` in the model: what it is whenever it is reached. `needed` if it can go both ways. */
  readonly checks: readonly {
    readonly location: Location;
    readonly outcome: 'always' | 'never' | 'unreached' | 'needed';
  }[];
  readonly notes: readonly Diagnostic[];
  readonly statistics: Statistics;
}
