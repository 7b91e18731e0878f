import {
  type Action,
  conjuncts,
  type Expression,
  keptBy,
  type Node,
  nodesOf,
  type Reference,
  substitute,
  TRUE,
  type Variable,
} from '@moped/system';
import type { ValueCodes } from './value-codes.js';

/** The variables whose present values select an element of an array: as an index, or by saying whether it is written. */
export function subscriptsOf({ constraints }: Action, counts = (_element: Variable) => true): Variable[] {
  const subscripts = new Set<Variable>();
  for (const { condition } of constraints)
    for (const node of nodesOf(condition)) {
      const [selector, element] = selectionIn(node) ?? [];
      for (const part of selector && element && counts(element) ? nodesOf(selector) : [])
        if (part.kind === 'variable' && part.copy === 'current') subscripts.add(part.variable);
    }
  return [...subscripts];
}

/** The `i` of `a[i]`, or the `c` of `c ? … : a[3]`, with an element of that array. */
function selectionIn(node: Node): [selector: Node, element: Variable] | undefined {
  if (node.kind === 'element') return [node.index, node.elements[0]];
  if (node.kind !== 'conditional' || node.whenFalse.kind !== 'variable') return undefined;
  const { variable } = node.whenFalse;
  return variable.array === undefined ? undefined : [node.condition, variable];
}

/**
 * The action where some variables have the values with these codes. It mentions only the elements that they select, and does not
 * write those that it leaves as they are. In a call, the next copy of a local is the callee's, so only globals count.
 */
export function specialised(
  { writes, constraints }: Action,
  values: ReadonlyMap<Variable, number>,
  codes: ValueCodes,
  isCall: boolean,
): Action {
  const value = (variable: Variable) =>
    values.has(variable) ? codes.valueBehind(values.get(variable) as number) : undefined;
  const conditions = constraints.flatMap(({ condition }) => [...conjuncts(substitute(condition, { value }))]);
  const elementKeptBy = (condition: Expression) => keptElementIn(condition, isCall);
  const kept = new Set(conditions.map(elementKeptBy).filter((element) => element && writes.includes(element)));
  return {
    writes: writes.filter((variable) => !kept.has(variable)),
    constraints: conditions.flatMap((condition) =>
      condition === TRUE || kept.has(elementKeptBy(condition)) ? [] : { condition },
    ),
  };
}

/** The integers to which the action gives a constant, in one copy, with its code. */
export function constantsOf(
  { constraints }: Action,
  copy: Reference['copy'],
  codes: ValueCodes,
): Map<Variable, number> {
  const constants = new Map<Variable, number>();
  for (const { condition } of constraints) {
    if (condition.kind !== 'compare' || condition.operator !== '=') continue;
    const { left, right } = condition;
    if (left.kind === 'variable' && left.copy === copy && right.kind === 'number')
      constants.set(left.variable, codes.codeOf(right.value));
  }
  return constants;
}

/** The element of an array of which the condition says just that it does not change. */
function keptElementIn(condition: Expression, mustBeGlobal: boolean): Variable | undefined {
  const later = keptBy(condition);
  const isElement = later?.copy === 'next' && later.variable.array !== undefined;
  return isElement && (later.variable.isGlobal || !mustBeGlobal) ? later.variable : undefined;
}
