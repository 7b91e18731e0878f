import { solve } from '../interpreter/solve.js';
import { and, type Expression, FALSE, not, reference, type Variable } from '../system/expression.js';
import type { Scope } from '../system/system.js';

function solveFreely(conditions: readonly Expression[]) {
  return solve(conditions, { lookUp: () => undefined, matches: () => false });
}

export function isSatisfiable(guard: Expression): boolean {
  return guard.kind === 'constant' ? guard.value : solveFreely([guard]) !== undefined;
}

export function hasValue(variable: Variable, value: bigint): Expression {
  const left = reference(variable);
  if (variable.type === 'int') return { kind: 'compare', operator: '=', left, right: { kind: 'number', value } };
  return value === 1n ? left : value === 0n ? not(left) : FALSE;
}

/** The solutions of `conditions` that first differ from a known one in the equations from `start` up to `end`. */
interface Part {
  readonly conditions: readonly Expression[];
  readonly equations: readonly Expression[];
  readonly start: number;
  readonly end: number;
}

/** A longer range of equations is first tried as a whole, since a guard may fix thousands of variables. */
const FEW_EQUATIONS = 8;

/** Up to `limit` different values of the variables that satisfy a guard over them. */
export function solutionsOf(guard: Expression, variables: Scope, limit: number): bigint[][] {
  const found: bigint[][] = [];
  const parts: Part[] = [];
  const takeSolution = (conditions: readonly Expression[]) => {
    const solution = solveFreely([and(conditions)]);
    if (!solution) return;
    const values = variables.map((variable) => solution(variable, 'current') ?? 0n);
    const equations = variables.map((variable, at) => hasValue(variable, values[at]));
    found.push(values);
    if (equations.length > 0) parts.push({ conditions, equations, start: 0, end: equations.length });
  };
  if (limit > 0) takeSolution([guard]);
  for (let part = parts.pop(); part && found.length < limit; part = parts.pop()) {
    const { start, end } = part;
    const middle = (start + end) >> 1;
    if (end - start === 1) takeSolution(conditionsOf(part));
    else if (end - start <= FEW_EQUATIONS || isSatisfiable(and(conditionsOf(part))))
      parts.push({ ...part, end: middle }, { ...part, start: middle });
  }
  return found;
}

function conditionsOf({ conditions, equations, start, end }: Part): Expression[] {
  return [...conditions, and(equations.slice(0, start)), not(and(equations.slice(start, end)))];
}
