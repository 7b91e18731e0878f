import type { BddVariable } from '../handles.js';
import type { Kernel } from '../kernel/kernel.js';
import { TERMINAL_LEVEL } from '../kernel/node-table.js';
import { innerNodes } from './structure.js';

export function modelCount({ table, order }: Kernel, f: number, variables: Iterable<BddVariable>): bigint {
  const levels = Array.from(new Set(variables), (variable) => order.levelOf(variable)).sort((a, b) => b - a);
  /** How many of the variables are at or below a level. */
  const heights = new Map([TERMINAL_LEVEL, ...levels].map((level, height) => [level, height]));
  const heightOf = (edge: number): number => {
    const height = heights.get(table.level(edge));
    if (height !== undefined) return height;
    throw new RangeError(`the function depends on BDD variable ${order.variables[table.level(edge)]}, not counted`);
  };

  const deepestFirst = innerNodes(table, [f]).sort((a, b) => table.level(b) - table.level(a));
  const position = positionsIn(deepestFirst);
  const counts: bigint[] = [];
  const countOver = (edge: number, height: number): bigint => {
    const regular = edge <= 1 ? 0n : counts[position(edge & ~1)] << BigInt(height - heightOf(edge));
    return edge & 1 ? (1n << BigInt(height)) - regular : regular;
  };
  for (const node of deepestFirst) {
    const below = heightOf(node) - 1;
    counts.push(countOver(table.low(node), below) + countOver(table.high(node), below));
  }
  return countOver(f, levels.length);
}

/** By binary search, since a Map holds at most 2^24 entries. */
function positionsIn(nodes: readonly number[]): (node: number) => number {
  const sorted = Int32Array.from(nodes).sort();
  const rank = (node: number): number => {
    let start = 0;
    for (let end = sorted.length; end - start > 1; ) {
      const middle = (start + end) >> 1;
      if (sorted[middle] <= node) start = middle;
      else end = middle;
    }
    return start;
  };
  const positions = new Int32Array(nodes.length);
  nodes.forEach((node, position) => {
    positions[rank(node)] = position;
  });
  return (node) => positions[rank(node)];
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
