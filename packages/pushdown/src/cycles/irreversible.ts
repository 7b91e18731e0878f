import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import { cached, type Variable } from '@moped/model';
import { CURRENT, copies, NEXT, type Slot } from '../encoding/layout.js';
import { Component, cyclicParts, type Region, type SymbolicEdge } from './component.js';

/** An edge with an over-approximation of its relation that leaves the arrays out, and so is quick to ask. */
interface Candidate extends SymbolicEdge {
  outline: Bdd;
  /** What has been found to hold on every cycle. */
  restriction: Bdd;
}

/**
 * Removes trivially irreversible transitions (Schwoon 2002, 5.2): if a variable can grow somewhere in a component
 * but shrink nowhere, or the reverse, then no cycle changes it. What is left may fall into smaller components,
 * where the same is tried again. Passes no safe point.
 */
export function withoutIrreversible(whole: Component, states: Region): Component[] {
  const { bdd, encoded, graph } = whole;
  const elements = encoded.layout.arrayElements();
  const outlines = new Map<Bdd, Bdd>();
  const outlineOf = (set: Bdd) => cached(outlines, set, () => bdd.exists(set, elements));

  const pending = [
    whole.edges.map(
      (edge): Candidate => ({
        ...edge,
        outline: bdd.and(outlineOf(edge.relation.condition), outlineOf(states.get(edge.from) ?? FALSE)),
        restriction: TRUE,
      }),
    ),
  ];
  const parts: Component[] = [];
  for (let edges = pending.pop(); edges; edges = pending.pop()) {
    encoded.meter.poll();
    if (!edges.some(({ from }) => graph.isAccepting(from))) continue;
    const isNarrowed = commonScalars(whole, edges).filter((slots) => freezeIfMonotone(whole, edges, slots)).length > 0;
    const possible = edges.filter(({ outline }) => outline !== FALSE);
    if (isNarrowed || possible.length < edges.length) for (const part of cyclicParts(possible)) pending.push(part);
    else
      parts.push(
        new Component(
          graph,
          edges.map((edge) => ({ ...edge, relation: edge.relation.restrictedTo(edge.restriction) })),
        ),
      );
  }
  return parts;
}

/** The slots of each scalar that is live, in the same slots, at every node. */
function commonScalars({ encoded, graph }: Component, edges: readonly Candidate[]): (readonly Slot[])[] {
  const { layout } = encoded;
  const [first, ...others] = new Set(edges.map(({ from }) => encoded.viewOf(graph.headOf(from).symbol)));
  const isCommon = (variable: Variable) =>
    others.every(
      ({ scope, live }) =>
        (layout.masks.of(scope, variable) & live) !== 0n &&
        `${layout.slotsOf(scope, variable)}` === `${layout.slotsOf(first.scope, variable)}`,
    );
  const scalars = layout.masks
    .variables(first.scope, first.live)
    .filter((variable) => !variable.array && isCommon(variable));
  return scalars.map((variable) => layout.slotsOf(first.scope, variable));
}

function freezeIfMonotone({ bdd, encoded }: Component, edges: readonly Candidate[], slots: readonly Slot[]): boolean {
  const changing = edges.filter(({ relation }) => relation.shape.produced.includes(slots[0] + NEXT));
  if (changing.length === 0) return false;
  const [before, after] = [copies(slots, CURRENT), copies(slots, NEXT)].map((variables) =>
    variables.map((each) => bdd.literal(each)),
  );
  const greater = before.reduce((below, digit, at) => bdd.ite(bdd.xor(digit, after[at]), after[at], below), FALSE);
  const same = encoded.layout.identity(slots, CURRENT, NEXT);
  const [grows, shrinks] = [greater, bdd.not(bdd.or(greater, same))].map((change) =>
    changing.some(({ outline }) => bdd.intersects(outline, change)),
  );
  if (grows === shrinks) return false;
  for (const edge of changing) {
    edge.outline = bdd.and(edge.outline, same);
    edge.restriction = bdd.and(edge.restriction, same);
  }
  return true;
}
