import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import { type HeadSet, Lists, NONE, TripleIndex, type Work } from '@moped/system';
import { CURRENT, copies, ENTRY, NEXT, pairs } from '../encoding/layout.js';
import { Relation } from '../encoding/relation.js';
import { isControl } from '../saturation/p-automaton.js';
import type { Goal, Saturation } from '../saturation/saturation.js';
import { Component, cyclicParts, type Region, type SymbolicEdge } from './component.js';
import { fairStates } from './fair-states.js';
import { type HeadEdge, HeadGraph } from './head-graph.js';
import { withoutIrreversible } from './irreversible.js';

/** States from each of which a cycle through an accepting head can be reached without leaving them. */
export interface Hull {
  readonly component: Component;
  readonly states: Region;
}

/** Finds the repeating heads (Schwoon 2002, 3.2.1 and 5.2): after post* among the reached states, after pre* among all. */
export class RepeatingHeads {
  readonly graph: HeadGraph;
  readonly hulls: Hull[] = [];
  /** Lets go of all diagrams. */
  readonly discard: () => void;
  private readonly reachedHeads = new TripleIndex();
  private readonly transitionsAt = new Lists();
  /** What the search of the current component needs. */
  private working: Bdd[] = [];

  constructor(
    private readonly saturation: Saturation,
    accepting: HeadSet,
  ) {
    const { automaton, encoded, direction } = saturation;
    if (direction === 'forward') {
      for (let transition = 0; transition < automaton.count; transition++) {
        const [from, symbol] = [automaton.from(transition), automaton.symbol(transition)];
        if (isControl(from) && symbol !== NONE)
          this.transitionsAt.add(this.reachedHeads.intern(from, symbol, 0), transition);
      }
    }
    const isPossible = (control: number, symbol: number) =>
      direction === 'backward' || this.reachedHeads.find(control, symbol, 0) !== NONE;
    this.graph = new HeadGraph(saturation, accepting, isPossible);
    this.discard = encoded.bdd.addRoots((keep) => {
      for (const set of this.working) keep(set);
      for (const { component, states } of this.hulls) {
        for (const { relation } of component.edges) keep(relation.condition);
        for (const values of states.values()) keep(values);
      }
    });
  }

  /** Fills `hulls`: with every repeating head, or until there is one. */
  *search(all: boolean): Work<void> {
    const { graph } = this;
    const { strategy, meter } = this.saturation.encoded;
    for (const edges of cyclicParts((yield* meter.persist(() => graph.allEdges())).flat())) {
      if (!edges.some(({ from }) => graph.isAccepting(from))) continue;
      const states: Region = new Map();
      for (const { from } of edges)
        if (!states.has(from)) states.set(from, yield* meter.persist(() => this.statesAt(from)));
      const symbolic: SymbolicEdge[] = [];
      for (const edge of edges)
        symbolic.push({
          ...edge,
          relation: yield* meter.persist(() => this.relationOf(edge, states.get(edge.from) as Bdd)),
        });
      const whole = new Component(graph, symbolic);
      const parts =
        strategy.pruneIrreversible === false ? [whole] : yield* meter.persist(() => withoutIrreversible(whole, states));
      this.working = [
        ...states.values(),
        ...parts.flatMap((part) => part.edges.map(({ relation }) => relation.condition)),
      ];
      for (const component of parts) {
        const region: Region = new Map(component.nodes.map((node) => [node, states.get(node) as Bdd]));
        const fair = yield* fairStates(component, region, strategy.cycles, all);
        if (fair.size > 0) this.hulls.push({ component, states: fair });
        if (fair.size > 0 && !all) return;
      }
      if (whole.pause()) yield;
    }
  }

  /** The configurations whose heads and values are in a hull. */
  goal(): Goal {
    const states = new Map<number, Bdd>(this.hulls.flatMap((hull) => [...hull.states]));
    return {
      valuesAt: (control, symbol) => states.get(this.graph.nodeOf({ control, symbol })) ?? FALSE,
      heads: () => [...states.keys()].map((node) => this.graph.headOf(node)),
    };
  }

  private statesAt(node: number): Bdd {
    const { automaton, encoded, direction } = this.saturation;
    if (direction === 'backward') return TRUE;
    const { control, symbol } = this.graph.headOf(node);
    const labels = this.transitionsAt
      .items(this.reachedHeads.find(control, symbol, 0))
      .map((transition) => automaton.label(transition));
    return encoded.bdd.orAll(labels.map((label) => encoded.bdd.exists(label, encoded.layout.everything(ENTRY))));
  }

  private relationOf({ kind, rule, summary }: HeadEdge, states: Bdd): Relation {
    const { automaton, encoded } = this.saturation;
    if (kind === 'call') return encoded.descent(rule);
    const { relation } = encoded.rule(rule);
    if (kind === 'step') return relation;

    // A call and its summary as one step: remember what the two may change, follow them, and rename.
    const { bdd, layout, system } = encoded;
    const { symbol, nextSymbol, savedSymbol } = system.rules;
    const [before, after] = [symbol[rule], savedSymbol[rule]].map((each) =>
      layout.slots(encoded.viewOf(each).scope, encoded.viewOf(each).live),
    );
    const disturbed = new Set([
      ...relation.shape.dropped,
      ...relation.shape.renamed.flat(),
      ...layout.slots([], encoded.viewOf(nextSymbol[rule]).returned),
    ]);
    const dropped = before.filter((slot) => disturbed.has(slot + CURRENT));
    const surviving = new Set(before.filter((slot) => !disturbed.has(slot + CURRENT)));
    const changed = after.filter((slot) => !surviving.has(slot));
    const calls = relation.image(bdd.and(states, layout.identity(dropped, CURRENT, ENTRY)));
    const resumed = encoded.resume(calls, automaton.label(summary), nextSymbol[rule], savedSymbol[rule]);
    const condition = bdd.rename(
      resumed,
      bdd.renaming([...pairs(dropped, ENTRY, CURRENT), ...pairs(changed, CURRENT, NEXT)]),
    );
    return new Relation(bdd, condition, {
      dropped: copies(dropped, CURRENT),
      produced: copies(changed, NEXT),
      renamed: pairs(changed, NEXT, CURRENT),
    });
  }
}
