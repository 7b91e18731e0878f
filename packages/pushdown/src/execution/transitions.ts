import type { Formula, Term } from '@moped/prover';
import {
  type Alternative,
  type ArrayUpdate,
  type Term as Calculation,
  type Constraint,
  cached,
  type Expression,
  localsOf,
  NONE,
  type PushdownSystem,
  positionIn,
  type Reference,
  type Relevance,
  referencesOf,
  type Scope,
  type Variable,
} from '@moped/system';
import { type Assignment, alwaysFits, readConstraints } from './assignments.js';
import type { Environment } from './environment.js';
import { Evaluator, type Test } from './evaluator.js';
import type { Points } from './points.js';
import { rangeOf, type State, type Values } from './state.js';

/** A rule, compiled. */
export interface Transition {
  readonly rule: number;
  /** What it demands of the state that the environment has entered. */
  readonly guard: Test;
  /** The conjuncts of that, in the order in which a program checks them. */
  readonly checks: readonly Test[];
  /** Changes that state, and returns what else must hold, of the unknowns, for the rule to fire. */
  fire(): Formula;
}

const NO_LOCALS: Scope = [];

/** Works out a value, and adds to a list what must hold for it to be one that can be stored. */
type Source = (demands: Formula[]) => Term | undefined;

/** One value that a rule writes. */
interface Write {
  readonly place: 'globals' | 'continuing' | 'callee';
  readonly position: number;
  readonly value: Term | undefined;
}

/** Compiles a system's rules. Assignments to variables that are dead are left out. */
export class Transitions {
  private readonly evaluators = new Map<Scope, Evaluator>();
  private readonly compiled: (Transition | undefined)[];

  constructor(
    private readonly system: PushdownSystem,
    private readonly relevance: Relevance,
    private readonly points: Points,
    private readonly environment: Environment,
  ) {
    this.compiled = new Array(system.rules.count).fill(undefined);
  }

  /** A condition on the state that the environment has entered, with this symbol on top. */
  test(condition: Expression, symbol: number): Test {
    return this.evaluatorOf(symbol).test(condition);
  }

  of(rule: number): Transition {
    this.compiled[rule] ??= this.compile(rule);
    return this.compiled[rule];
  }

  private evaluatorOf(symbol: number): Evaluator {
    const scope = symbol === NONE ? NO_LOCALS : localsOf(this.system, symbol);
    return cached(this.evaluators, scope, () => new Evaluator(this.environment, scope));
  }

  private compile(rule: number): Transition {
    const { system, relevance, environment, points } = this;
    const { symbol, nextControl, nextSymbol, savedSymbol, action } = system.rules;
    const [control, next, saved] = [nextControl[rule], nextSymbol[rule], savedSymbol[rule]];
    const effect = relevance.effects.ofRule(rule);
    const { from, continuing } = effect;
    const evaluator = this.evaluatorOf(symbol[rule]);
    const constraints: Constraint[] = relevance.usesOf(rule).map(({ constraint }) => constraint);
    const { guards, assignments, updates, relations } = readConstraints(
      constraints,
      (mentioned) => effect.placeOf(mentioned) !== 'before',
    );
    const placeOf = ({ variable, copy }: Pick<Reference, 'variable' | 'copy'>) => {
      const place = variable.isGlobal ? 'globals' : saved !== NONE && copy === 'next' ? 'callee' : 'continuing';
      const scope = place === 'globals' ? system.globals : place === 'callee' ? (effect.next as Scope) : continuing;
      return { place, position: positionIn(scope, variable) ?? NONE } as const;
    };
    const continuingCopy = saved === NONE ? 'next' : 'saved';
    const updated = new Set(updates.flatMap(({ elements }) => elements));
    const forgotten = system.actions[action[rule]].writes
      .filter((variable) => !updated.has(variable))
      .map((variable): Write => ({ ...placeOf({ variable, copy: continuingCopy }), value: undefined }));
    const writers = [
      ...assignments.map((assignment) => this.assigning(assignment, placeOf(assignment.target), evaluator)),
      ...updates.map((update) =>
        this.updating(update, (variable) => placeOf({ variable, copy: continuingCopy }), evaluator),
      ),
    ];
    const related = evaluator.all(relations.map((relation) => evaluator.test(relation)));
    // A value that is kept must have its unknown before it is copied.
    const kept = relations
      .flatMap(referencesOf)
      .filter((mentioned) => effect.placeOf(mentioned) === 'before')
      .map(({ variable }) => evaluator.stored({ kind: 'variable', variable, copy: 'current' }));
    const origins = continuing === from ? undefined : continuing.map((local) => positionIn(from, local) ?? NONE);
    const calleeSize = saved === NONE ? 0 : (effect.next as Scope).length;
    const isIdle = forgotten.length + writers.length + relations.length === 0 && !origins && saved === NONE;

    function write(state: State): Formula {
      const demands: Formula[] = [];
      const writes = forgotten.slice();
      for (const read of kept) read();
      for (const writer of writers) writer(writes, demands);
      // The relations also read the values before the rule.
      const own = (values: Values) => (relations.length > 0 ? values.slice() : values);
      const after = {
        globals: own(state.globals),
        continuing: origins?.map((position) => state.locals[position]) ?? own(state.locals),
        callee: new Array(calleeSize).fill(undefined) as Values,
      };
      for (const { place, position, value } of writes) if (position !== NONE) after[place][position] = value;
      if (relations.length > 0) {
        const below = { scope: continuing, values: after.continuing };
        const top = saved === NONE ? below : { scope: effect.next as Scope, values: after.callee };
        environment.enter(state, { globals: after.globals, next: top, saved: below });
        demands.push(related());
      }
      state.globals = after.globals;
      state.locals = saved === NONE ? after.continuing : after.callee;
      if (saved !== NONE) {
        state.waiting = { symbol: saved, locals: after.continuing, below: state.waiting };
        state.calls = points.extended(state.calls, saved, next);
      }
      return demands.length < 2 ? (demands[0] ?? true) : environment.formulas.junction('and', demands);
    }

    const checks = guards.map((guard) => evaluator.test(guard));
    return {
      rule,
      guard: evaluator.all(checks),
      checks,
      fire() {
        const { state } = environment;
        const demand = isIdle || write(state);
        state.control = control;
        state.symbol = next;
        if (next === NONE && state.waiting) state.pop();
        return demand;
      },
    };
  }

