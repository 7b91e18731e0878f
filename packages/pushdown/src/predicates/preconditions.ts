import {
  type Atom,
  Conditions,
  type Formula,
  type Membership,
  type Prover,
  Substitution,
  type Term,
  type Unknown,
  unknownsOf,
} from '@moped/prover';
import { cached, NONE } from '@moped/system';
import type { Arrival } from '../execution/facts.js';
import type { ProgramPoint } from '../execution/points.js';
import type { State, WaitingFrame } from '../execution/state.js';
import { arrivalsFromEntry, type Tabulation } from '../execution/tabulation.js';
import type { Demand } from '../execution/witness.js';
import { instanceOf, type Name, type Vocabulary } from './vocabulary.js';

/** No more blocks than this are gone through, from the end of a path. */
const MOST_BLOCKS = 200;
/** A comparison in which atoms nest deeper than this is no use as a predicate. */
const MOST_DEPTH = 2;

/** A path through a block, taken from any values of the names where it begins. */
interface Effect {
  readonly demands: readonly Demand[];
  readonly end: State;
}

/** Finds predicates: the comparisons in the weakest preconditions of some conditions along a path. */
export class Preconditions {
  /** Those nearest to the end come first. */
  readonly found = new Set<Membership>();
  private readonly effects = new Map<Arrival, Effect>();
  private blocks = 0;

  /** `matters` picks the rules whose conditions count. NONE stands for the goal. */
  constructor(
    private readonly tabulation: Tabulation,
    private readonly vocabulary: Vocabulary,
    private readonly matters: (rule: number) => boolean,
  ) {}

  /** Goes back over the arrivals. Takes comparisons over the names at their end, and returns those at their beginning. */
  along(arrivals: readonly Arrival[], atEnd: readonly Membership[] = []): readonly Membership[] {
    const { executor } = this.tabulation;
    let after = atEnd;
    /** If the arrival is a call that has returned, what was known of its caller then. */
    let afterReturn: readonly Membership[] = [];
    for (let at = arrivals.length - 1; at >= 0 && this.blocks++ < MOST_BLOCKS; at--) {
      const arrival = arrivals[at];
      const { demands, end } = this.effectOf(arrival);
      const point = arrival.kind === 'call' ? executor.points.entryAt(end) : executor.points.at(end);
      const before = this.comparisonsIn([
        ...demands.flatMap(({ rule, formula }) => (this.matters(rule) ? [formula] : [])).reverse(),
        ...this.instantiated(after, point, end),
        ...(afterReturn.length > 0 ? this.instantiated(afterReturn, ...this.resumed(end)) : []),
      ]);
      const { call, version } = arrival.departure;
      if (!call) for (const comparison of before) this.found.add(comparison);
      afterReturn = call ? before.filter((comparison) => !this.mentionsResult(comparison, call)) : [];
      after = call ? this.along(arrivalsFromEntry(version.origin as Arrival), this.atExit(before, call)) : before;
    }
    return after;
  }

  /** The comparisons after a call, as its exit sees them: a variable that was passed is a value at the entry there. */
  private atExit(comparisons: readonly Membership[], call: Arrival): Membership[] {
    const { points, prover } = this.tabulation.executor;
    const { terms, formulas } = prover;
    const { end } = this.effectOf(call);
    const entry = points.entryAt(end);
    const passed = points.valuesAt(entry, end);
    const [point, resumed] = this.resumed(end);
    const kept = points.valuesAt(point, resumed);
    const replacements = new Map<Atom, Term>();
    for (const [at, name] of this.vocabulary.unknownsAt(point).entries()) {
      const value = kept[at];
      const isSame = (other: Term | undefined) =>
        other?.form && other.form === value?.form && other.scale === value.scale;
      const argument = passed.findIndex(isSame);
      if (this.isResult(name, end)) replacements.set(name, terms.of(name));
      else if (value && argument >= 0) {
        const atEntry = terms.of(this.vocabulary.unknownOf(entry.variables[argument], entry.symbol, true));
        replacements.set(name, terms.affine(atEntry, 1n, value.offset - (passed[argument] as Term).offset));
      }
    }
    const substitution = new Substitution(formulas, (atom) => replacements.get(atom));
    const expressible = comparisons.filter((each) => unknownsOf(each).every((name) => replacements.has(name)));
    const found = this.comparisonsIn(expressible.map((each) => substitution.formula(each)));
    for (const comparison of found) this.found.add(comparison);
    return found;
  }

