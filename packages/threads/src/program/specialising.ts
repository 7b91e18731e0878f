import {
  type Action,
  conjuncts,
  type Expression,
  keptBy,
  nodesOf,
  type Reference,
  substitute,
  TRUE,
  type Variable,
} from '@moped/system';
import type { ValueCodes } from './value-codes.js';

/** The variables whose present values select an element of an array. */
export function subscriptsOf({ constraints }: Action): Variable[] {
  const subscripts = new Set<Variable>();
  for (const { condition } of constraints)
    for (const node of nodesOf(condition))
      for (const part of node.kind === 'element' ? nodesOf(node.index) : [])
        if (part.kind === 'variable' && part.copy === 'current') subscripts.add(part.variable);
  return [...subscripts];
}

/**
 * The action where some variables have these values. It mentions only the elements that they select, and does not
 * write those that it leaves as they are.
 */
export function specialised(
  { writes, constraints }: Action,
  values: ReadonlyMap<Variable, number>,
  codes: ValueCodes,
): Action {
  const value = (variable: Variable) =>
    values.has(variable) ? codes.valueBehind(values.get(variable) as number) : undefined;
  const conditions = constraints.flatMap(({ condition }) => [...conjuncts(substitute(condition, { value }))]);
  const kept = new Set(conditions.map(elementKeptBy).filter((element) => element && writes.includes(element)));
  return {
    writes: writes.filter((variable) => !kept.has(variable)),
    constraints: conditions.flatMap((condition) =>
      condition === TRUE || kept.has(elementKeptBy(condition)) ? [] : { condition },
    ),
  };
}

/** The integers to which the action gives a constant, in one copy. */
export function constantsOf({ constraints }: Action, copy: Reference['copy']): Map<Variable, number> {
  const constants = new Map<Variable, number>();
  for (const { condition } of constraints) {
    if (condition.kind !== 'compare' || condition.operator !== '=') continue;
    const { left, right } = condition;
    if (left.kind === 'variable' && left.copy === copy && right.kind === 'number')
      constants.set(left.variable, Number(right.value));
  }
  return constants;
}

/** The element of a global array of which the condition says just that it does not change. */
function elementKeptBy(condition: Expression): Variable | undefined {
  const later = keptBy(condition);
  return later?.copy === 'next' && later.variable.isGlobal && later.variable.array !== undefined
    ? later.variable
    : undefined;
}
