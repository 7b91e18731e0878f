import {
  type Action,
  about,
  and,
  type Constraint,
  cached,
  type Expression,
  referencesOf,
  type Variable,
} from '@moped/system';
import { type ActionTable, isWanted, lazily, SKIP_ACTION } from './actions.js';
import type { Demand } from './meanings.js';

/** A demand, whose condition is lowered when a variable of it is first at stake. */
interface Part extends Demand {
  /** Over the `next` values. */
  constraints(): readonly Constraint[];
  byVariable?: Map<Variable, Constraint[]>;
}

type Wanted = ReadonlySet<Variable> | undefined;

/** What `enforce` demands in a procedure. It holds before each rule there, so a rule checks only what it can break. */
export class Invariant {
  readonly isTrivial: boolean;
  private readonly parts: () => readonly Part[];
  private readonly mentioning = lazily(() => grouped(this.parts(), ({ variables }) => variables));
  private readonly afterSteps = new Map<number, number>();
  private readonly afterCalls = new Map<number, number>();
  readonly condition = lazily(
    (): Expression =>
      this.table.pool.chain(
        'and',
        this.parts().map((part) => part.condition()),
      ),
  );
  /** What still holds of a frame while it waits for a callee. */
  readonly whileSuspended = lazily(
    (): Expression =>
      and(
        this.table.pool
          .conjuncts(this.condition())
          .filter((part) => referencesOf(part).every(({ variable }) => !variable.isGlobal)),
      ),
  );

  constructor(
    clauses: readonly (() => readonly Demand[])[],
    private readonly table: ActionTable,
  ) {
    const partOf = ({ variables, condition }: Demand): Part => ({
      variables,
      condition,
      constraints: lazily(() => table.demands(table.pool.primed(condition()))),
    });
    this.isTrivial = clauses.length === 0;
    this.parts = lazily(() => clauses.flatMap((demands) => demands().map(partOf)));
  }

  /** What a call demands of the `next` values. */
  onEntry(wanted: Wanted): Constraint[] {
    const isNeeded = ({ variables }: Part) => variables.length === 0 || isWanted(() => variables, wanted);
    return this.parts()
      .filter(isNeeded)
      .flatMap((part) => part.constraints());
  }

  /** The action, restricted so that the invariant holds after it. */
  keptBy(action: number): number {
    return action === SKIP_ACTION || this.isTrivial ? action : this.restricting(action, this.afterSteps, () => []);
  }

  /** The same for the action that follows a call, which may have changed any global. */
  restoredBy(action: number): number {
    return this.isTrivial ? action : this.restricting(action, this.afterCalls, this.globals);
  }

  private readonly globals = lazily(() => [...this.mentioning().keys()].filter(({ isGlobal }) => isGlobal));

  private restricting(number: number, known: Map<number, number>, alsoChanged: () => readonly Variable[]): number {
    const { table } = this;
    return cached(known, number, () =>
      table.defer((wanted) => this.restricted(about(table.actions[number], wanted), alsoChanged(), wanted)),
    );
  }

  private restricted(action: Action, alsoChanged: readonly Variable[], wanted: Wanted): Action {
    const { writes, constraints } = action;
    if (writes.length + alsoChanged.length === 0) return action;
    const atRisk = new Set<Constraint>();
    for (const variable of alsoChanged.concat(writes))
      if (!wanted || wanted.has(variable))
        for (const part of this.mentioning().get(variable) ?? [])
          for (const constraint of constraintsOn(variable, part)) atRisk.add(constraint);
    return atRisk.size === 0 ? action : { writes, constraints: [...constraints, ...atRisk] };
  }
}

function constraintsOn(variable: Variable, part: Part): readonly Constraint[] {
  const all = part.constraints();
  if (all.length <= 1) return all;
  part.byVariable ??= grouped(all, ({ condition }) => referencesOf(condition).map((each) => each.variable));
  return part.byVariable.get(variable) ?? [];
}

function grouped<T>(items: readonly T[], variablesOf: (item: T) => readonly Variable[]): Map<Variable, T[]> {
  const groups = new Map<Variable, T[]>();
  for (const item of items) for (const variable of variablesOf(item)) cached(groups, variable, () => []).push(item);
  return groups;
}
