import type { BddVariable } from '../handles.js';
import type { Kernel } from '../kernel/kernel.js';
import { withRoom } from '../kernel/memory.js';
import { Word } from '../kernel/node-table.js';

/** The uncomplemented edges to the inner nodes of `root`, each once. The next call overwrites them. */
export function innerNodes(kernel: Kernel, root: number): Int32Array {
  const { nodes, count, maxCapacity } = kernel.table;
  kernel.scratch = withRoom(kernel.scratch, 0, count, maxCapacity);
  const found = kernel.scratch;
  let size = 0;
  // A node that has been found has its level negated until the end. Nothing in between can throw.
  for (let edge = -1; edge < 2 * size; edge++) {
    const f = (edge < 0 ? root : nodes[(found[edge >> 1] << 1) | (edge & 1 ? Word.High : Word.Low)]) & ~1;
    if (f === 0 || nodes[f << 1] < 0) continue;
    nodes[f << 1] = ~nodes[f << 1];
    found[size++] = f;
  }
  for (let i = 0; i < size; i++) nodes[found[i] << 1] = ~nodes[found[i] << 1];
  return found.subarray(0, size);
}

export function support(kernel: Kernel, f: number): BddVariable[] {
  const { table, order } = kernel;
  const variables = new Set<BddVariable>();
  for (const node of innerNodes(kernel, f)) variables.add(order.variables[table.level(node)]);
  return [...variables].sort((a, b) => a - b);
}
