import { IntArray } from './int-array.js';
import { NO_NODE, SearchPath } from './search-path.js';

const FINISHED = 0x7fffffff;

/** Tarjan's algorithm. A component comes after all the others that it can reach. */
export function stronglyConnectedComponents(
  nodeCount: number,
  successors: (node: number) => readonly number[],
): number[][] {
  const components: number[][] = [];
  const path = new SearchPath(successors);
  const active = new IntArray();
  /** An active node is numbered by its height on `active`; this is the lowest number that it is known to reach. */
  const lowest = new Int32Array(nodeCount);

  const enter = (node: number): void => {
    active.push(node);
    lowest[node] = active.length;
    path.enter(node);
  };

  for (let root = 0; root < nodeCount; root++) {
    if (lowest[root] === 0) enter(root);
    while (!path.isEmpty) {
      const { node } = path;
      const next = path.advance();
      if (next !== NO_NODE) {
        if (lowest[next] === 0) enter(next);
        else lowest[node] = Math.min(lowest[node], lowest[next]);
      } else if (active.get(lowest[node] - 1) === node) {
        const component: number[] = [];
        for (const below = lowest[node] - 1; active.length > below; ) component.push(active.pop());
        for (const member of component) lowest[member] = FINISHED;
        components.push(component);
      } else lowest[path.node] = Math.min(lowest[path.node], lowest[node]);
    }
  }
  return components;
}
