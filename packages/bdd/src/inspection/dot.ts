import type { BddVariable } from '../handles.js';
import type { Kernel } from '../kernel/kernel.js';
import { innerNodes } from './structure.js';

export function toDot(kernel: Kernel, f: number, nameOf: (variable: BddVariable) => string): string {
  const { table, order } = kernel;
  const edge = (from: string, to: number, style: string) =>
    `  ${from} -> n${to >> 1} [style=${style}, arrowhead=${to & 1 ? 'odot' : 'normal'}];`;
  const lines = ['digraph bdd {', '  root [shape=point];', '  n0 [shape=box, label="0"];', edge('root', f, 'solid')];
  const ranks = new Map<number, string>();
  for (const node of innerNodes(kernel, f).slice()) {
    const id = `n${node >> 1}`;
    const level = table.level(node);
    ranks.set(level, `${ranks.get(level) ?? ''} ${id};`);
    lines.push(
      `  ${id} [label=${quote(nameOf(order.variables[level]))}];`,
      edge(id, table.low(node), 'dashed'),
      edge(id, table.high(node), 'solid'),
    );
  }
  for (const ids of ranks.values()) lines.push(`  { rank=same;${ids} }`);
  return `${lines.join('\n')}\n}\n`;
}

/** Graphviz reads both backslash escapes and HTML entities in a quoted label, and copies into SVG what XML forbids. */
function quote(text: string): string {
  const escaped = text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  return `"${escaped.replace(/\r\n?|\n/g, '\\n').replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')}"`;
}
