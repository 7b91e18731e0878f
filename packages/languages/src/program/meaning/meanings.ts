import {
  type Action,
  type Constraint,
  type Expression,
  FALSE,
  keptBy,
  SKIP,
  TRUE,
  type Variable,
  variablesOf,
} from '@moped/system';
import type * as form from '../form.js';
import { targetElementsOf } from '../form.js';
import type { ActionTable, Tables } from './actions.js';
import { Evaluator, SharingEvaluator } from './evaluator.js';
import { Stores } from './stores.js';
import { type Completion, type Failure, failuresOf } from './truths.js';

/** The commands that do nothing but test and change variables. */
export type DataCommand = Extract<
  form.Command,
  { condition: unknown } | { assignments: unknown } | { kind: 'change' }
> &
  form.Demanding;

export interface Meaning {
  /** The action that leads on. */
  readonly action: Action;
  /** Of `if`, `elsif` and `while`, the action that takes the other branch. */
  readonly otherwise: Action;
  /** Of `assert`, where it fails. */
  readonly failure: Expression;
  /** Where its values can be evaluated without a failure. Not given for a condition. */
  readonly completes?: Expression;
  /** Of a `branch`, the action of each way. */
  readonly ways?: readonly Action[];
  /** Its implicit assertions. */
  readonly implicit: readonly Failure[];
}

export function meaningOf(command: DataCommand, tables: Tables): Meaning {
  const meaning = evaluate(command, tables, command.demands ? new SharingEvaluator(tables) : new Evaluator(tables));
  const { twins } = tables.variables;
  if (
    twins.size === 0 ||
    !meaning.implicit.some(({ condition }) => variablesOf(condition).some((each) => twins.has(each)))
  )
    return meaning;
  // An assertion sees one thread only, so it must hold whatever the locals of the others are.
  return { ...meaning, implicit: evaluate(command, tables, new Evaluator(tables, twins)).implicit };
}

function evaluate(command: DataCommand, { actions }: Tables, evaluator: Evaluator): Meaning {
  const { truths } = actions;
  if ('condition' in command) {
    const truth = evaluator.truth(command.condition);
    const failure = command.kind === 'assume' ? FALSE : truths.canBeFalse(truth);
    const way = (condition: Expression, value: boolean) =>
      withFlag(actions.guard(condition), command.outcome, value, actions);
    const otherwise = command.kind === 'assume' || command.kind === 'assert' ? SKIP : way(failure, false);
    return { action: way(truths.canBeTrue(truth), true), otherwise, failure, implicit: failuresOf(truth) };
  }
  const stores = new Stores(evaluator).of('assignments' in command ? command.assignments : []);
  const { completes, failures } = afterDemands(command.demands ?? [], stores, evaluator);
  // Values with which the evaluation of a constraint fails do not satisfy it.
  const constraint = 'constraint' in command ? command.constraint : undefined;
  const demands = constraint ? actions.demands(evaluator.canHold(constraint)) : [];
  const action =
    command.kind === 'change'
      ? freeChange(command.variables, demands)
      : guarded({ writes: stores.writes, constraints: stores.constraints.concat(demands) }, completes, actions);
  const wayOf = ({ condition }: form.Way) =>
    completes === FALSE ? action : guarded(action, evaluator.canHold(condition), actions);
  const ways = command.kind === 'branch' ? command.ways.map(wayOf) : undefined;
  return { action, otherwise: SKIP, failure: FALSE, completes, ways, implicit: failures };
}

/** A written assertion is listed even if it cannot fail. */
function afterDemands(demands: readonly form.Demand[], rest: Completion, evaluator: Evaluator): Completion {
  if (demands.length === 0) return rest;
  const { truths } = evaluator;
  const { pool } = truths;
  const tests = demands.map(({ condition, check, goesOn }): Completion => {
    const holds = evaluator.canHold(condition);
    return {
      completes: goesOn ? TRUE : holds,
      failures: check && holds !== TRUE ? [{ ...check, condition: pool.not(holds) }] : [],
    };
  });
  const { completes, failures } = truths.inTurn([...tests, rest]);
  const isUnlisted = ({ kind, gap, at }: form.Check) =>
    kind === 'assert' && !gap && failures.every((each) => each.at.start !== at.start || each.kind !== kind);
  const holding = demands.flatMap(({ check }) => (check && isUnlisted(check) ? { ...check, condition: FALSE } : []));
  return { completes, failures: [...failures, ...holding] };
}

/** What a push demands of the callee's parameters. Unless it is known not to fail, it also evaluates the results' indices. */
export function passingOf(call: form.Call, tables: Tables, canFail = true): Meaning {
  const indices = canFail ? targetElementsOf(call.results).map((value) => ({ target: undefined, value })) : [];
  return meaningOf({ kind: 'assign', assignments: [...indices, ...call.arguments], demands: call.demands }, tables);
}

/** The step after a call. The results are overwritten, since nothing needs them any more. */
export function takingOf({ callee, results }: form.Call, tables: Tables): Action {
  const { writes, constraints } = new Stores(new Evaluator(tables)).of(results);
  return { writes: writes.concat(callee.results), constraints };
}

/** The action, which also gives a Boolean a value if there is one and the action can be taken. */
export function withFlag(action: Action, flag: Variable | undefined, value: boolean, { pool }: ActionTable): Action {
  if (!flag || action.constraints[0]?.condition === FALSE) return action;
  const defines = pool.next(flag);
  const condition = value ? defines : pool.not(defines);
  return { writes: [...action.writes, flag], constraints: [...action.constraints, { condition, defines }] };
}

function guarded(action: Action, completes: Expression, actions: ActionTable): Action {
  if (completes.kind === 'constant') return completes.value ? action : actions.guard(FALSE);
  return { writes: action.writes, constraints: [...actions.demands(completes), ...action.constraints] };
}

/** A variable of which a demand says just that it keeps its value is not written. */
function freeChange(variables: readonly Variable[], demands: readonly Constraint[]): Action {
  const writes = new Set(variables);
  const constraints = demands.filter(({ condition }) => {
    const kept = keptBy(condition);
    if (kept) writes.delete(kept.variable);
    return !kept;
  });
  return { writes: [...writes], constraints };
}
