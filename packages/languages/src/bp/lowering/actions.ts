import { type Action, type Constraint, type Expression, FALSE, NONE, SKIP, TRUE, type Variable } from '@moped/system';
import { ExpressionPool } from './expression-pool.js';
import { type Value, Values } from './values.js';

export const SKIP_ACTION = 0;

/** Numbers a program's actions. Equal ones get one number. */
export class ActionTable {
  readonly pool = new ExpressionPool();
  readonly values = new Values(this.pool);
  readonly actions: Action[] = [SKIP];
  private readonly numbers = new Map([['', SKIP_ACTION]]);

  numberOf(writes: readonly Variable[], constraints: readonly Constraint[]): number {
    const { pool } = this;
    let key = '';
    for (const variable of writes) key += `w${pool.idOf(pool.current(variable))}`;
    for (const { condition, defines } of constraints) key += `${defines ? 'd' : 'c'}${pool.idOf(condition)}`;
    let number = this.numbers.get(key);
    if (number === undefined) {
      number = this.actions.push({ writes, constraints }) - 1;
      this.numbers.set(key, number);
    }
    return number;
  }

  /** The action that passes where a condition holds; NONE if it never does. */
  guard(condition: Expression): number {
    return condition === FALSE ? NONE : this.numberOf([], this.demands(condition));
  }

  demands(condition: Expression): Constraint[] {
    return this.pool.conjuncts(condition).map((part) => ({ condition: part }));
  }

  /** The constraints that give variables their next values. A missing variable discards its value. */
  assignments(variables: readonly (Variable | undefined)[], values: readonly Value[]): Constraint[] {
    const constraints: Constraint[] = [];
    for (let index = 0; index < variables.length; index++) {
      const variable = variables[index];
      if (!variable) continue;
      const defines = this.pool.next(variable);
      const condition = this.values.takes(defines, values[index]);
      if (condition !== TRUE) constraints.push({ condition, defines });
    }
    return constraints;
  }
}