  private mentionsResult(comparison: Membership, call: Arrival): boolean {
    return unknownsOf(comparison).some((name) => this.isResult(name, this.effectOf(call).end));
  }

  /** Is it a global that the call, which has just been entered, may change? */
  private isResult(name: Unknown, { symbol }: State): boolean {
    const { relevance } = this.tabulation.executor;
    const { variable, atEntry } = this.vocabulary.nameOf(name) as Name;
    return !atEntry && (relevance.masks.of([], variable) & relevance.viewOf(symbol).touched) !== 0n;
  }

  /** The caller of a call that has just been entered, as if that returned at once. */
  private resumed(entered: State): [ProgramPoint, State] {
    const state = entered.copy();
    state.pop();
    return [this.tabulation.executor.points.at(state), state];
  }

  private instantiated(comparisons: readonly Membership[], point: ProgramPoint, state: State): Formula[] {
    const { points, prover } = this.tabulation.executor;
    const names = this.vocabulary.unknownsAt(point);
    const values = points.valuesAt(point, state);
    const known = new Set(names.filter((_, at) => values[at]));
    const instance = instanceOf(prover.formulas, names, values);
    return comparisons.flatMap((each) =>
      unknownsOf(each).every((name) => known.has(name)) ? [instance.formula(each)] : [],
    );
  }

  /** Those that mention nothing but names. */
  private comparisonsIn(formulas: readonly Formula[]): Membership[] {
    const parts = new Set(formulas);
    const comparisons: Membership[] = [];
    for (const part of parts) {
      if (typeof part === 'boolean') continue;
      if (part.kind !== 'in') for (const operand of part.operands) parts.add(operand);
      else if (part.depth <= MOST_DEPTH && unknownsOf(part).every(({ index }) => index < 0)) comparisons.push(part);
    }
    return comparisons;
  }

  private effectOf(arrival: Arrival): Effect {
    return cached(this.effects, arrival, () => {
      const { executor, blocks } = this.tabulation;
      const { points, environment, transitions, prover } = executor;
      const { fact, call } = arrival.departure;
      const caller = call?.state;
      const point = caller
        ? points.at({
            control: fact.point.control,
            symbol: (caller.waiting as WaitingFrame).symbol,
            calls: caller.calls.below ?? caller.calls,
          })
        : fact.point;
      const end = points.stateAt(point, this.vocabulary.termsAt(point), new Conditions(prover.formulas));
      const demands: Demand[] = [];
      for (const rule of blocks.rulesOf(arrival)) {
        const transition = transitions.of(rule);
        environment.enter(end);
        const guard = transition.guard();
        demands.push({ rule, formula: guard });
        // What the rule has checked makes its own terms simpler, and is then forgotten.
        executor.assume(end, transition, guard);
        environment.enter(end);
        demands.push({ rule, formula: transition.fire() });
        end.conditions = new Conditions(prover.formulas);
      }
      if (arrival.goal) demands.push({ rule: NONE, formula: executor.evaluate(arrival.goal.condition, end) });
      return { demands, end };
    });
  }
}

/** The rules of a few demands that contradict each other. */
export function contradictingRules(demands: readonly Demand[], prover: Prover): Set<number> {
  const areContradictory = (some: readonly Demand[]) => {
    const conditions = new Conditions(prover.formulas);
    return !some.every(({ formula }) => conditions.assume(formula)) || !prover.solutionOf(conditions);
  };
  // The shortest prefix that contradicts the core so far ends in a demand that belongs to it.
  const core: Demand[] = [];
  for (let rest = demands.toReversed(); rest.length > 0 && !areContradictory(core); ) {
    let [low, high] = [1, rest.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (areContradictory([...core, ...rest.slice(0, middle)])) high = middle;
      else low = middle + 1;
    }
    core.push(rest[low - 1]);
    rest = rest.slice(0, low - 1);
  }
  return new Set(core.map(({ rule }) => rule));
}
