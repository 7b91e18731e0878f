import { type Action, type Constraint, cached, type Expression, FALSE, NONE, SKIP, type Variable } from '@moped/system';
import type { Reporter } from '../reporter.js';
import type { Variables } from '../variables.js';
import { ExpressionPool } from './expression-pool.js';
import { Truths } from './truths.js';

export const SKIP_ACTION = 0;

/** The variables that are asked about. All are, if none are named. */
export type Wanted = ReadonlySet<Variable> | undefined;

/** An action that is worked out when it is first needed, since a search may never come to it. */
export abstract class DeferredAction implements Action {
  private whole: Action | undefined = undefined;

  get writes() {
    return this.about().writes;
  }

  get constraints() {
    return this.about().constraints;
  }

  about(wanted?: Wanted): Action {
    if (wanted) return this.lower(wanted);
    this.whole ??= this.lower(undefined);
    return this.whole;
  }

  /** May leave out whatever mentions none of the wanted variables. */
  protected abstract lower(wanted: Wanted): Action;
}

/** Numbers a program's actions. Equal ones get one number, unless they are deferred. */
export class ActionTable {
  readonly pool = new ExpressionPool();
  readonly truths = new Truths(this.pool);
  readonly actions: Action[] = [SKIP];
  private readonly numbers = new Map([['', SKIP_ACTION]]);

  /** NONE for a guard that never holds. */
  numberOf(action: Action): number {
    const { pool } = this;
    let key = '';
    if (action.writes.length === 0 && action.constraints[0]?.condition === FALSE) return NONE;
    for (const variable of action.writes) key += `w${pool.idOf(pool.current(variable))}`;
    for (const { condition, defines } of action.constraints) key += `${defines ? 'd' : 'c'}${pool.idOf(condition)}`;
    return cached(this.numbers, key, () => this.actions.push(action) - 1);
  }

  /** A number of its own, without a look at the action. */
  defer(action: Action): number {
    return this.actions.push(action) - 1;
  }

  /** The action that passes where a condition holds. */
  guard(condition: Expression): Action {
    return { writes: [], constraints: this.demands(condition) };
  }

  demands(condition: Expression): Constraint[] {
    return this.pool.conjuncts(condition).map((part) => ({ condition: part }));
  }
}

/** What the lowering of one program shares. */
export interface Tables {
  readonly variables: Variables;
  readonly actions: ActionTable;
  readonly reporter: Reporter;
  /** Was every frame pushed by a call, so that it returns to that call? */
  readonly hasOwnStart: boolean;
}

export function isWanted(variables: readonly Variable[], wanted: Wanted): boolean {
  return !wanted || variables.some((variable) => wanted.has(variable));
}
