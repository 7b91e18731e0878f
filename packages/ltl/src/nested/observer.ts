import type { BuchiAutomaton, BuchiEdge, Link, Literal } from '../automaton.js';
import { received, sent, UNHURRIED } from './links.js';

/** What the links are carrying. Sets of links are bits. */
interface Cargo {
  /** Those that the next letter receives. */
  readonly bits: number;
  /** Those that the last letter has sent to the frames that are called before the next. */
  readonly forCallees: number;
  /** Does a frame below wait to keep a strong promise? */
  readonly isHurried: boolean;
  /** Has a frame returned since the last letter? */
  readonly hasReturned: boolean;
  /** Was this frame called after that? */
  readonly isReplacement: boolean;
}

/** An edge with one cube for its guard. */
interface Move {
  readonly cube: readonly Literal[];
  readonly to: number;
}

/**
 * Runs a Büchi automaton along the calls and returns of a run, and carries the bits of its links. Together they are a
 * nested word automaton. A state is a number for the automaton's state and the cargo, and is the automaton's own if
 * there are no links.
 *
 * It promises as little as an edge allows, and sends as many facts. In return, it may take an edge that expects more
 * promises than were made, or fewer facts than are known.
 */
export class Observer {
  readonly initial: number;
  private readonly links: readonly Link[];
  private readonly size: number;
  private readonly promises: number;
  private readonly strongPromises: number;
  private readonly ofCallers: number;
  private readonly ofPast: number;
  /** The first is that at the start of a run. */
  private readonly cargoes: Cargo[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly edges = new Map<number, readonly BuchiEdge[]>();

  constructor(
    private readonly automaton: BuchiAutomaton,
    private readonly poll: () => void,
  ) {
    const { links = [], initial, edges } = automaton;
    const where = (test: (link: Link) => boolean) => links.reduce((bits, link, at) => bits | (+test(link) << at), 0);
    this.links = links;
    this.size = edges.length;
    this.promises = where(({ walk }) => walk === 'abstract');
    this.strongPromises = this.promises & where(({ isWeak }) => !isWeak);
    this.ofCallers = where(({ walk }) => walk === 'caller');
    this.ofPast = where(({ walk }) => walk === 'past');
    const bits = ~this.promises & where(({ isWeak }) => isWeak);
    const forCallees = bits & this.ofCallers;
    this.initial = this.stateOf(initial, {
      bits,
      forCallees,
      isHurried: false,
      hasReturned: false,
      isReplacement: false,
    });
  }

  isAccepting(state: number): boolean {
    return this.automaton.accepting[state % this.size];
  }

  /** Its guards speak only of the user's atoms. */
  edgesFrom(state: number): readonly BuchiEdge[] {
    if (this.links.length === 0) return this.automaton.edges[state];
    const edges = this.edges.get(state) ?? this.findEdges(state);
    this.edges.set(state, edges);
    return edges;
  }

  /** Does the first state accept all that the second does, since it differs only by fewer promises or more facts? */
  isAsGood(better: number, worse: number): boolean {
    if (better % this.size !== worse % this.size) return false;
    const [one, other] = [this.cargoOf(better), this.cargoOf(worse)];
    const lacks = (other.bits ^ this.promises) & ~(one.bits ^ this.promises);
    return (lacks | (other.forCallees & ~one.forCallees)) === 0;
  }

  /** The state in the callee, and what the waiting frame keeps: a number that is 0 for a frame like the first. */
  call(state: number): [callee: number, kept: number] {
    if (this.links.length === 0) return [state, 0];
    const { bits, forCallees, isHurried, hasReturned, isReplacement } = this.cargoOf(state);
    const ownBits = (bits & ~this.ofPast) | (this.cargoes[0].bits & this.ofPast);
    const callee = this.changed(state, {
      bits: (bits & this.ofPast) | forCallees,
      isHurried: isHurried || (bits & this.strongPromises) !== 0,
      isReplacement: hasReturned,
    });
    return [callee, this.changed(0, { bits: ownBits, isHurried, isReplacement }) / this.size];
  }

  /** The state after a return; undefined if that breaks a promise. The frame below then has to `resume`. */
  leave(state: number): number | undefined {
    if (this.links.length === 0) return state;
    const { bits } = this.cargoOf(state);
    if ((bits & this.strongPromises) !== 0) return undefined;
    return this.resume(this.changed(state, { hasReturned: true, forCallees: this.cargoes[0].forCallees }), 0);
  }

  resume(state: number, kept: number): number {
    if (this.links.length === 0) return state;
    const { bits, isHurried, isReplacement } = this.cargoes[kept];
    const past = this.cargoOf(state).bits & this.ofPast;
    return this.changed(state, { bits: (bits & ~this.ofPast) | past, isHurried, isReplacement });
  }

  /** The same state, without what matters only until the next letter. */
  beforeLetter(state: number): number {
    if (this.links.length === 0) return state;
    return this.changed(state, { hasReturned: false, forCallees: this.cargoes[0].forCallees });
  }

  /** Has one step taken several frames off the stack, and then put this one in their place? */
  isInReplacement(state: number): boolean {
    return this.cargoOf(state).isReplacement;
  }

  private findEdges(state: number): BuchiEdge[] {
    const moves = this.automaton.edges[state % this.size].flatMap(({ guard, to }) =>
      guard.flatMap((cube) => this.move(this.cargoOf(state), cube, to) ?? []),
    );
    let best: Move[] = [];
    for (const move of moves) {
      this.poll();
      if (!best.some((other) => this.outdoes(other, move)))
        best = [...best.filter((other) => !this.outdoes(move, other)), move];
    }
    const targets = [...new Set(best.map(({ to }) => to))];
    return targets.map((to) => ({ to, guard: best.filter((move) => move.to === to).map(({ cube }) => cube) }));
  }

  private move(cargo: Cargo, cube: readonly Literal[], to: number): Move | undefined {
    const demand = (atom: number) => cube.find((literal) => literal.atom === atom)?.positive;
    if (cargo.isHurried && demand(UNHURRIED)) return undefined;
    let sending = 0;
    for (const [link, { walk }] of this.links.entries()) {
      const isPromise = walk === 'abstract';
      const isReceived = ((cargo.bits >> link) & 1) === 1;
      if (isReceived === isPromise && demand(received(link)) === !isPromise) return undefined;
      if (demand(sent(link)) ?? !isPromise) sending |= 1 << link;
    }
    const bits = (sending & ~this.ofCallers) | (cargo.bits & this.ofCallers);
    const after = { ...cargo, bits, forCallees: sending & this.ofCallers, hasReturned: false };
    return { cube: cube.filter(({ atom }) => atom >= 0), to: this.stateOf(to, after) };
  }

  private outdoes(better: Move, worse: Move): boolean {
    const isAsked = ({ atom, positive }: Literal) =>
      worse.cube.some((literal) => literal.atom === atom && literal.positive === positive);
    return this.isAsGood(better.to, worse.to) && better.cube.every(isAsked);
  }

  private cargoOf(state: number): Cargo {
    return this.cargoes[Math.floor(state / this.size)];
  }

  private changed(state: number, changes: Partial<Cargo>): number {
    return this.stateOf(state % this.size, { ...this.cargoOf(state), ...changes });
  }

  private stateOf(own: number, cargo: Cargo): number {
    const key = `${cargo.bits} ${cargo.forCallees} ${+cargo.isHurried}${+cargo.hasReturned}${+cargo.isReplacement}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.cargoes.push(cargo) - 1);
    return (this.numbers.get(key) as number) * this.size + own;
  }
}
