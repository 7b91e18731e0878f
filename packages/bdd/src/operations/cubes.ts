import type { BddVariable } from '../handles.js';
import type { Kernel } from '../kernel/kernel.js';
import { and } from './connectives.js';
import { restrict } from './restrict.js';

export function cube(kernel: Kernel, assignment: Iterable<readonly [BddVariable, boolean]>): number {
  const { table, order } = kernel;
  const literals = Array.from(assignment, ([variable, value]) => 2 * order.levelOf(variable) + (value ? 1 : 0));
  let result = 1;
  for (const literal of literals.sort((a, b) => b - a)) {
    const level = literal >> 1;
    if (level === table.level(result))
      result = kernel.calls.complete(and, result, table.make(level, 1, 0) ^ (literal & 1), 0);
    else result = literal & 1 ? table.make(level, 0, result) : table.make(level, result, 0);
  }
  return result;
}

/** Restricting to a cube fixes its variables. */
export function cofactor(kernel: Kernel, f: number, literals: number): number {
  const { table } = kernel;
  for (let rest = literals; rest !== 1; rest = table.low(rest) | table.high(rest)) {
    if ((table.low(rest) === 0) === (table.high(rest) === 0)) throw new RangeError('a cofactor needs a cube');
  }
  return kernel.calls.complete(restrict, f, literals, 0);
}
