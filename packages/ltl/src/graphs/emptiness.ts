import type { BuchiGraph, CycleSearch } from './cycle-search.js';
import { IntArray } from './int-array.js';
import { NestedSearch } from './nested-search.js';
import { SccSearch } from './scc-search.js';
import { NO_NODE } from './search-path.js';

export type CycleAlgorithm = 'scc' | 'nested-dfs';

/** `stem` leads from a root up to, but not including, `loop[0]`, which accepts and follows the last of `loop`. */
export interface Lasso {
  readonly stem: number[];
  readonly loop: number[];
}

const NODES_PER_POLL = 1024;

/** Explores no more of the graph than it needs. Stem and loop are shortest within the part that it has explored. */
export function findAcceptingCycle(graph: BuchiGraph, algorithm: CycleAlgorithm, poll: () => void): Lasso | undefined {
  let expanded = 0;
  const polled: BuchiGraph = {
    roots: graph.roots,
    isAccepting: (node) => graph.isAccepting(node),
    successors(node) {
      if (expanded++ % NODES_PER_POLL === 0) poll();
      return graph.successors(node);
    },
  };
  const search = algorithm === 'scc' ? new SccSearch(polled) : new NestedSearch(polled);
  for (const root of polled.roots) {
    const seed = search.hasVisited(root) ? NO_NODE : search.searchFrom(root);
    if (seed === NO_NODE) continue;
    // No earlier root reaches the seed, or it would have been found from there.
    const stem = root === seed ? [] : shortestPath(polled, search, root, seed);
    return { stem, loop: shortestPath(polled, search, seed, seed) };
  }
  return undefined;
}

/** Of at least one edge, and without its last node. There is one among the visited nodes. */
function shortestPath(graph: BuchiGraph, search: CycleSearch, from: number, to: number): number[] {
  const queue = new IntArray();
  /** One more than the node from which each was reached. */
  const parents = new IntArray();
  queue.push(from);
  parents.set(from, from + 1);
  for (let index = 0; index < queue.length; index++) {
    const node = queue.get(index);
    for (const next of graph.successors(node)) {
      if (next === to) {
        const path = [node];
        for (let at = node; at !== from; path.push(at)) at = parents.get(at) - 1;
        return path.reverse();
      }
      if (parents.get(next) === 0 && search.hasVisited(next)) {
        parents.set(next, node + 1);
        queue.push(next);
      }
    }
  }
  throw new Error('the successors of a node changed during the search for a cycle');
}
