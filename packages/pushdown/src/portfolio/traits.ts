import { hasVariables, type PushdownSystem, type Scope, SHARES } from '@moped/system';

/** What the guesses at the attempts' shares go by. It is read off the declarations, so no statement is lowered. */
export interface Traits {
  /** The number of rules, and some for what any check costs. */
  readonly size: number;
  /** It has variables, and none is an integer. */
  readonly isBoolean: boolean;
  /** The most Boolean scalars that one frame sees. */
  readonly predicates: number;
  /** Summaries would have to relate two copies of a global array. */
  readonly favoursInlining: boolean;
}

export function traitsOf(system: PushdownSystem): Traits {
  const { globals, scopes } = system;
  const predicatesIn = (scope: Scope) => scope.filter(({ type, array }) => type === 'bool' && !array).length;
  const isBoolean = (scope: Scope) => scope.every(({ type }) => type === 'bool');
  return {
    size: system.rules.count + SHARES.leastSize,
    isBoolean: hasVariables(system) && isBoolean(globals) && scopes.every(isBoolean),
    predicates: predicatesIn(globals) + scopes.reduce((most, scope) => Math.max(most, predicatesIn(scope)), 0),
    favoursInlining: globals.some(({ array }) => array !== undefined),
  };
}
