import type { Expression, Head, Variable } from '@moped/system';

/**
 * An inductive invariant that speaks only of loop heads, and of the entries and exits of some calls. Other calls are
 * followed in place. Where it claims nothing, it is false.
 */
export interface CutInvariant {
  /** Symbols. */
  readonly loopHeads: ReadonlySet<number>;
  /** Push rules. */
  readonly summarisedCalls: ReadonlySet<number>;
  readonly claims: readonly CutClaim[];
}

/** The values that can occur at a head. The symbol NONE stands for the exit of a summarised call. */
export interface CutClaim extends Head {
  /** Where the summarised call began, within which it lies. Undefined in the bottom frame. */
  readonly entry: Head | undefined;
  /** It is that very beginning. */
  readonly isEntry: boolean;
  /** Where the calls return to that are followed in place, from the bottom up. */
  readonly returns: readonly number[];
  readonly parameters: readonly Parameter[];
  /** One of them holds. */
  readonly cases: readonly Case[];
}

export interface Parameter {
  /** What the cases call it. */
  readonly name: Variable;
  readonly variable: Variable;
  readonly atEntry: boolean;
  /** For a local, its frame's position from the top. */
  readonly frame: number;
}

/** The condition holds for some values of the hidden variables. */
export interface Case {
  readonly hidden: readonly Variable[];
  readonly condition: Expression;
}
