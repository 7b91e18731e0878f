import {
  type Action,
  and,
  areEqual,
  type Constraint,
  type Copy,
  cached,
  compare,
  conjuncts,
  type Expression,
  literal,
  type Move,
  or,
  type PushdownSystem,
  type Reference,
  reference,
  substitute,
  type Term,
  type Transformation,
  tick,
  type Valuation,
  type Variable,
  variablesOf,
} from '@moped/system';
import { type Assignment, alwaysFits, readAction } from '../execution/assignments.js';
import type { Cells } from './cells.js';
import { isCopy, variableViewed } from './uses.js';

const number = (value: bigint | number) => literal(BigInt(value)).term;

/**
 * The system in which some variables hold the number of an interval in place of a value, and others have fewer bits.
 * Rules and symbols keep their numbers.
 */
export class Narrowing implements Transformation {
  readonly system: PushdownSystem;
  private readonly narrow = new Map<Variable, Variable>();
  private readonly wide = new Map<Variable, Variable>();
  private readonly conditions = new Map<Expression, Expression>();
  /** A decoding is as large as its variable has intervals, so all reads share one. */
  private readonly decodings: Record<Copy, Map<Variable, Term>> = {
    current: new Map(),
    next: new Map(),
    saved: new Map(),
  };
  /** By action, the narrow variables to which it assigns something other than a constant. */
  private readonly calculated: Set<Variable>[] = [];

  constructor(
    given: PushdownSystem,
    private readonly cells: ReadonlyMap<Variable, Cells>,
    shortened: ReadonlyMap<Variable, number>,
  ) {
    for (const [variable, bits] of [
      ...shortened,
      ...Array.from(cells, ([each, cuts]) => [each, bitsFor(cuts)] as const),
    ]) {
      const narrow = { ...variable, bits, isSigned: false };
      this.narrow.set(variable, narrow);
      this.wide.set(narrow, variable);
    }
    this.system = {
      ...given,
      globals: given.globals.map(this.variable),
      scopes: given.scopes.map((scope) => scope.map(this.variable)),
      actions: given.actions.map((action) => this.action(action)),
      initial: this.condition(given.initial),
    };
  }

  readonly adopt: Transformation['adopt'] = (set) => ({
    conditionAt: (control, symbol) => this.condition(set.conditionAt(control, symbol)),
    heads: () => set.heads(),
  });

  /** A value that is chosen becomes the first of its interval. One that is calculated is left to the interpreter. */
  readonly liftMove = (move: Move): Move => {
    const calculated = this.calculated[this.system.rules.action[move.rule]];
    return { ...move, next: this.lifted(move.next, calculated), saved: this.lifted(move.saved, calculated) };
  };

  readonly liftStart = (start: Valuation, rule?: number): Valuation =>
    this.lifted(start, rule === undefined ? undefined : this.calculated[this.system.rules.action[rule]]);

  condition(condition: Expression): Expression {
    if (!variablesOf(condition).some((variable) => this.narrow.has(variable))) return condition;
    return cached(this.conditions, condition, () =>
      substitute(condition, {
        term: (read) => this.decoded(read),
        reference: ({ variable, copy }) => reference(this.variable(variable), copy),
      }),
    );
  }

  private readonly variable = (variable: Variable) => this.narrow.get(variable) ?? variable;

  private action(action: Action): Action {
    const calculated = new Set<Variable>();
    this.calculated.push(calculated);
    const mentioned = [...action.writes, ...action.constraints.flatMap(({ condition }) => variablesOf(condition))];
    if (!mentioned.some((variable) => this.narrow.has(variable))) return action;
    const assignments = readAction(action).assignments.filter(({ target }) => this.cells.has(target.variable));
    const byCondition = new Map(assignments.map((assignment) => [assignment.condition, assignment]));
    for (const { target, alternatives } of assignments)
      if (alternatives.some(({ value }) => value.kind !== 'number')) calculated.add(this.variable(target.variable));
    const constraints = action.constraints.map((constraint): Constraint => {
      const parts = [...conjuncts(constraint.condition)].map((part) => {
        const assignment = byCondition.get(part);
        return assignment ? this.assignment(assignment) : this.condition(part);
      });
      const { defines } = constraint;
      return {
        condition: and(parts),
        ...(defines && { defines: reference(this.variable(defines.variable), defines.copy) }),
      };
    });
    return { writes: action.writes.map(this.variable), constraints };
  }

  private assignment({ target, alternatives }: Assignment): Expression {
    const { variable, copy } = target;
    const cuts = this.cells.get(variable) as Cells;
    const narrow = reference(this.variable(variable), copy);
    const cases = alternatives.map(({ guard, value: given }) => {
      const value = given as Term;
      const source = variableViewed(value);
      const isAlike = source && isCopy(value, source, variable) && areEqual(this.cells.get(source) ?? [], cuts);
      if (isAlike) return and([this.condition(guard), compare('=', narrow, reference(this.variable(source)))]);
      const isBelow = (bound: bigint) => this.condition(compare('<', value, number(bound)));
      const fits = alwaysFits(value, variable.bits) ? [] : [isBelow(1n << BigInt(variable.bits))];
      const interval = select(cuts.length, (at) => isBelow(cuts[at]), number);
      // This comparison also demands that the term has a value.
      const isDefined = this.condition(compare('>=', value, number(0n)));
      return and([this.condition(guard), ...fits, isDefined, compare('=', narrow, interval)]);
    });
    return or(cases);
  }

  private decoded({ variable, copy }: Reference): Term | undefined {
    const cuts = this.cells.get(variable);
    const narrow = reference(this.variable(variable), copy);
    if (!cuts) return undefined;
    const isBelow = (at: number) => compare('<', narrow, number(at));
    return cached(this.decodings[copy], variable, () => select(cuts.length, isBelow, (at) => number(cuts[at])));
  }

  private lifted(values: Valuation, omitted: ReadonlySet<Variable> | undefined): Valuation {
    const entries = [...values].flatMap(([variable, value]): [Variable, bigint][] => {
      const wide = this.wide.get(variable);
      const cuts = wide && this.cells.get(wide);
      if (!cuts) return [[wide ?? variable, value]];
      return omitted?.has(variable) ? [] : [[wide as Variable, cuts[Math.min(Number(value), cuts.length - 1)]]];
    });
    return new Map(entries);
  }
}

export function bitsFor(cuts: Cells): number {
  return (cuts.length - 1).toString(2).length;
}

/** One of so many terms, by a balanced tree of tests whether its number is below another. */
function select(count: number, isBelow: (at: number) => Expression, termAt: (at: number) => Term, first = 0): Term {
  tick();
  if (count === 1) return termAt(first);
  const half = count >> 1;
  const condition = isBelow(first + half);
  const lower = () => select(half, isBelow, termAt, first);
  const upper = () => select(count - half, isBelow, termAt, first + half);
  if (condition.kind === 'constant') return condition.value ? lower() : upper();
  return { kind: 'conditional', condition, whenTrue: lower(), whenFalse: upper() };
}
