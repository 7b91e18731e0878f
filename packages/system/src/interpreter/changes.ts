import type { Expression, Variable } from '../system/expression.js';
import type { Action, ArrayUpdate } from '../system/system.js';
import { cached } from '../tables/memo.js';
import { calculated, type Environment, exactly } from './evaluate.js';
import type { Givens } from './solve.js';

/** What an action may change in one configuration, and the conditions on that. */
export interface Changes {
  readonly written: ReadonlySet<Variable>;
  readonly conditions: readonly Expression[];
}

const known = new WeakMap<Action, { written: Set<Variable>; updates: ArrayUpdate[]; conditions: Expression[] }>();

/** A store to an array changes only the cell at its index, so the others take no time. */
export function changesOf(action: Action, before: Givens): Changes {
  const { written, updates, conditions } = cached(known, action, () => {
    const updates = [...new Set(action.constraints.flatMap(({ update, isFrame }) => (isFrame && update) || []))];
    const written = new Set(action.writes);
    for (const { elements } of updates) for (const cell of elements) written.delete(cell);
    const conditions = action.constraints.flatMap(({ condition, isFrame }) => (isFrame ? [] : condition));
    return { written, updates, conditions };
  });
  const environment: Environment = {
    rangeOf: (variable) => exactly(before.lookUp(variable, 'current') as bigint),
    decide: (test) => (test.kind === 'stack' ? before.matches(test) : undefined),
  };
  // Where an index has no value, its store's own condition is false.
  const hit = updates.flatMap(({ elements, first, stores }) =>
    stores.flatMap(({ index }) => elements[Number(calculated(index, environment)) - first] ?? []),
  );
  return { written: hit.length === 0 ? written : new Set([...written, ...hit]), conditions };
}
