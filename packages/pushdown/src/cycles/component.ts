import { type Bdd, type BddManager, FALSE } from '@moped/bdd';
import { stronglyConnectedComponents } from '@moped/ltl';
import { cached, Numbering, PRICES, tick, type Work } from '@moped/system';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import { CURRENT, copies, type Point } from '../encoding/layout.js';
import type { Relation } from '../encoding/relation.js';
import type { HeadEdge, HeadGraph } from './head-graph.js';

export interface SymbolicEdge extends HeadEdge {
  readonly relation: Relation;
}

/** Some values at each of some nodes; never FALSE. */
export type Region = Map<number, Bdd>;

/** The edges of each strongly connected component that has any, in the order in which the edges were given. */
export function cyclicParts<E extends { from: number; to: number }>(edges: readonly E[]): E[][] {
  const nodes = new Numbering<number>();
  const successors: number[][] = [];
  for (const { from, to } of edges) {
    const [source, target] = [nodes.numberOf(from), nodes.numberOf(to)];
    successors[source] ??= [];
    successors[source].push(target);
  }
  const componentOf = new Int32Array(nodes.values.length);
  const successorsOf = (node: number) => {
    tick();
    return successors[node] ?? [];
  };
  for (const [number, members] of stronglyConnectedComponents(nodes.values.length, successorsOf).entries())
    for (const member of members) componentOf[member] = number;
  const parts = new Map<number, E[]>();
  for (const edge of edges) {
    const component = componentOf[nodes.numberOf(edge.from)];
    if (component === componentOf[nodes.numberOf(edge.to)]) cached(parts, component, () => []).push(edge);
  }
  return [...parts.values()];
}

/** A strongly connected part of the head graph with its relations, and the operations on sets of its states. */
export class Component {
  readonly bdd: BddManager;
  readonly encoded: EncodedSystem;
  private readonly outgoing = new Map<number, SymbolicEdge[]>();
  private readonly incoming = new Map<number, SymbolicEdge[]>();

  constructor(
    readonly graph: HeadGraph,
    readonly edges: readonly SymbolicEdge[],
  ) {
    this.encoded = graph.saturation.encoded;
    this.bdd = this.encoded.bdd;
    for (const edge of edges) {
      cached(this.outgoing, edge.from, () => []).push(edge);
      cached(this.incoming, edge.to, () => []).push(edge);
    }
  }

  get nodes(): number[] {
    return [...this.outgoing.keys()];
  }

  /** Does every cycle pass an accepting node? Then any infinite path will do. Weak automata give such components. */
  get isWeak(): boolean {
    return cyclicParts(this.edges.filter(({ from }) => !this.graph.isAccepting(from))).length === 0;
  }

  edgesInto(node: number): readonly SymbolicEdge[] {
    return this.incoming.get(node) ?? [];
  }

  /** These regions, whatever they hold by then, survive safe points until the result is called. */
  hold(regions: readonly Region[]): () => void {
    return this.bdd.addRoots((keep) => {
      for (const region of regions) for (const values of region.values()) keep(values);
    });
  }

  *holding<T>(regions: readonly Region[], work: Work<T>): Work<T> {
    const release = this.hold(regions);
    try {
      return yield* work;
    } finally {
      release();
    }
  }

  accepting(region: Region): Region {
    return new Map([...region].filter(([node]) => this.graph.isAccepting(node)));
  }

  without(region: Region, removed: Region): Region {
    const rest = [...region].map(
      ([node, values]) => [node, this.bdd.andNot(values, removed.get(node) ?? FALSE)] as const,
    );
    return new Map(rest.filter(([, values]) => values !== FALSE));
  }

  /** Adds values to a region. */
  include(region: Region, node: number, values: Bdd): void {
    if (values !== FALSE) region.set(node, this.bdd.or(region.get(node) ?? FALSE, values));
  }

  /** The states of `within` that lie one edge after, or before, the region. */
  step(direction: 'forward' | 'backward', region: Region, within: Region): Region {
    const result: Region = new Map();
    for (const [node, values] of region) {
      for (const { from, to, relation } of (direction === 'forward' ? this.outgoing : this.incoming).get(node) ?? []) {
        const neighbour = direction === 'forward' ? to : from;
        const allowed = within.get(neighbour);
        if (allowed === undefined) continue;
        this.include(
          result,
          neighbour,
          this.bdd.and(direction === 'forward' ? relation.image(values) : relation.preimage(values), allowed),
        );
      }
    }
    return result;
  }

  /** The region, and the states that paths inside `within` lead to from it, or lead to it from. */
  reach(direction: 'forward' | 'backward', region: Region, within: Region): Work<Region> {
    const [reached, frontier] = [new Map(region), new Map(region)];
    return this.holding([reached, frontier, within], this.spread(direction, reached, frontier, within));
  }

  private *spread(direction: 'forward' | 'backward', reached: Region, frontier: Region, within: Region): Work<Region> {
    for (const [node, values] of frontier) {
      frontier.delete(node);
      const next = yield* this.encoded.meter.persist(() => this.step(direction, new Map([[node, values]]), within));
      for (const [neighbour, fresh] of this.without(next, reached)) {
        this.include(reached, neighbour, fresh);
        this.include(frontier, neighbour, fresh);
      }
      if (this.pause()) yield;
    }
    return reached;
  }

  /** The states from which an infinite path stays in the region. */
  trim(region: Region): Work<Region> {
    const kept = new Map(region);
    return this.holding([kept], this.shrink(kept));
  }

  private *shrink(kept: Region): Work<Region> {
    const doubtful = new Set([...kept.keys()].reverse());
    for (const node of doubtful) {
      doubtful.delete(node);
      const before = kept.get(node);
      if (before === undefined) continue;
      const onward = ({ to, relation }: SymbolicEdge) => relation.preimage(kept.get(to) ?? FALSE);
      const values = yield* this.encoded.meter.persist(() =>
        this.bdd.and(before, this.bdd.orAll((this.outgoing.get(node) ?? []).map(onward))),
      );
      if (values === FALSE) kept.delete(node);
      else kept.set(node, values);
      if (values !== before) for (const { from } of this.edgesInto(node)) doubtful.add(from);
      if (this.pause()) yield;
    }
    return kept;
  }

  /** One state of a node. */
  pick(node: number, values: Bdd): Point {
    const { scope, live } = this.encoded.viewOf(this.graph.headOf(node).symbol);
    return this.encoded.layout.pick(values, copies(this.encoded.layout.slots(scope, live), CURRENT));
  }

  /** A safe point. Says whether the turn is over. */
  pause(): boolean {
    this.encoded.meter.spend(PRICES.visitHead);
    this.bdd.safePoint();
    return this.encoded.meter.isTurnOver;
  }
}

export function sameRegion(a: Region, b: Region): boolean {
  return a.size === b.size && [...a].every(([node, values]) => b.get(node) === values);
}
