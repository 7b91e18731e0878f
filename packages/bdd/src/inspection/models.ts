import type { BddVariable } from '../handles.js';
import type { Kernel } from '../kernel/kernel.js';
import { TERMINAL_LEVEL } from '../kernel/node-table.js';
import { innerNodes } from './structure.js';

export function modelCount(kernel: Kernel, f: number, variables: Iterable<BddVariable>): bigint {
  const { table, order } = kernel;
  const levels = Array.from(new Set(variables), (variable) => order.levelOf(variable)).sort((a, b) => b - a);
  /** How many of the variables are at or below a level. */
  const heights = new Map([TERMINAL_LEVEL, ...levels].map((level, height) => [level, height]));
  const heightOf = (edge: number): number => {
    const height = heights.get(table.level(edge));
    if (height !== undefined) return height;
    throw new RangeError(`the function depends on BDD variable ${order.variables[table.level(edge)]}, not counted`);
  };

  const nodes = innerNodes(kernel, f).sort();
  const counts = new Array<bigint>(nodes.length);
  const countOver = (edge: number, height: number): bigint => {
    const regular = edge <= 1 ? 0n : counts[rank(nodes, edge & ~1)] << BigInt(height - heightOf(edge));
    return edge & 1 ? (1n << BigInt(height)) - regular : regular;
  };
  for (const node of nodes.toSorted((a, b) => table.level(b) - table.level(a))) {
    const below = heightOf(node) - 1;
    counts[rank(nodes, node)] = countOver(table.low(node), below) + countOver(table.high(node), below);
  }
  return countOver(f, levels.length);
}

/** A binary search stands in for a Map, which holds at most 2^24 entries. */
function rank(ascending: Int32Array, node: number): number {
  let start = 0;
  for (let end = ascending.length; end - start > 1; ) {
    const middle = (start + end) >> 1;
    if (ascending[middle] <= node) start = middle;
    else end = middle;
  }
  return start;
}

export function pickModel({ table, order }: Kernel, f: number): Map<BddVariable, boolean> | undefined {
  if (f === 0) return undefined;
  const model = new Map<BddVariable, boolean>();
  while (f !== 1) {
    const value = table.low(f) === 0;
    model.set(order.variables[table.level(f)], value);
    f = value ? table.high(f) : table.low(f);
  }
  return model;
}

export function evaluate({ table, order }: Kernel, f: number, value: (variable: BddVariable) => boolean): boolean {
  while (f > 1) f = value(order.variables[table.level(f)]) ? table.high(f) : table.low(f);
  return f === 1;
}
