import { LIMITS, limitExceeded } from '../errors/limits.js';
import { tick } from '../errors/polling.js';
import type { Meter } from '../meter.js';
import { minimalDfa } from '../patterns/dfa.js';
import { constant, type Expression, FALSE, type StackTest, TRUE } from '../system/expression.js';
import type { Model } from '../system/model.js';
import type { Action } from '../system/system.js';
import { stackTestsOf, substitute } from '../system/traversal.js';
import { cached, Numbering } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import { Layer } from './layer.js';
import { annotateStack } from './stack-annotation.js';

/**
 * The model with its checkpoints, and a query's stack tests, decided by the head alone (Schwoon 2002, 6.3 and 6.5).
 * Without any, the model itself.
 */
export function decideStackTests(model: Model, queryTests: readonly StackTest[], meter: Meter): Layer {
  const tests = [...new Set([...model.checkpoints.keys(), ...queryTests])];
  if (tests.length === 0) return Layer.of(model);
  meter.phase = 'building the automata of the stack patterns';
  const automata = tests.map((test) => minimalDfa(test, model));
  const states = new Numbering<readonly number[]>((members) => members.join());
  states.numberOf(automata.map(() => 0));

  function push(below: number, symbol: number): number {
    tick(automata.length);
    const state = states.numberOf(automata.map((automaton, at) => automaton.push(states.values[below][at], symbol)));
    if (state > LIMITS.automatonStates)
      throw limitExceeded(
        `the stack patterns together need more than ${LIMITS.automatonStates} states`,
        tests[0].location,
      );
    return state;
  }

  const decided = new Map<
    Expression,
    { readonly inside: readonly number[]; readonly versions: Map<string, Expression> }
  >();
  function decideIn(condition: Expression, symbol: number, below: number): Expression {
    const { inside, versions } = cached(decided, condition, () => ({
      inside: stackTestsOf(condition).map((test) => tests.indexOf(test)),
      versions: new Map(),
    }));
    if (inside.length === 0) return condition;
    const matches = (at: number) =>
      automata[at].accepts(symbol === NONE ? 0 : automata[at].push(states.values[below][at], symbol));
    return cached(versions, inside.map(matches).join(), () =>
      substitute(condition, { stack: (test) => constant(matches(tests.indexOf(test))) }),
    );
  }

  const conditions = new Numbering<Expression>();
  const actions = new Map<Action, Map<string, Action>>();
  function decide(action: Action, symbol: number, below: number): Action | undefined {
    if (action.constraints.length === 0) return action;
    const constraints = action.constraints.map((constraint) => ({
      ...constraint,
      condition: decideIn(constraint.condition, symbol, below),
    }));
    if (constraints.every(({ condition }, at) => condition === action.constraints[at].condition)) return action;
    if (constraints.some(({ condition }) => condition === FALSE)) return undefined;
    const key = constraints.map(({ condition }) => conditions.numberOf(condition)).join();
    return cached(
      cached(actions, action, () => new Map<string, Action>()),
      key,
      () => ({ writes: action.writes, constraints: constraints.filter(({ condition }) => condition !== TRUE) }),
    );
  }

  const annotated = annotateStack(
    model.system,
    { push: (below, symbol) => [{ state: push(below, symbol), guard: TRUE }], decide },
    meter,
  );
  return Layer.of(model).extend(annotated, (condition, symbol) =>
    decideIn(condition, annotated.parentSymbol(symbol), symbol === NONE ? 0 : annotated.symbolTag(symbol)),
  );
}
