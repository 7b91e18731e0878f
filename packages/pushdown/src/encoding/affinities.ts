import { type Action, type Expression, type PushdownSystem, referencesOf, type Variable } from '@moped/system';
import type { Group } from './placement.js';

/** Of a conjunction or disjunction of more, only the parts are tied together: it takes one bit to know its value so far. */
const MOST_IN_A_JUNCTION = 4;

/** Which variables belong together, as groups of the items that they are in. `copies` are the pairs that are equated. */
export function affinities(
  system: PushdownSystem,
  itemOf: (variable: Variable) => number | undefined,
): { groups: Group[]; copies: Group[] } {
  const [groups, copies] = [new Map<string | number, Group>(), new Map<string | number, Group>()];
  const seen = new Set<Expression>();

  function tie(variables: Iterable<Variable>, found: typeof groups): void {
    const group: number[] = [];
    for (const variable of variables) {
      const item = itemOf(variable);
      if (item !== undefined && !group.includes(item)) group.push(item);
    }
    if (group.length === 2) found.set(Math.min(group[0], group[1]) * 2 ** 20 + Math.max(group[0], group[1]), group);
    else if (group.length > 2) found.set(group.sort((a, b) => a - b).join(), group);
  }

  function visit(condition: Expression, isAssignment: boolean): void {
    if (condition.kind === 'not') visit(condition.operand, isAssignment);
    else if (condition.kind !== 'variable' && !seen.has(condition)) {
      seen.add(condition);
      const variables = new Set(referencesOf(condition).map(({ variable }) => variable));
      const isWide = 'operands' in condition && variables.size > MOST_IN_A_JUNCTION;
      if (isWide) for (const operand of condition.operands) visit(operand, false);
      if (!isWide || isAssignment) tie(variables, groups);
      if (condition.kind === 'xor' && variables.size === 2) tie(variables, copies);
    }
  }

  /** A value that is set under a condition follows that condition. */
  function tieToGuards({ writes, constraints }: Action): void {
    if (writes.length === 0 || writes.length > MOST_IN_A_JUNCTION) return;
    const tested = constraints
      .map(({ condition }) => referencesOf(condition))
      .filter((used) => used.every(({ copy }) => copy === 'current'))
      .flat();
    if (tested.length > 0 && tested.length < MOST_IN_A_JUNCTION)
      tie([...writes, ...tested.map(({ variable }) => variable)], groups);
  }

  visit(system.initial, false);
  for (const action of system.actions) {
    for (const { condition, defines } of action.constraints) visit(condition, defines !== undefined);
    tieToGuards(action);
  }
  return { groups: [...groups.values()], copies: [...copies.values()] };
}
