import { Conditions, type Formula, type Prover } from '@moped/prover';
import {
  type Action,
  AnalysedRelevance,
  type ArrayUpdate,
  about,
  and,
  type Constraint,
  cached,
  conjuncts,
  type Expression,
  type HeadSet,
  localsOf,
  PRICES,
  type PushdownSystem,
  positionIn,
  type Relevance,
  rulesAt,
  rulesByHead,
  simplifyActions,
} from '@moped/system';
import { Environment } from './environment.js';
import { Flow } from './flow.js';
import { Points } from './points.js';
import { rangeOf, State, type Values } from './state.js';
import { type Transition, Transitions } from './transitions.js';

/** A rule that can fire, with what its guard adds to the conditions. */
export interface Enabled {
  readonly transition: Transition;
  readonly guard: Formula;
}

/** The given system, with each update of an array as one constraint, so that analyses take linear time. */
export function withWholeUpdates(system: PushdownSystem): PushdownSystem {
  return simplifyActions(system, (given): Action => {
    const action = about(given, undefined);
    const parts = new Map<ArrayUpdate, Expression[]>();
    for (const { condition, update } of action.constraints) if (update) cached(parts, update, () => []).push(condition);
    if (parts.size === 0) return action;
    const wholes = Array.from(parts, ([update, conditions]): Constraint => ({ condition: and(conditions), update }));
    return { writes: action.writes, constraints: [...action.constraints.filter(({ update }) => !update), ...wholes] };
  });
}

/** Fires the rules of a system on symbolic states. The system must have whole updates. */
export class Executor {
  readonly flow: Flow;
  readonly relevance: Relevance;
  readonly points: Points;
  readonly transitions: Transitions;
  readonly environment: Environment;
  private readonly byHead = new Map<number, readonly Transition[]>();

  /** Only what bears on the `observed` conditions, or on whether rules fire, is worked out. */
  constructor(
    readonly system: PushdownSystem,
    observed: HeadSet,
    readonly prover: Prover,
  ) {
    this.flow = Flow.of(system);
    this.relevance = new AnalysedRelevance(system, { modRef: true, liveRanges: true, observed });
    this.points = new Points(system, this.relevance);
    this.environment = new Environment(prover, system.globals);
    this.transitions = new Transitions(system, this.relevance, this.points, this.environment);
  }

  /** A state at the start, and what must hold of its unknowns for it to be initial. */
  start(): { state: State; demand: Formula } {
    const { system, prover, points } = this;
    const { control, symbol } = system.start;
    const scope = localsOf(system, symbol);
    const arbitrary = (length: number): Values => new Array(length).fill(undefined);
    const conditions = new Conditions(prover.formulas);
    const state = new State(
      control,
      symbol,
      points.root,
      arbitrary(system.globals.length),
      arbitrary(scope.length),
      conditions,
    );
    const others = [...conjuncts(system.initial)].filter((part) => {
      if (part.kind !== 'compare' || part.operator !== '=') return true;
      const { left, right } = part;
      if (left.kind !== 'variable' || right.kind !== 'number') return true;
      const { variable } = left;
      const values = variable.isGlobal ? state.globals : state.locals;
      const position = positionIn(variable.isGlobal ? system.globals : scope, variable) as number;
      if (values[position] || BigInt.asUintN(variable.bits, right.value) !== right.value) return true;
      const isNegative = right.value > rangeOf(variable).high;
      values[position] = prover.terms.constant(isNegative ? BigInt.asIntN(variable.bits, right.value) : right.value);
      return false;
    });
    return { state, demand: this.evaluate(and(others), state) };
  }

  /** What must hold of the unknowns for a condition to hold in the state. */
  evaluate(condition: Expression, state: State): Formula {
    this.environment.enter(state);
    return this.transitions.test(condition, state.symbol)();
  }

  /** The rules whose guards some configuration of the state meets. */
  enabledIn(state: State): Enabled[] {
    const { environment, prover } = this;
    const enabled: Enabled[] = [];
    environment.enter(state);
    for (const transition of this.transitionsAt(state)) {
      const guard = state.conditions.simplified(transition.guard());
      if (guard === true || (guard !== false && prover.admits(state.conditions, guard)))
        enabled.push({ transition, guard });
    }
    prover.meter.spend(PRICES.executeRule + Math.floor(PRICES.evaluateNode * environment.nodes));
    environment.nodes = 0;
    return enabled;
  }

  /** False if no configuration is left, and then the state is of no more use. */
  fire(state: State, { transition, guard }: Enabled): boolean {
    if (!this.assume(state, transition, guard)) return false;
    this.environment.enter(state);
    return this.restrict(state, transition.fire());
  }

  /** Once `a + b` is known not to overflow, the check of `a + b + c` needs no wrapping. So checks are assumed in turn. */
  assume(state: State, { checks }: Transition, guard: Formula): boolean {
    const { conditions } = state;
    if (typeof guard === 'boolean' || guard.depth < 2 || checks.length < 2) return conditions.assume(guard);
    return checks.every((check) => {
      this.environment.enter(state);
      return conditions.assume(conditions.simplified(check()));
    });
  }

  /** Keeps the configurations that meet the formula. False if there are none. */
  restrict({ conditions }: State, given: Formula): boolean {
    const formula = conditions.simplified(given);
    return formula === true || (this.prover.admits(conditions, formula) && conditions.assume(formula));
  }

  copy(state: State): State {
    const { globals, locals, conditions } = state;
    this.prover.meter.spend(1 + Math.floor(PRICES.copyValue * (globals.length + locals.length + 16 * conditions.size)));
    return state.copy();
  }

  private transitionsAt({ control, symbol }: State): readonly Transition[] {
    const key = control * this.system.symbolCount + symbol;
    let transitions = this.byHead.get(key);
    if (!transitions) {
      transitions = rulesAt(rulesByHead(this.system), control, symbol).map((rule) => this.transitions.of(rule));
      this.byHead.set(key, transitions);
    }
    return transitions;
  }
}
