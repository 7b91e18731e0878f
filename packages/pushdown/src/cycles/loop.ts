import { FALSE, TRUE } from '@moped/bdd';
import { findAcceptingCycle } from '@moped/ltl';
import { InternalError, type Move } from '@moped/system';
import type { Point } from '../encoding/layout.js';
import type { PathBuilder } from '../witness/path-builder.js';
import type { Component, Region } from './component.js';
import type { HeadEdge, HeadGraph } from './head-graph.js';
import type { Hull } from './repeating-heads.js';

/** A cycle of the head graph: each edge with the state that it leads to. The last state is the first. */
export type Cycle = readonly { readonly edge: HeadEdge; readonly after: Point }[];

/** Without variables: an accepting cycle, found on the fly. */
export function explicitCycle(graph: HeadGraph, algorithm: 'scc' | 'nested-dfs'): Cycle | undefined {
  const successors = (node: number) => graph.edgesFrom(node).map(({ to }) => to);
  const isAccepting = (node: number) => graph.isAccepting(node);
  const nodes = findAcceptingCycle(
    { roots: [0], successors, isAccepting },
    algorithm,
    graph.saturation.encoded.meter.poll,
  )?.loop;
  const after: Point = { cube: TRUE, model: new Map() };
  return nodes?.map((node, at) => ({
    edge: graph.edgesFrom(node).find(({ to }) => to === nodes[(at + 1) % nodes.length]) as HeadEdge,
    after,
  }));
}

/** An accepting cycle that can be reached from some states of a hull. Its cubes last until the next safe point. */
export function symbolicCycle({ component, states }: Hull, from: Region): Cycle {
  let rings = ringsFrom(component, from, states, (ring) => component.accepting(ring).size > 0);
  for (;;) {
    // The farther an accepting state lies, the likelier it is in a component that has no way out.
    const [accepting] = rings.map((ring) => component.accepting(ring)).findLast((ring) => ring.size > 0) ?? [];
    if (!accepting) throw new InternalError('a repeating head does not repeat');
    const [node] = accepting;
    const start = component.pick(...accepting);
    const origin: Region = new Map([[node, start.cube]]);
    const closes = (ring: Region) => component.bdd.intersects(ring.get(node) ?? FALSE, start.cube);
    const release = component.hold([origin]);
    rings = ringsFrom(component, component.step('forward', origin, states), states, closes);
    release();
    if (closes(rings[rings.length - 1])) return walkBack(component, [origin, ...rings.slice(0, -1)], node, start);
  }
}

/** Breadth-first layers, up to the first that `suffices`. */
function ringsFrom(component: Component, first: Region, within: Region, suffices: (ring: Region) => boolean): Region[] {
  const seen = new Map(first);
  const held = [seen, first];
  const release = component.hold(held);
  for (let ring = first; ring.size > 0 && !suffices(ring); component.pause()) {
    ring = component.without(component.step('forward', ring, within), seen);
    for (const [node, values] of ring) component.include(seen, node, values);
    held.push(ring);
  }
  release();
  return held.slice(1);
}

function walkBack(component: Component, rings: readonly Region[], end: number, endState: Point): Cycle {
  const cycle = [];
  let [node, after] = [end, endState];
  for (const ring of rings.toReversed()) {
    const ways = component.edgesInto(node).filter(({ from }) => ring.has(from));
    const sources = ways.map(({ from, relation }) =>
      component.bdd.and(relation.preimage(after.cube), ring.get(from) ?? FALSE),
    );
    const way = sources.findIndex((source) => source !== FALSE);
    if (way < 0) throw new InternalError('a loop breaks off');
    cycle.push({ edge: ways[way], after });
    [node, after] = [ways[way].from, component.pick(ways[way].from, sources[way])];
  }
  return cycle.reverse();
}

/** The moves along a cycle. Passes no safe point; the paths of its calls are still to be built. */
export function movesOf(cycle: Cycle, graph: HeadGraph, paths: PathBuilder): Move[] {
  const { encoded } = graph.saturation;
  return cycle.map(({ edge: { kind, rule, summary }, after }, at) => {
    if (kind !== 'summary') return paths.moveInto(rule, after);
    const calls = encoded.rule(rule).relation.image(cycle[(at || cycle.length) - 1].after.cube);
    const { point, call } = paths.completedCall(encoded.bdd.and(calls, after.cube), summary);
    return paths.pushMove(rule, point, call);
  });
}
