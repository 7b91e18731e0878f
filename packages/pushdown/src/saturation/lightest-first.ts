import { type Bdd, type BddManager, FALSE } from '@moped/bdd';
import { cached, NONE, type RuleWeights } from '@moped/system';
import TinyQueue from 'tinyqueue';
import type { Agenda, Fact } from './agenda.js';
import { ENTERED, type History } from './history.js';
import type { PAutomaton } from './p-automaton.js';

interface Offer<W> {
  readonly weight: W;
  readonly priority: number;
  readonly transition: number;
  readonly label: Bdd;
  readonly rule: number;
  readonly first: number;
  readonly second: number;
}

/**
 * Takes values in the order of their weights, as Dijkstra's algorithm does (Schwoon 2002, 3.1.7), so that the first
 * derivation of each is a lightest one. A fact is a *layer*: values of one transition that have one weight.
 */
export class LightestFirst<W> implements Agenda {
  private readonly offers: TinyQueue<Offer<W>>;
  private readonly layers: (Fact & { readonly weight: W })[] = [];
  private readonly layersOf = new Map<number, Fact[]>();

  constructor(
    private readonly bdd: BddManager,
    private readonly automaton: PAutomaton,
    private readonly history: History,
    private readonly weights: RuleWeights<W>,
    private readonly direction: 'forward' | 'backward',
    private readonly priorityOf: (transition: number) => number,
  ) {
    this.offers = new TinyQueue<Offer<W>>(
      [],
      (a, b) => weights.compare(a.weight, b.weight) || a.priority - b.priority || a.transition - b.transition,
    );
    bdd.addRoots((keep) => {
      for (const { label } of this.offers.data) keep(label);
    });
  }

  derive(transition: number, label: Bdd, rule: number, first: number, second: number): void {
    if (!this.bdd.intersects(label, this.bdd.not(this.automaton.label(transition)))) return;
    const weight = this.weigh(rule, first, second);
    this.offers.push({ weight, priority: this.priorityOf(transition), transition, label, rule, first, second });
  }

  take(): Fact | undefined {
    const { bdd, automaton, offers } = this;
    for (let lightest = offers.peek(); lightest; lightest = offers.peek()) {
      const { transition, weight } = lightest;
      const id = this.layers.length;
      let label = FALSE;
      for (let offer: Offer<W> | undefined = lightest; offer?.transition === transition; offer = offers.peek()) {
        if (this.weights.compare(offer.weight, weight) !== 0) break;
        offers.pop();
        const more = bdd.or(label, bdd.andNot(offer.label, automaton.label(transition)));
        if (more !== label) this.history.record(id, transition, more, offer.rule, offer.first, offer.second);
        label = more;
      }
      if (label === FALSE) continue;
      automaton.setLabel(transition, bdd.or(automaton.label(transition), label));
      const layer = { id, transition, label, weight };
      this.layers.push(layer);
      cached(this.layersOf, transition, () => []).push(layer);
      return layer;
    }
    return undefined;
  }

  settled(transition: number): readonly Fact[] {
    return this.layersOf.get(transition) ?? [];
  }

  private weigh(rule: number, first: number, second: number): W {
    const { weights, layers } = this;
    if (rule === ENTERED) return weights.identity;
    const ofRule = rule === NONE ? weights.identity : weights.of(rule);
    if (first === NONE) return ofRule;
    const start =
      this.direction === 'forward'
        ? weights.combine(layers[first].weight, ofRule)
        : weights.combine(ofRule, layers[first].weight);
    return second === NONE ? start : weights.combine(start, layers[second].weight);
  }
}
