import type { BddVariable } from '../handles.js';
import type { Kernel } from '../kernel/kernel.js';
import { type NodeTable, Word } from '../kernel/node-table.js';

/** The uncomplemented edges to the inner nodes of `roots`, each once. */
export function innerNodes(table: NodeTable, roots: readonly number[]): number[] {
  // A visited node has its level negated until the end: no set to allocate, and no call that could fail in between.
  const nodes = table.nodes;
  const found: number[] = [];
  const pending = [...roots];
  while (pending.length > 0) {
    for (let f = (pending.pop() as number) & ~1; f !== 0 && nodes[f << 1] >= 0; f = nodes[(f << 1) | Word.Low]) {
      nodes[f << 1] = ~nodes[f << 1];
      found.push(f);
      pending.push(nodes[(f << 1) | Word.High]);
    }
  }
  for (let i = 0; i < found.length; i++) nodes[found[i] << 1] = ~nodes[found[i] << 1];
  return found;
}

export function support({ table, order }: Kernel, f: number): BddVariable[] {
  const variables = new Set<BddVariable>();
  for (const node of innerNodes(table, [f])) variables.add(order.variables[table.level(node)]);
  return [...variables].sort((a, b) => a - b);
}
