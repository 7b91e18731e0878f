import type { Action, Expression, Variable } from '@moped/system';
import { Uses } from './uses.js';

/** The ascending first values of some intervals, which together cover all that a variable can hold. */
export type Cells = readonly bigint[];

/**
 * The variables that are only compared with constants, and copied to others of their kind. Two values in one of their
 * intervals lead to the same runs.
 */
export function cellsOf(uses: Uses): Map<Variable, Cells> {
  const exact = uses.closure((use, { type }) => use.isOperand || type === 'bool', 'sources');
  const cells = new Map<Variable, Cells>();
  for (const variable of uses.variables)
    if (!exact.has(variable)) cells.set(variable, cutsIn(uses, variable, uses.reach([variable], 'targets')));
  return cells;
}

/**
 * For those that also get no calculated value, nor do any that they exchange values with: the few values that they
 * need ever have. That concerns the variables that are worth it, and all that those exchange values with.
 */
export function representativesOf(
  actions: readonly Action[],
  tests: readonly Expression[],
  isWorthIt: (variable: Variable) => boolean,
): Map<Variable, Cells> {
  const uses = new Uses(actions, tests);
  if (uses.hasQuantifiers) return new Map();
  const exact = uses.closure((use, { type }) => use.isOperand || use.isResult || type === 'bool', 'sources', 'targets');
  const cells = new Map<Variable, Cells>();
  for (const variable of uses.closure((_, each) => isWorthIt(each), 'sources', 'targets'))
    if (!exact.has(variable)) cells.set(variable, cutsIn(uses, variable, uses.reach([variable], 'sources', 'targets')));
  return cells;
}

/** Each constant that is assigned gets an interval of its own. */
function cutsIn(uses: Uses, { bits }: Variable, copies: Iterable<Variable>): Cells {
  const cuts = new Set([0n]);
  for (const copy of copies) {
    const use = uses.of(copy);
    for (const cut of [...use.cuts, 1n << BigInt(copy.bits)]) cuts.add(cut);
    for (const constant of use.constants) cuts.add(constant).add(constant + 1n);
  }
  return [...cuts].filter((cut) => cut >= 0n && cut >> BigInt(bits) === 0n).sort((a, b) => (a < b ? -1 : 1));
}
