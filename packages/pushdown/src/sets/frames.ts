import { type Bdd, FALSE, TRUE, type VariableSet } from '@moped/bdd';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import type { State } from '../saturation/p-automaton.js';

/** By state of a saturated automaton, the values with which it accepts some stack. States with none are missing. */
export type Acceptance = ReadonlyMap<State, Bdd>;

export function keyOfAcceptance(acceptance: Acceptance): string {
  return [...acceptance].sort(([a], [b]) => a - b).join(' ');
}

/**
 * Splits the values of a top frame's locals into classes by the acceptance that they give. `accepted` relates the
 * locals to the `handed` values of each state.
 */
export function* frameClasses(
  { bdd, layout, meter }: EncodedSystem,
  accepted: ReadonlyMap<State, Bdd>,
  handed: VariableSet,
): Iterable<{ locals: Bdd; acceptance: Acceptance }> {
  const mentioned = new Set([...accepted.values()].flatMap((set) => bdd.support(set)));
  const variables = [...mentioned].filter((variable) => !handed.variables.has(variable));
  for (let rest = TRUE; rest !== FALSE; ) {
    meter.poll();
    const { cube } = layout.pick(rest, variables);
    const acceptance = new Map<State, Bdd>();
    let locals = rest;
    for (const [state, set] of accepted) {
      const values = bdd.cofactor(set, cube);
      if (values !== FALSE) acceptance.set(state, values);
      locals = bdd.and(locals, bdd.forall(bdd.iff(set, values), handed));
    }
    rest = bdd.andNot(rest, locals);
    yield { locals, acceptance };
  }
}
