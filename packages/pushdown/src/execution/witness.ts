import type { Evaluation, Formula, Term } from '@moped/prover';
import {
  type Action,
  cached,
  type Expression,
  type Move,
  NO_VALUES,
  NONE,
  type Path,
  PRICES,
  referencesOf,
  rulesIn,
  type Valuation,
  type Variable,
  type Witness,
} from '@moped/system';
import type { Executor } from './executor.js';
import type { ProgramPoint, Selection } from './points.js';
import type { State, Values } from './state.js';

type Chosen = readonly (readonly [Variable, Term])[];

/** A move and a path, with terms for their values. */
interface OpenMove {
  readonly rule: number;
  readonly next: Chosen;
  readonly saved: Chosen;
  readonly call?: OpenPath;
}

interface OpenPath {
  readonly start: Chosen;
  readonly moves: OpenMove[];
}

/** A call from known values to known values. Any other that begins alike can go the same way. */
interface KnownCall {
  readonly path: OpenPath;
  readonly control: number;
  readonly returned: Values;
}

/** What a rule on a path demands. */
export interface Demand {
  readonly rule: number;
  readonly formula: Formula;
}

/** Follows given rules from the start, and finds values with which they can be taken. */
export class Rehearsal {
  /** In place of the state's conditions, if it is `literal`. The rule is NONE at the start and at the end. */
  readonly demands: Demand[] = [];
  private readonly state: State;
  private readonly stem: OpenPath;
  private isFeasible = true;
  private readonly known = new Map<Path, Map<string, KnownCall>>();
  private readonly written = new Map<number, { globals: Selection; continuing: Selection; callee: Selection }>();

  private readonly storing = new Map<Action, boolean>();

  /** A `literal` one simplifies nothing by what it knows, so that each demand can be judged on its own. */
  constructor(
    private readonly executor: Executor,
    private readonly isLiteral = false,
  ) {
    const { state, demand } = executor.start();
    const { globals, frames } = executor.points.at(state);
    this.state = state;
    this.demand(NONE, demand);
    this.stem = { start: [...this.choose(globals, state.globals), ...this.choose(frames[0], state.locals)], moves: [] };
  }

  /** A witness along the rules that ends in a condition. Undefined if there is none. */
  pathTo({ moves }: Path, condition: Expression): Witness | undefined {
    this.follow(moves, this.stem.moves);
    if (this.isFeasible) this.demand(NONE, this.executor.evaluate(condition, this.state));
    const solution = this.solve();
    return solution && { stem: pathsOf(solution)(this.stem) };
  }

  /**
   * A lasso whose loop begins at the point, and restores all values there on which its rules depend. The others may
   * drift, and are left to the interpreter.
   */
  lasso(stem: readonly Move[], loop: readonly Move[], point: ProgramPoint): Witness | undefined {
    const { executor, state } = this;
    const { formulas } = executor.prover;
    const steering = steeringVariables(executor, loop);
    const round: OpenPath = { start: [], moves: [] };
    const now = () => executor.points.valuesAt({ ...point, entryCount: 0 }, state);
    this.follow(stem, this.stem.moves);
    const before = now();
    this.known.clear();
    this.follow(loop, round.moves);
    for (const [at, after] of this.isFeasible ? now().entries() : []) {
      const first = before[at];
      if (first && after && steering.has(point.variables[point.entryCount + at]))
        this.demand(NONE, formulas.compare('=', first, after));
    }
    const solution = this.solve();
    return solution && { stem: pathsOf(solution)(this.stem), loop: pathsOf(solution, steering)(round).moves };
  }

  private solve(): Evaluation | undefined {
    return this.isFeasible && !this.isLiteral ? this.executor.prover.solutionOf(this.state.conditions) : undefined;
  }

  private demand(rule: number, formula: Formula): void {
    const { conditions } = this.state;
    if (this.isLiteral && formula !== true) this.demands.push({ rule, formula });
    this.isFeasible &&= this.isLiteral ? formula !== false : conditions.assume(conditions.simplified(formula));
  }

  private follow(outermost: readonly Move[], into: OpenMove[]): void {
    const { executor, state } = this;
    const { points, system } = executor;
    const open: { rest: Iterator<Move>; into: OpenMove[]; finish?(): void }[] = [{ rest: outermost.values(), into }];
    while (open.length > 0 && this.isFeasible) {
      const { rest, into } = open[open.length - 1];
      const { done, value: move } = rest.next();
      if (done) {
        open.pop()?.finish?.();
        continue;
      }
      const { rule, call } = move as Move;
      const { globals, continuing, callee } = this.fire(rule);
      if (!this.isFeasible) return;
      const next = this.choose(globals, state.globals);
      if (system.rules.savedSymbol[rule] === NONE) {
        into.push({ rule, next: [...next, ...this.choose(continuing, state.locals)], saved: [] });
        continue;
      }
      const saved = this.choose(continuing, state.waiting?.locals ?? []);
      if (!call) {
        into.push({ rule, next: [...next, ...this.choose(callee, state.locals)], saved });
        continue;
      }
      const entry = points.entryAt(state);
      const exit = points.at({ control: 0, symbol: NONE, calls: entry.calls }).globals.positions;
      const passed = points.valuesAt(entry, state);
      const alike = cached(this.known, call, () => new Map<string, KnownCall>());
      const key = passed.some((value) => value?.form) ? undefined : passed.map((value) => value?.id).join();
      const known = key === undefined ? undefined : alike.get(key);
      const path = known?.path ?? { start: this.choose(callee, state.locals), moves: [] };
      into.push({ rule, next, saved, call: path });
      if (known) {
        for (const [at, position] of exit.entries()) state.globals[position] = known.returned[at];
        state.control = known.control;
        state.pop();
        continue;
      }
      const finish = () => {
        const returned = exit.map((position) => state.globals[position]);
        if (key !== undefined && !returned.some((value) => value?.form))
          alike.set(key, { path, control: state.control, returned });
      };
      open.push({ rest: call.moves.values(), into: path.moves, finish });
    }
  }

