import {
  type Action,
  conjuncts,
  type Expression,
  nodesOf,
  type Reference,
  substitute,
  TRUE,
  type Variable,
} from '@moped/system';

/** The integers whose present values select an element of an array. */
export function subscriptsOf({ constraints }: Action): Variable[] {
  const subscripts = new Set<Variable>();
  for (const { condition } of constraints)
    for (const node of nodesOf(condition))
      for (const part of node.kind === 'element' ? nodesOf(node.index) : [])
        if (part.kind === 'variable' && part.copy === 'current') subscripts.add(part.variable);
  return [...subscripts];
}

/**
 * The action where some integers have these values. It mentions only the elements that they select, and does not
 * write those that it leaves as they are.
 */
export function specialised({ writes, constraints }: Action, values: ReadonlyMap<Variable, number>): Action {
  const value = (variable: Variable) => (values.has(variable) ? BigInt(values.get(variable) as number) : undefined);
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
  const sides =
    condition.kind === 'compare' && condition.operator === '='
      ? [condition.left, condition.right]
      : condition.kind === 'not' && condition.operand.kind === 'xor'
        ? condition.operand.operands
        : [];
  const [after, before] = sides;
  if (sides.length !== 2 || after.kind !== 'variable' || before.kind !== 'variable') return undefined;
  const { variable } = after;
  const isKept = variable === before.variable && after.copy === 'next' && before.copy === 'current';
  return isKept && variable.isGlobal && variable.array !== undefined ? variable : undefined;
}
