import { type Configuration, keyOf } from '../semantics/configurations.js';
import { type Runs, TooLarge } from './runs.js';

export interface Node {
  readonly id: number;
  readonly at: Configuration;
  readonly successors: Set<Node>;
}

export interface Graph {
  readonly initial: readonly Node[];
  readonly nodes: readonly Node[];
}

const MAX_DEPTH = 12;
const MAX_NODES = 1500;

/**
 * Every reachable configuration of a model whose stacks stay bounded. The caller vouches that no initial stack is
 * deeper than `initialDepth`, and that no step has infinitely many outcomes.
 */
export function configurationGraph(runs: Runs, initialDepth: number): Graph {
  const nodes = new Map<string, Node>();

  function nodeOf({ to }: { to: Configuration }): Node {
    if (to.stack.depth > MAX_DEPTH || nodes.size > MAX_NODES) throw new TooLarge();
    if (!nodes.has(keyOf(to))) nodes.set(keyOf(to), { id: nodes.size, at: to, successors: new Set() });
    return nodes.get(keyOf(to));
  }

  const initial = runs.steps(runs.start, initialDepth).map(nodeOf);
  for (const node of nodes.values())
    for (const step of runs.steps(node.at, Infinity)) node.successors.add(nodeOf(step));
  return { initial, nodes: [...nodes.values()] };
}
