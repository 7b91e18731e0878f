import { reachableSymbols } from '../analysis/control-flow.js';
import { and, conjuncts, type Expression, type Variable } from '../system/expression.js';
import { type Action, about, type PushdownSystem, type Scope, SKIP } from '../system/system.js';
import { mentionsOnly } from '../system/traversal.js';
import { cached, Numbering } from '../tables/memo.js';
import type { Transformation } from './transformation.js';

/**
 * The system with only the visible variables, and only the constraints that speak of no other. That adds behaviour
 * and removes none. Controls, symbols and rules keep their numbers.
 */
export function hideVariables(system: PushdownSystem, visible: ReadonlySet<Variable>): Transformation {
  const isVisible = (variable: Variable) => visible.has(variable);
  const isSeen = mentionsOnly(visible);
  const variables = new Numbering<Variable>();
  const scopes = new Numbering<Scope>((scope) => scope.map((local) => variables.numberOf(local)).join());
  const scopeNumbers = system.scopes.map((scope) => scopes.numberOf(scope.filter(isVisible)));
  const scopeOf = new Int32Array(system.symbolCount);
  for (let symbol = 0; symbol < scopeOf.length; symbol++) scopeOf[symbol] = scopeNumbers[system.scopeOf[symbol]];

  const abstract = {
    ...simplifyActions(system, (given) => {
      const action = about(given, visible);
      if (action === SKIP) return SKIP;
      return {
        writes: action.writes.filter(isVisible),
        constraints: action.constraints.filter(({ condition }) => isSeen(condition)),
      };
    }),
    globals: system.globals.filter(isVisible),
    scopes: scopes.values,
    scopeOf,
    initial: and([...conjuncts(system.initial)].filter(isSeen)),
  };
  return { system: abstract, adopt: (set) => set, liftMove: (move) => move };
}

/** The same system, in which equal actions are one. Those that no flow of control comes to are never worked out. */
export function simplifyActions(
  system: PushdownSystem,
  simplify = (action: Action) => about(action, undefined),
): PushdownSystem {
  const { count, symbol, action } = system.rules;
  const isReachable = reachableSymbols(system);
  const parts = new Numbering<Variable | Expression>();
  const actions = new Numbering<Action>(({ writes, constraints }) => {
    let key = '';
    for (const variable of writes) key += `w${parts.numberOf(variable)}`;
    for (const { condition, defines } of constraints) key += `${defines ? 'd' : 'c'}${parts.numberOf(condition)}`;
    return key;
  }).numberAll([SKIP]);
  /** Equal statements mostly give the very same action, which saves spelling out its key. */
  const numbered = new Map<Action, number>();
  const numbers = new Int32Array(system.actions.length);
  const isUsed = new Uint8Array(numbers.length);
  for (let rule = 0; rule < count; rule++) isUsed[action[rule]] |= isReachable[symbol[rule]];
  for (let number = 1; number < numbers.length; number++) {
    const simpler = isUsed[number] ? simplify(system.actions[number]) : SKIP;
    if (simpler.writes.length + simpler.constraints.length > 0)
      numbers[number] = cached(numbered, simpler, () => actions.numberOf(simpler));
  }
  return { ...system, actions: actions.values, rules: system.rules.withActions(numbers) };
}
