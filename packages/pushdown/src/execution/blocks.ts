import { Conditions, type Formula, Substitution, soleUnknown, type Term, type Unknown } from '@moped/prover';
import { InternalError, NONE, PRICES } from '@moped/system';
import type { Probe } from '../task.js';
import type { Executor } from './executor.js';
import type { Abstraction, Arrival, Context, Departure, Description, Fork } from './facts.js';
import type { ProgramPoint } from './points.js';
import type { State } from './state.js';

/** What a search looks out for. */
export interface Watch {
  /** Those that have not been met yet. */
  goalsAt(control: number, symbol: number): readonly Probe[];
  isMarked?(control: number, symbol: number): boolean;
}

/** Storing a state costs about as much as a step for every so many of its values. */
const VALUES_PER_STEP = 8;

interface Walk {
  readonly state: State;
  forks: Fork | undefined;
  forkCount: number;
  steps: number;
  isMarked: boolean;
}

/** Follows all paths from one fact to the next places where facts are kept. It changes nothing, so it can be broken off. */
export class Blocks {
  constructor(
    private readonly executor: Executor,
    private readonly abstraction: Pick<Abstraction, 'forksBeforeJoin' | 'skipsLoopHeads'>,
    private readonly watch: Watch,
  ) {}

  arrivalsFrom(departure: Departure): Arrival[] {
    const { executor, watch } = this;
    const arrivals: Arrival[] = [];
    const arrive = (kind: Arrival['kind'], { state, forks, forkCount, steps, isMarked }: Walk, goal?: Probe) =>
      arrivals.push({ kind, departure, forks, forkCount, steps, isMarked, state, goal });
    const first = this.stateAt(departure);
    const { call, fact } = departure;
    const isMarked = call?.isMarked ?? false;
    // A call with several exits is a fork too.
    const forkCount = call ? call.forkCount + Number((fact.context as Context).exits.length > 1) : 0;
    const open: Walk[] = first ? [{ state: first, forks: undefined, forkCount, steps: 0, isMarked }] : [];
    for (let walk = open.pop(); walk; walk = open.pop()) {
      const { state } = walk;
      const { control, symbol } = state;
      if ((walk.steps > 0 || call) && symbol !== NONE && this.stopsAt(walk, departure)) {
        arrive('cut', walk);
        continue;
      }
      // Only the bottom frame leaves an empty stack.
      for (const goal of symbol === NONE && state.calls.entry ? [] : watch.goalsAt(control, symbol)) {
        const formula = executor.evaluate(goal.condition, state);
        if (executor.prover.admits(state.conditions, formula))
          arrive('goal', { ...walk, state: executor.copy(state) }, goal);
      }
      if (symbol === NONE) {
        if (state.calls.entry) arrive('exit', walk);
        continue;
      }
      walk.isMarked ||= watch.isMarked?.(control, symbol) ?? false;
      walk.steps++;
      const enabled = executor.enabledIn(state);
      if (enabled.length > 1) walk.forkCount++;
      for (let at = enabled.length - 1; at >= 0; at--) {
        const { rule } = enabled[at].transition;
        const next = at === 0 ? walk : { ...walk, state: executor.copy(state) };
        if (enabled.length > 1) next.forks = { rule, earlier: next.forks };
        if (!executor.fire(next.state, enabled[at])) continue;
        if (executor.flow.isSummarisedCall(rule)) arrive('call', next);
        else open.push(next);
      }
    }
    return arrivals;
  }

  /** The rules that a path has fired. They are not kept, since following it again finds them. */
  rulesOf({ departure, forks, steps }: Arrival): number[] {
    const chosen: number[] = [];
    for (let fork = forks; fork; fork = fork.earlier) chosen.push(fork.rule);
    const state = this.stateAt(departure) as State;
    return Array.from({ length: steps }, () => {
      const enabled = this.executor.enabledIn(state);
      const rule = enabled.length > 1 ? chosen.pop() : enabled[0]?.transition.rule;
      const taken = enabled.find(({ transition }) => transition.rule === rule);
      if (!taken || !this.executor.fire(state, taken)) throw new InternalError('a path cannot be followed again');
      return taken.transition.rule;
    });
  }

  private stopsAt({ state, forkCount, steps }: Walk, { call }: Departure): boolean {
    const { flow, points } = this.executor;
    const { forksBeforeJoin, skipsLoopHeads } = this.abstraction;
    if (!flow.isLoopHead[state.symbol]) return forkCount >= forksBeforeJoin && flow.isJoin[state.symbol] === 1;
    return (
      !skipsLoopHeads ||
      forkCount > 0 ||
      call !== undefined ||
      VALUES_PER_STEP * steps >= points.at(state).variables.length
    );
  }

  /** Undefined if the exit does not fit the call. */
  private stateAt({ fact, version, call }: Departure): State | undefined {
    const { points, prover } = this.executor;
    prover.meter.spend(PRICES.storeFact + Math.floor(PRICES.storeValue * version.values.length));
    if (call) return this.returned(call.state as State, fact.point, version);
    const state = points.stateAt(fact.point, version.values, new Conditions(prover.formulas));
    state.unknownCount = version.unknownCount;
    for (const conjunct of version.conjuncts) state.conditions.assume(conjunct);
    return state;
  }

  /** Applies a summary: its values at the entry are those that the caller has passed. */
  private returned(caller: State, exit: ProgramPoint, { values, conjuncts }: Description): State | undefined {
    const { executor } = this;
    const { points } = executor;
    const { terms, formulas } = executor.prover;
    const state = executor.copy(caller);
    const passed = points.valuesAt(points.entryAt(caller), caller);
    const bound = new Map<Unknown, Term>();
    const demands: Formula[] = [];
    const unmatched = passed.flatMap((actual, at) => {
      const formal = values[at];
      if (!actual || !formal || (!formal.form && actual === formal)) return [];
      const unknown = soleUnknown(formal.form);
      if (!unknown || bound.has(unknown) || formal.scale !== 1n) return [[actual, formal]];
      const value = terms.affine(actual, 1n, -formal.offset);
      bound.set(unknown, value);
      demands.push(formulas.within(value, [unknown]));
      return [];
    });
    const instance = new Substitution(formulas, (atom) =>
      atom.kind === 'unknown' ? (bound.get(atom) ?? state.choose(terms, atom)) : undefined,
    );
    for (const [actual, formal] of unmatched) demands.push(formulas.compare('=', actual, instance.term(formal)));
    for (const conjunct of conjuncts) demands.push(instance.formula(conjunct));
    if (!executor.restrict(state, formulas.junction('and', demands))) return undefined;

    for (const position of points.touchedBy(caller.symbol)) state.globals[position] = undefined;
    for (const [at, position] of exit.globals.positions.entries()) {
      const value = values[exit.entryCount + at];
      state.globals[position] = value && instance.term(value);
    }
    state.control = exit.control;
    state.pop();
    return state;
  }
}
