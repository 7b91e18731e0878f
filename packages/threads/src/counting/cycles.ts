import { findAcceptingCycle } from '@moped/ltl';
import { cached, type Meter, NONE, type RuleWeights } from '@moped/system';
import { hasAtom, outcomeOf, type Recurrence, type ThreadOutcome } from '../question.js';
import { costsOf } from './costs.js';
import { LightestSearch } from './lightest.js';
import { costOf } from './search.js';
import type { Move, Space, State } from './space.js';
import { Unwinding } from './unwinding.js';
import { VectorTable } from './vector-table.js';

/** The origin of a thread that has retired. */
const RETIRED = -1;

/**
 * Looks for a run that an automaton accepts. A state's tag holds the automaton's state and the contexts used.
 *
 * For fairness, an accepting state marks all threads, and the next counts only once each has lost its mark, by moving
 * or by being unable to. Marks travel with the threads when those are sorted, so symmetry cannot let one stand in for
 * another. They are lost one origin after another, which keeps them few.
 *
 * Under strong fairness, being unable to move is not enough. Such a thread may *retire* instead: the search guesses
 * that it will never be able to again, and drops the path if it is.
 */
export class CycleSearch {
  /** Has it come to a state in which no thread can move? */
  hasSeenEnd = false;
  private hasMetContexts = false;
  private readonly states = new VectorTable();
  private readonly edges = new Map<bigint, (readonly number[])[]>();
  private readonly size: number;

  /** `onCut` is called as soon as a move is cut off. */
  constructor(
    private readonly space: Space,
    private readonly question: Recurrence,
    private readonly meter: Meter,
    private readonly onCut: () => never,
  ) {
    this.size = question.automaton.edges.length;
    meter.watchAutomaton(this.states);
    meter.watchCosts(costsOf(space, this.states));
  }

  /** With `weights`, the stem is a lightest way to the loop that is found. */
  run(algorithm: 'scc' | 'nested-dfs', weights?: RuleWeights): ThreadOutcome {
    const { space, states, question, meter } = this;
    const roots = space
      .initialStates()
      .map(({ state }) => states.intern(state.with(space.tag, question.automaton.initial)));
    const graph = {
      roots,
      isAccepting: (id: number) => this.isAccepting(states.get(id)),
      successors: (id: number) => states.internAll(this.movesOf(states.get(id)).map(({ to }) => space.normalise(to))),
    };
    const lasso = findAcceptingCycle(graph, algorithm, meter.poll);
    const met = space.boundsMet(this.hasMetContexts);
    if (!lasso) return outcomeOf(undefined, met);
    if (weights) {
      const search = new LightestSearch(space, weights, (state) => this.movesOf(state), meter);
      const onLoop = new Set(lasso.loop);
      const { path, end } = search.pathTo(
        roots.map((id) => states.get(id)),
        (state) => onLoop.has(states.find(state)),
      );
      const at = lasso.loop.indexOf(states.find(end)) + 1;
      return outcomeOf(
        path.lasso([...lasso.loop.slice(at), ...lasso.loop.slice(0, at)].map((id) => states.get(id))),
        met,
      );
    }
    const [first, ...stem] = [...lasso.stem, lasso.loop[0]].map((id) => states.get(id));
    const round = [...lasso.loop.slice(1), lasso.loop[0]].map((id) => states.get(id));
    return outcomeOf(new Unwinding(space, first, (state) => this.movesOf(state)).follow(stem).lasso(round), met);
  }

  private isAccepting(state: State): boolean {
    const { space, question } = this;
    if (!question.automaton.accepting[state[space.tag] % this.size]) return false;
    return !question.fairness || state.every((entry, at) => at < space.first || (entry & 1) === 0);
  }

