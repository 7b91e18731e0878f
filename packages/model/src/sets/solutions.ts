import type { Poll } from '@moped/syntax';
import { solve } from '../interpreter/solve.js';
import { and, type Expression, FALSE, not, reference, type Variable } from '../system/expression.js';
import type { Scope } from '../system/system.js';

function solveFreely(conditions: readonly Expression[], poll: Poll) {
  return solve(conditions, { lookUp: () => undefined, matches: () => false, poll });
}

export function isSatisfiable(guard: Expression, poll: Poll): boolean {
  return guard.kind === 'constant' ? guard.value : solveFreely([guard], poll) !== undefined;
}

export function hasValue(variable: Variable, value: bigint): Expression {
  const left = reference(variable);
  if (variable.type === 'int') return { kind: 'compare', operator: '=', left, right: { kind: 'number', value } };
  return value === 1n ? left : value === 0n ? not(left) : FALSE;
}

/** Up to `limit` different values of the variables that satisfy a guard over them. */
export function solutionsOf(guard: Expression, variables: Scope, limit: number): bigint[][] {
  const found: bigint[][] = [];
  // Each entry describes a part of the solutions; after one is found, the rest of its part is split around it.
  const parts = [guard];
  for (let part = parts.pop(); part && found.length < limit; part = parts.pop()) {
    const solution = solveFreely([part], () => {});
    if (!solution) continue;
    const values = variables.map((variable) => solution(variable, 'current') ?? 0n);
    const equations = variables.map((variable, at) => hasValue(variable, values[at]));
    found.push(values);
    for (const [at, equation] of equations.entries()) parts.push(and([part, ...equations.slice(0, at), not(equation)]));
  }
  return found;
}
