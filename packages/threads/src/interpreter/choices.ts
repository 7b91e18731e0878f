import {
  and,
  type Copy,
  cached,
  type Expression,
  hasValue,
  type Reference,
  reference,
  referencesOf,
  solutionsOf,
  substitute,
  type Variable,
} from '@moped/system';

/** Every way to give the wanted values so that the conditions can hold. The first few come cheaply. */
export function* choicesOf(
  conditions: readonly Expression[],
  known: (used: Reference) => bigint | undefined,
  wanted: readonly Reference[],
): Generator<bigint[]> {
  const twins: Record<Copy, Map<Variable, Variable>> = { current: new Map(), next: new Map(), saved: new Map() };
  const twinOf = ({ variable, copy }: Reference) => cached(twins[copy], variable, () => ({ ...variable }));
  const givens = conditions.flatMap(referencesOf).flatMap((used) => {
    const value = known(used);
    return value === undefined ? [] : hasValue(twinOf(used), value);
  });
  const guard = and([...givens, substitute(and(conditions), { reference: (used) => reference(twinOf(used)) })]);
  for (let [given, limit] = [0, 1]; ; limit *= 4) {
    const solutions = solutionsOf(guard, wanted.map(twinOf), limit);
    yield* solutions.slice(given);
    if (solutions.length < limit) return;
    given = limit;
  }
}
