import type { Expression, Reference, Term, Variable } from './expression.js';
import type { RuleTable } from './rule-table.js';

/** A control location with the symbol on top of the stack. */
export interface Head {
  readonly control: number;
  readonly symbol: number;
}

export interface Constraint {
  readonly condition: Expression;
  /**
   * Set when the condition is an assignment to this written variable: it mentions no other `next` or `saved`
   * value, and some value of this one satisfies it in every state. It can be dropped if nothing needs the value.
   */
  readonly defines?: Reference;
  /** Set in each of the constraints that spell out one update, cell by cell. Together they say no more than it does. */
  readonly update?: ArrayUpdate;
  /** Of those, it is one that says no more than that a cell keeps its value unless a store hits it. */
  readonly isFrame?: boolean;
}

/** A value that can be chosen where its guard holds. */
export interface Alternative {
  readonly guard: Expression;
  readonly value: Term | Expression;
}

/** Stores to `elements[index - first]`, one after another. Their indices and values speak of the time before the rule. */
export interface ArrayUpdate {
  readonly elements: readonly Variable[];
  readonly first: number;
  /** Without alternatives, any value is stored. */
  readonly stores: readonly { readonly index: Term; readonly alternatives?: readonly Alternative[] }[];
}

/**
 * What a rule does to variables. It says only what changes.
 *
 * The *continuing frame* is the new top frame of a step (copy `next`) and the lower frame of a push (copy
 * `saved`). A global, or a local of both the old and the continuing frame, keeps its value unless it is in
 * `writes`. All other values after the rule, the callee's locals among them, are any that satisfy the constraints.
 * A constraint may mention the later copy of a kept variable, which equals the `current` one.
 */
export interface Action {
  readonly writes: readonly Variable[];
  readonly constraints: readonly Constraint[];
  /** Set where those two are worked out on first use. See `about`. */
  about?(wanted?: ReadonlySet<Variable>): Action;
}

/** The action, perhaps without the parts that mention none of the wanted variables, if that saves working them out. */
export function about(action: Action, wanted: ReadonlySet<Variable> | undefined): Action {
  return action.about?.(wanted) ?? action;
}

/** Always `actions[0]`. */
export const SKIP: Action = { writes: [], constraints: [] };

/** The locals of a frame, in the order of their declaration. */
export type Scope = readonly Variable[];

/** A symbolic pushdown system whose rules write at most two symbols. Controls and symbols count from 0. */
export interface PushdownSystem {
  readonly controlCount: number;
  readonly symbolCount: number;
  readonly globals: readonly Variable[];
  /** Without repeats. */
  readonly scopes: readonly Scope[];
  /** By symbol, an index into `scopes`. */
  readonly scopeOf: ArrayLike<number>;
  /** Rules that do the same share one. */
  readonly actions: readonly Action[];
  readonly rules: RuleTable;
  /** The initial configurations have this head, nothing below it, and any values that satisfy `initial`. */
  readonly start: Head;
  readonly initial: Expression;
}

export function localsOf(system: PushdownSystem, symbol: number): Scope {
  return system.scopes[system.scopeOf[symbol]];
}

export function hasVariables(system: PushdownSystem): boolean {
  return system.globals.length > 0 || system.scopes.some((scope) => scope.length > 0);
}

/** A set of configurations that is decided by the head and the values visible there. */
export interface HeadSet {
  /** Over the `current` globals and locals; FALSE at a head outside the set. */
  conditionAt(control: number, symbol: number): Expression;
  /** At least the heads whose condition is not FALSE. */
  heads(): Iterable<Head>;
}