  private movesOf(state: State): Move[] {
    const { space, question } = this;
    const present = state[space.tag] % this.size;
    const used = (state[space.tag] - present) / this.size;
    const targets = this.targetsOf(present, space.letterOf(state));
    if (targets.length === 0) return [];
    const moves = space.movesOf(state, 'reduced');
    const canMove = question.fairness ? this.abilitiesIn(state, moves) : [];
    if (space.cuts.threads > 0) this.onCut();
    this.meter.spend(costOf(state, moves));
    if (canMove.some((can, position) => can && space.localAt(state, position).origin === RETIRED)) return [];
    this.hasSeenEnd ||= moves.length === 0;
    if (moves.length === 0 && question.stutters)
      moves.push({ from: state, position: NONE, index: NONE, to: [...state], fails: false, earlier: undefined });
    const { contexts } = space.extent;
    const product: Move[] = [];
    for (const move of moves) {
      if (move.fails) continue;
      const switches = contexts !== undefined && move.position !== NONE && move.position !== space.runningOf(state);
      this.hasMetContexts ||= switches && used === contexts;
      if (switches && used === contexts) continue;
      const retiring = question.fairness && this.moveMarks(state, move, canMove);
      for (const way of retiring ? [retiring, move] : [move])
        for (let at = targets.length - 1; at >= 0; at--) {
          const copy = at === 0 ? way : { ...way, to: [...way.to] };
          copy.to[space.tag] = (used + Number(switches)) * this.size + targets[at];
          product.push(copy);
        }
    }
    return product;
  }

  /** By position: can the thread move? Of equal threads only the first has moves, so the others take its answer. */
  private abilitiesIn(state: State, moves: readonly Move[]): boolean[] {
    const canMove: boolean[] = [];
    for (let at = 0; at < this.space.threadCount(state); at++)
      canMove.push(this.space.isCopy(state, at) ? canMove[at - 1] : moves.some(({ position }) => position === at));
    return canMove;
  }

  /** Under strong fairness it gives another move too, in which a thread retires, if there is one that may. */
  private moveMarks(state: State, move: Move, canMove: readonly boolean[]): Move | undefined {
    const { space } = this;
    const { position: mover, to } = move;
    const isStrong = this.question.fairness === 'strong';
    const begins = this.isAccepting(state);
    const originAt = (position: number) => space.localAt(state, position).origin;
    const isMarked = (position: number) =>
      begins ? originAt(position) !== RETIRED : state[space.first + position] & 1;
    const marked = [...canMove.keys()].filter(isMarked);
    const owing = marked.filter((position) => position !== mover && (isStrong || canMove[position]));
    const due = Math.min(...owing.map(originAt));
    for (const position of marked) {
      const at = space.first + position;
      const keeps = to[at] > 1 && (originAt(position) > due || owing.includes(position));
      to[at] = (to[at] & ~1) | Number(keeps);
    }
    // If the first cannot retire, it will move, and then the next is the first.
    const first = owing.find((position) => originAt(position) === due && !canMove[position]);
    if (first === undefined) return undefined;
    const retired = space.semantics.stepper.locals.local({ ...space.localAt(to, first), origin: RETIRED });
    return { ...move, to: to.with(space.first + first, 2 * retired.id) };
  }

  private targetsOf(state: number, letter: bigint): readonly number[] {
    const known = cached(this.edges, letter, () => []);
    known[state] ??= this.question.automaton.edges[state]
      .filter(({ guard }) =>
        guard.some((term) => term.every(({ atom, positive }) => hasAtom(letter, atom) === positive)),
      )
      .map(({ to }) => to);
    return known[state];
  }
}

/** A search for the next start of a thread gives up after so many states. */
const STATES_PER_START = 20_000;

/** A quick, greedy search for a run that starts threads without end. If there is one, it soon hits the horizon. */
export function probeStarts(space: Space): void {
  let states = new VectorTable();
  for (const { state } of space.initialStates()) states.intern(state);
  for (let id = 0; id < Math.min(states.count, STATES_PER_START) && space.cuts.threads === 0; id++) {
    const state = states.get(id);
    const moves = space.movesOf(state, 'all');
    const starts = moves.filter(({ to }) => to[space.created] > state[space.created]);
    if (starts.length > 0) [states, id] = [new VectorTable(), -1];
    for (const { to } of starts.length > 0 ? starts : moves) states.intern(space.normalise(to));
  }
}
