import { apply, CONNECTIVES, type Formula } from '../semantics/formulas.js';
import { acceptingNodes, type Edge } from './cycles.js';
import type { Graph, Node } from './graph.js';
import { TooLarge } from './runs.js';
import { Tableau } from './tableau.js';

function isStateFormula(formula: Formula): boolean {
  if (formula.op === 'proposition' || formula.op === 'A' || formula.op === 'E') return true;
  return formula.op in CONNECTIVES && formula.operands.every(isStateFormula);
}

/** Does every initial configuration satisfy the CTL* formula? */
export function holdsInitially(graph: Graph, formula: Formula): boolean {
  const witnessed = new Map<Formula, Set<Node>>();

  function holds(node: Node, state: Formula): boolean {
    if (state.op === 'proposition') return state.holds(node.at);
    const [a, b] = state.operands;
    if (state.op !== 'A' && state.op !== 'E') return CONNECTIVES[state.op](holds(node, a), !!b && holds(node, b));
    if (!witnessed.has(state)) witnessed.set(state, nodesWithRun(state.op === 'E' ? a : apply('!', a)));
    return witnessed.get(state).has(node) === (state.op === 'E');
  }

  function nodesWithRun(path: Formula): Set<Node> {
    const tableau = new Tableau(path);
    const pairs = new Map<string, [Node, bigint]>();
    const pairOf = (node: Node, obligations: bigint) => {
      const key = `${node.id} ${obligations}`;
      pairs.set(key, [node, obligations]);
      return key;
    };
    const starts = graph.nodes.map((node) => pairOf(node, tableau.initial));
    const edges: Edge<string>[] = [];
    for (const [from, [node, obligations]] of pairs) {
      for (const { next, postponed } of tableau.choices(obligations, (letter) => holds(node, letter))) {
        for (const successor of node.successors) edges.push({ from, to: pairOf(successor, next), postponed });
      }
      if (edges.length > 100_000) throw new TooLarge();
    }
    const accepting = acceptingNodes(edges);
    return new Set(graph.nodes.filter((node) => accepting.has(starts[node.id])));
  }

  const state = isStateFormula(formula) ? formula : apply('A', formula);
  return graph.initial.every((node) => holds(node, state));
}
