import { InternalError, type Meter, NONE, type RuleWeights } from '@moped/system';
import TinyQueue from 'tinyqueue';
import { costsOf } from './costs.js';
import { costOf } from './search.js';
import type { Move, Space, State } from './space.js';
import { Unwinding } from './unwinding.js';
import { VectorTable } from './vector-table.js';

interface Offer<W> {
  readonly weight: W;
  readonly state: State;
  readonly before: Offer<W> | undefined;
  /** Among equal weights, the earlier offer goes first. */
  readonly number: number;
}

/** Dijkstra's algorithm over counted states, whose transactions are single steps. */
export class LightestSearch<W> {
  constructor(
    private readonly space: Space,
    private readonly weights: RuleWeights<W>,
    private readonly movesOf: (state: State) => readonly Move[],
    private readonly meter: Meter,
  ) {}

  /** A lightest way from one of the roots to a goal, and where it ends. A goal must be known to be reachable. */
  pathTo(
    roots: readonly State[],
    isGoal: (state: State, moves: readonly Move[]) => boolean,
  ): { path: Unwinding; end: State } {
    const { space, weights, meter } = this;
    const settled = new VectorTable();
    const offers = new TinyQueue<Offer<W>>([], (a, b) => weights.compare(a.weight, b.weight) || a.number - b.number);
    let number = 0;
    meter.watchAutomaton(settled);
    meter.watchCosts(costsOf(space, settled));
    for (const state of roots) offers.push({ weight: weights.identity, state, before: undefined, number: number++ });
    for (let offer = offers.pop(); offer; offer = offers.pop()) {
      const { count } = settled;
      if (settled.intern(offer.state) < count) continue;
      const moves = this.movesOf(offer.state);
      meter.spend(costOf(offer.state, moves));
      if (isGoal(offer.state, moves)) return { path: this.unwind(offer), end: offer.state };
      for (const move of moves) {
        const state = move.fails ? undefined : space.normalise([...move.to]);
        if (state && settled.find(state) === NONE)
          offers.push({ weight: this.after(offer.weight, move), state, before: offer, number: number++ });
      }
    }
    throw new InternalError('a fault was found, but no lightest way to it');
  }

  private after(weight: W, move: Move): W {
    return this.space.rulesOf(move).reduce((sum, rule) => this.weights.combine(sum, this.weights.of(rule)), weight);
  }

  private unwind(last: Offer<W>): Unwinding {
    const { identity, compare } = this.weights;
    const states: State[] = [];
    for (let offer: Offer<W> | undefined = last; offer; offer = offer.before) states.push(offer.state);
    const [first, ...rest] = states.reverse();
    const lightestFirst = (state: State) =>
      this.movesOf(state).toSorted((a, b) => compare(this.after(identity, a), this.after(identity, b)));
    return new Unwinding(this.space, first, lightestFirst).follow(rest);
  }
}