  private assigning({ target, alternatives }: Assignment, where: Omit<Write, 'value'>, evaluator: Evaluator) {
    const source = this.source(alternatives, target.variable, evaluator);
    const { place, position } = where;
    return (writes: Write[], demands: Formula[]) => void writes.push({ place, position, value: source(demands) });
  }

  /** A store at an index that is not known makes a conditional of each cell that it may hit. */
  private updating(
    { elements, first, stores }: ArrayUpdate,
    placeOf: (cell: Variable) => Omit<Write, 'value'>,
    evaluator: Evaluator,
  ) {
    const { environment } = this;
    const { formulas, terms } = environment;
    const compiled = stores.map(({ index, alternatives }) => ({
      index: evaluator.value(index),
      isValid: evaluator.all([...evaluator.whereDefined(index), evaluator.inRange({ index, first, elements })]),
      source: alternatives && this.source(alternatives, elements[0], evaluator),
    }));
    return (writes: Write[], demands: Formula[]) => {
      const { state } = environment;
      const changed = new Map<Variable, Term>();
      for (const { index, isValid, source } of compiled) {
        const chosen = index();
        const { low, high } = state.conditions.rangeOf(chosen);
        const value = source?.(demands) ?? state.choose(terms, rangeOf(elements[0]));
        demands.push(isValid());
        for (let at = Math.max(first, Number(low)); at <= high && at < first + elements.length; at++) {
          const variable = elements[at - first];
          const old = () =>
            changed.get(variable) ?? evaluator.stored({ kind: 'variable', variable, copy: 'current' })();
          changed.set(
            variable,
            low === high ? value : formulas.conditional(formulas.equals(chosen, BigInt(at)), value, old()),
          );
        }
      }
      for (const [cell, value] of changed) writes.push({ ...placeOf(cell), value });
    };
  }

  private source(alternatives: readonly Alternative[], target: Variable, evaluator: Evaluator): Source {
    const { environment } = this;
    const { formulas, terms, calculator } = environment;
    const compiled = alternatives.map(({ guard, value }) => {
      if (target.type === 'bool') {
        const test = evaluator.test(value as Expression);
        return { guard: evaluator.test(guard), value: () => formulas.indicator(test()) };
      }
      const term = value as Calculation;
      const fitting = alwaysFits(term, target.bits) ? [] : [this.fits(term, target.bits, evaluator)];
      const guards = guard.kind === 'constant' && guard.value ? [] : [evaluator.test(guard)];
      return {
        guard: evaluator.all([...guards, ...evaluator.whereDefined(term), ...fitting]),
        value: evaluator.wrapped(term, target.bits, target.isSigned ?? false),
      };
    });
    return (demands) => {
      const { state } = environment;
      const open: { guard: Formula; value: Term }[] = [];
      for (const each of compiled) {
        const guard = state.conditions.simplified(each.guard());
        if (guard !== false) open.push({ guard, value: each.value() });
      }
      if (open.length === 2 && open[0].guard === formulas.not(open[1].guard))
        return formulas.conditional(open[0].guard, open[0].value, open[1].value);
      if (open.length < 2) {
        if (open[0]?.guard !== true) demands.push(open[0]?.guard ?? false);
        return open[0]?.value;
      }
      const range = { low: 0n, high: BigInt(open.length - 1) };
      const choice = state.choose(terms, range);
      for (const [at, { guard }] of open.entries())
        demands.push(formulas.or(formulas.not(formulas.equals(choice, BigInt(at))), guard));
      return calculator.select(choice, range, (at) => open[Number(at)].value);
    };
  }

  private fits(term: Calculation, bits: number, evaluator: Evaluator): Test {
    const [value, range] = [evaluator.value(term), [{ low: 0n, high: (1n << BigInt(bits)) - 1n }]];
    return () => this.environment.formulas.within(value(), range);
  }
}
