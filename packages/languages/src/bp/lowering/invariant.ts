import { and, type Constraint, cached, type Expression, referencesOf, type Variable } from '@moped/system';
import { type ActionTable, SKIP_ACTION } from './actions.js';

/** What `enforce` demands in a procedure. It holds before each rule there, so a rule checks only what it can break. */
export class Invariant {
  /** Over the `next` values: what a call demands. */
  readonly onEntry: readonly Constraint[];
  /** Indices into `onEntry`. */
  private readonly mentioning = new Map<Variable, number[]>();
  private readonly mentioningGlobals: number[] = [];
  private readonly afterSteps = new Map<number, number>();
  private readonly afterCalls = new Map<number, number>();
  private localPart: Expression | undefined;

  constructor(
    readonly condition: Expression,
    private readonly table: ActionTable,
  ) {
    this.onEntry = table.demands(table.pool.primed(condition));
    this.onEntry.forEach((constraint, index) => {
      for (const { variable } of referencesOf(constraint.condition)) {
        cached(this.mentioning, variable, () => []).push(index);
        if (variable.isGlobal) this.mentioningGlobals.push(index);
      }
    });
  }

  /** What still holds of a frame while it waits for a callee. */
  get whileSuspended(): Expression {
    const isLocal = (part: Expression) => referencesOf(part).every(({ variable }) => !variable.isGlobal);
    this.localPart ??= and(this.table.pool.conjuncts(this.condition).filter(isLocal));
    return this.localPart;
  }

  /** The action, restricted so that the invariant holds after it. */
  keptBy(action: number): number {
    return action === SKIP_ACTION || this.onEntry.length === 0 ? action : this.restrict(action, this.afterSteps, []);
  }

  /** The same for the action that follows a call, which may have changed any global. */
  restoredBy(action: number): number {
    return this.onEntry.length === 0 ? action : this.restrict(action, this.afterCalls, this.mentioningGlobals);
  }

  private restrict(action: number, known: Map<number, number>, always: readonly number[]): number {
    return cached(known, action, () => {
      const { writes, constraints } = this.table.actions[action];
      const atRisk = new Set(always);
      for (const variable of writes) for (const index of this.mentioning.get(variable) ?? []) atRisk.add(index);
      if (atRisk.size === 0) return action;
      return this.table.numberOf(writes, constraints.concat([...atRisk].map((index) => this.onEntry[index])));
    });
  }
}