  /** Returns the live variables that it writes. */
  private fire(rule: number) {
    const { executor, state } = this;
    const { environment, relevance, points, system } = executor;
    const transition = executor.transitions.of(rule);
    executor.prover.meter.spend(PRICES.rehearseRule);
    const { kept, from, continuing, saved, next = [] } = relevance.effects.ofRule(rule);
    const stores = !saved && continuing === from && this.onlyStores(rule);
    const [globalsBefore, localsBefore] = stores ? [state.globals.slice(), state.locals.slice()] : [];
    environment.enter(state);
    if (this.isLiteral) this.demand(rule, transition.guard());
    else this.isFeasible = executor.assume(state, transition, state.conditions.simplified(transition.guard()));
    environment.enter(state);
    if (this.isFeasible) this.demand(rule, transition.fire());
    // The whole stack is kept, so the call string is of no use.
    state.calls = points.root;
    const written = cached(this.written, rule, () => {
      const changed = relevance.liveAfter(rule) & ~kept;
      return {
        globals: points.select(system.globals, changed),
        continuing: points.select(continuing, changed),
        callee: points.select(next, saved ? relevance.viewOf(system.rules.nextSymbol[rule]).live : 0n),
      };
    });
    if (!globalsBefore || !localsBefore || state.symbol !== system.rules.nextSymbol[rule]) return written;
    return {
      ...written,
      globals: withoutKept(written.globals, globalsBefore, state.globals),
      continuing: withoutKept(written.continuing, localsBefore, state.locals),
    };
  }

  /** Does it write to arrays, and only by stores at an index? */
  private onlyStores(rule: number): boolean {
    const { actions, rules } = this.executor.system;
    const action = actions[rules.action[rule]];
    return cached(this.storing, action, () => {
      const updated = new Set(action.constraints.flatMap(({ update }) => update?.elements ?? []));
      return updated.size > 0 && action.writes.every((each) => each.array === undefined || updated.has(each));
    });
  }

  /** Gives each of the variables a term now, since its value belongs to this move. */
  private choose({ variables, positions }: Selection, values: Values): Chosen {
    const { environment } = this.executor;
    environment.enter(this.state);
    return variables.map((variable, at) => [variable, environment.read(values, positions[at], variable)] as const);
  }
}

/** A move need not list the cells that its stores have left as they were. */
function withoutKept({ variables, positions }: Selection, before: Values, after: Values): Selection {
  const isListed = (_: unknown, at: number) =>
    variables[at].array === undefined || !after[positions[at]] || after[positions[at]] !== before[positions[at]];
  return { variables: variables.filter(isListed), positions: positions.filter(isListed) };
}

/** Fills in the values, of all variables or only of some. Shared calls stay shared. */
function pathsOf(solution: Evaluation, only?: ReadonlySet<Variable>): (outermost: OpenPath) => Path {
  const valuationOf = (chosen: Chosen): Valuation => {
    const wanted = only ? chosen.filter(([variable]) => only.has(variable)) : chosen;
    if (wanted.length === 0) return NO_VALUES;
    return new Map(wanted.map(([variable, term]) => [variable, BigInt.asUintN(variable.bits, solution.term(term))]));
  };
  return (outermost) => {
    const paths = new Map<OpenPath, Path>();
    const pathOf = (open: OpenPath) => cached(paths, open, () => ({ start: valuationOf(open.start), moves: [] }));
    const whole = pathOf(outermost);
    for (const [{ moves }, path] of paths)
      path.moves = moves.map(({ rule, next, saved, call }) => ({
        rule,
        next: valuationOf(next),
        saved: valuationOf(saved),
        ...(call && { call: pathOf(call) }),
      }));
    return whole;
  };
}

/** The variables on which it depends whether the rules of a loop can fire. */
function steeringVariables({ system }: Executor, loop: readonly Move[]): Set<Variable> {
  const constraints = [...rulesIn(loop)].flatMap((rule) => system.actions[system.rules.action[rule]].constraints);
  const steering = new Set<Variable>();
  for (let known = -1; known < steering.size; ) {
    known = steering.size;
    for (const { condition, defines } of constraints)
      if (!defines || steering.has(defines.variable))
        for (const { variable } of referencesOf(condition)) steering.add(variable);
  }
  return steering;
}
