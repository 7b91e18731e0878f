import { stronglyConnectedComponents } from '@moped/ltl';
import { cached, Numbering, type Witness, type Work } from '@moped/system';
import type { Fact } from './facts.js';
import type { Edge, Tabulation } from './tabulation.js';
import { Rehearsal } from './witness.js';

/** The edges within each strongly connected component that has a marked one. Every accepted run ends up in one of them. */
export function markedComponents(edges: readonly Edge[]): Edge[][] {
  const facts = new Numbering<Fact>();
  const successors: number[][] = [];
  for (const { from, to } of edges) {
    const source = facts.numberOf(from);
    successors[source] ??= [];
    successors[source].push(facts.numberOf(to));
  }
  const componentOf = new Int32Array(facts.values.length);
  for (const [number, nodes] of stronglyConnectedComponents(
    componentOf.length,
    (node) => successors[node] ?? [],
  ).entries())
    for (const node of nodes) componentOf[node] = number;
  const components = new Map<number, Edge[]>();
  for (const edge of edges) {
    const component = componentOf[facts.numberOf(edge.from)];
    if (component === componentOf[facts.numberOf(edge.to)]) cached(components, component, () => []).push(edge);
  }
  return [...components.values()].filter((inner) => inner.some(({ arrival }) => arrival.isMarked));
}

/** How often a cycle is gone round before the loop begins, and within the loop. */
const ROUNDS = [
  [0, 1],
  [1, 1],
  [2, 2],
] as const;

/** Tries whether cycles among the facts can be taken again and again with the same values. */
export class Lassos {
  private readonly tried = new Set<Edge>();

  constructor(private readonly tabulation: Tabulation) {}

  /** Tries the shortest cycle through each of so many marked edges that it has not tried before. */
  *find(components: readonly (readonly Edge[])[], most: number): Work<Witness | undefined> {
    const { meter } = this.tabulation.executor.prover;
    const untried = components.map((edges) => edges.filter((edge) => edge.arrival.isMarked && !this.tried.has(edge)));
    // Each component gets its first try before any gets a second.
    const tries = untried.flatMap((edges, at) =>
      edges.slice(0, most).map((edge, turn) => ({ edge, turn, within: components[at] })),
    );
    for (const { edge, within } of tries.sort((a, b) => a.turn - b.turn).slice(0, most)) {
      this.tried.add(edge);
      yield* meter.pay(within.length);
      const witness = yield* meter.persist(() => this.along(shortestCycle(edge, within)));
      if (witness) return witness;
    }
    return undefined;
  }

  private along(cycle: readonly Edge[]): Witness | undefined {
    const { tabulation } = this;
    const { point, origin, version } = cycle[0].from;
    const round = tabulation.movesAlong(cycle);
    const times = (count: number) => Array.from({ length: count }, () => round).flat();
    for (const last of new Set([origin, version.origin])) {
      const { moves } = tabulation.pathTo(last);
      for (const [before, within] of ROUNDS) {
        const witness = new Rehearsal(tabulation.executor).lasso([...moves, ...times(before)], times(within), point);
        if (witness) return witness;
      }
    }
    return undefined;
  }
}

function shortestCycle(first: Edge, component: readonly Edge[]): Edge[] {
  const leaving = new Map<Fact, Edge[]>();
  for (const edge of component) cached(leaving, edge.from, () => []).push(edge);
  const reachedBy = new Map([[first.to, first]]);
  for (const fact of reachedBy.keys()) {
    if (fact === first.from) break;
    for (const edge of leaving.get(fact) ?? []) if (!reachedBy.has(edge.to)) reachedBy.set(edge.to, edge);
  }
  const cycle = [reachedBy.get(first.from) as Edge];
  while (cycle[cycle.length - 1] !== first) cycle.push(reachedBy.get(cycle[cycle.length - 1].from) as Edge);
  return cycle.reverse();
}
