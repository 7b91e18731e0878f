import { type Bdd, type BddVariable, FALSE, TRUE } from '@moped/bdd';
import { cached, type Variable, type View } from '@moped/system';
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
    const isNarrowed = measuresOf(whole, edges).filter((measure) => freezeIfMonotone(whole, edges, measure)).length > 0;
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

/** A number for each state: by node, the slots that hold it. */
type Measure = ReadonlyMap<number, readonly Slot[]>;

/** The scalars that are live somewhere in a component and can be followed through all of it. */
function measuresOf(component: Component, edges: readonly Candidate[]): Measure[] {
  const { encoded, graph } = component;
  const { layout } = encoded;
  const scalarsIn = new Map<View, Map<Variable, readonly Slot[]>>();
  const scalarsAt = (node: number) => {
    const view = encoded.viewOf(graph.headOf(node).symbol);
    const scalars = () => layout.masks.variables(view.scope, view.live).filter(({ array }) => array === undefined);
    return cached(scalarsIn, view, () => new Map(scalars().map((each) => [each, layout.slotsOf(view.scope, each)])));
  };
  const nodes = [...new Set(edges.map(({ from }) => from))];
  const variables = new Set([...new Set(nodes.map(scalarsAt))].flatMap((scalars) => [...scalars.keys()]));
  return [...variables].flatMap((variable) => {
    if (variable.type === 'bool' && ![...scalarsIn.values()].every((scalars) => scalars.has(variable))) return [];
    const measure = new Map<number, readonly Slot[]>();
    for (const node of nodes) {
      const slots = scalarsAt(node).get(variable);
      if (slots) measure.set(node, slots);
    }
    // Where an integer is dead, the one that it is going to be copied from stands in for it.
    for (const [node, slots] of measure) {
      for (const edge of measure.size < nodes.length ? edges : []) {
        if (edge.to !== node || measure.has(edge.from)) continue;
        const source = [...scalarsAt(edge.from).values()].find((other) => isCopied(component, edge, other, slots));
        if (source) measure.set(edge.from, source);
      }
    }
    return measure.size === nodes.length ? [measure] : [];
  });
}

/** The BDD variables that hold these slots' values after an edge. */
function valuesAfter({ relation }: Candidate, slots: readonly Slot[]): BddVariable[] {
  return copies(slots, relation.shape.produced.includes(slots[0] + NEXT) ? NEXT : CURRENT);
}

function isCopied({ bdd }: Component, edge: Candidate, source: readonly Slot[], target: readonly Slot[]): boolean {
  const differs = (after: BddVariable, at: number) => bdd.xor(bdd.literal(after), bdd.literal(source[at] + CURRENT));
  return (
    source.length === target.length &&
    !valuesAfter(edge, target).some((after, at) => bdd.intersects(edge.outline, differs(after, at)))
  );
}

function freezeIfMonotone({ bdd }: Component, edges: readonly Candidate[], measure: Measure): boolean {
  const changes = edges.flatMap((edge) => {
    const before = copies(measure.get(edge.from) ?? [], CURRENT);
    const after = valuesAfter(edge, measure.get(edge.to) ?? []);
    if (before[0] === after[0]) return [];
    const differences = before.map((each, at) => bdd.xor(bdd.literal(each), bdd.literal(after[at])));
    const greater = differences.reduce((below, differs, at) => bdd.ite(differs, bdd.literal(after[at]), below), FALSE);
    const changed = bdd.orAll(differences);
    return [
      {
        edge,
        changed,
        grows: bdd.intersects(edge.outline, greater),
        shrinks: bdd.intersects(edge.outline, bdd.andNot(changed, greater)),
      },
    ];
  });
  if (changes.some(({ grows }) => grows) === changes.some(({ shrinks }) => shrinks)) return false;
  for (const { edge, changed } of changes) {
    edge.outline = bdd.andNot(edge.outline, changed);
    edge.restriction = bdd.andNot(edge.restriction, changed);
  }
  return true;
}
