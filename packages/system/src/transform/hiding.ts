import { and, conjuncts, type Variable } from '../system/expression.js';
import { type Action, type Constraint, type PushdownSystem, type Scope, SKIP } from '../system/system.js';
import { mentionsOnly } from '../system/traversal.js';
import { Numbering } from '../tables/memo.js';
import type { Transformation } from './transformation.js';

/**
 * The system with only the visible variables, and only the constraints that speak of no other. That adds behaviour
 * and removes none. Controls, symbols and rules keep their numbers.
 */
export function hideVariables(system: PushdownSystem, visible: ReadonlySet<Variable>): Transformation {
  const isVisible = (variable: Variable) => visible.has(variable);
  const isSeen = mentionsOnly(visible);
  const parts = new Numbering<Variable | Constraint>();
  const keyOf = (members: readonly (Variable | Constraint)[]) => members.map((member) => parts.numberOf(member)).join();

  const scopes = new Numbering<Scope>(keyOf);
  const scopeNumbers = system.scopes.map((scope) => scopes.numberOf(scope.filter(isVisible)));
  const scopeOf = new Int32Array(system.symbolCount);
  for (let symbol = 0; symbol < scopeOf.length; symbol++) scopeOf[symbol] = scopeNumbers[system.scopeOf[symbol]];

  const actions = new Numbering<Action>(({ writes, constraints }) => keyOf([...writes, ...constraints])).numberAll([
    SKIP,
  ]);
  const actionNumbers = system.actions.map((action) => {
    const writes = action.writes.filter(isVisible);
    const constraints = action.constraints.filter(({ condition }) => isSeen(condition));
    return writes.length + constraints.length === 0 ? 0 : actions.numberOf({ writes, constraints });
  });
  const abstract = {
    ...system,
    globals: system.globals.filter(isVisible),
    scopes: scopes.values,
    scopeOf,
    actions: actions.values,
    rules: system.rules.withActions(actionNumbers),
    initial: and([...conjuncts(system.initial)].filter(isSeen)),
  };
  return { system: abstract, adopt: (set) => set, liftMove: (move) => move };
}
