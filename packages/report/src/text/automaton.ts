import type { Graph } from '@moped/checker';
import { printable } from './printable.js';

/** A P-automaton, one transition a line. */
export function* renderAutomatonText({ nodes, edges }: Graph): Iterable<string> {
  yield '\n--- START FA ---\n';
  for (const { from, to, label = '' } of edges) {
    yield `${printable(`${nodes[from].label} -[${label}]-> ${nodes[to].label}`)}\n`;
  }
  const accepting = nodes.filter((node) => node.accepting).map((node) => node.label);
  yield `accepting: ${printable(accepting.join(' '))}\n--- END FA ---\n`;
}
