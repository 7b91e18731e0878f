import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import { cached, LIMITS, Numbering } from '@moped/system';
import { ENTRY } from '../encoding/layout.js';
import type { State } from '../saturation/p-automaton.js';
import { type Acceptance, frameClasses, keyOfAcceptance } from './frames.js';
import type { Edge, StackLanguage, Unfolding } from './stack-language.js';

/**
 * Makes a state for each acceptance that some stack has, by the subset construction from the bottom of the stack
 * upwards. It never lists values, so programs mostly need few states, but there may be one for each set of values.
 */
export function* unfoldFromBottom(language: StackLanguage): Unfolding {
  const { encoded } = language.saturation;
  const { bdd, layout } = encoded;
  const entered = [...language.entering.keys()];
  const always = entered.filter((state) => language.acceptsAll(state)).map((state) => [state, TRUE] as const);
  const ends = entered.map((state) => [state, language.endsWith(state)] as const);
  const states = new Numbering<Acceptance>(keyOfAcceptance);
  states.numberOf(new Map(ends.filter(([, values]) => values !== FALSE)));

  const first = new Map<number, Edge[]>();
  const rest = new Map<number, Edge[]>();
  for (const [to, below] of states.values.entries()) {
    /** By symbol and state, the locals and handed values with which one more frame is accepted. */
    const above = new Map(always.length > 0 ? language.lowerSymbols.map((symbol) => [symbol, new Map(always)]) : []);
    for (const [state, values] of below) {
      const expected = bdd.rename(values, layout.moving(language.role, ENTRY));
      for (const { from, symbol, label, isFirst, isLower } of language.entering.get(state) ?? []) {
        yield;
        const way = bdd.andExists(label, expected, layout.everything(ENTRY));
        if (way === FALSE) continue;
        if (isFirst) cached(first, from, () => []).push({ symbol, guard: language.shown(way), to });
        if (!isLower || !language.entering.has(from)) continue;
        const accepted = cached(above, symbol, () => new Map<State, Bdd>());
        accepted.set(from, bdd.or(accepted.get(from) ?? FALSE, way));
      }
    }
    for (const [symbol, accepted] of above) {
      for (const { locals, acceptance } of frameClasses(encoded, accepted, language.handed)) {
        if (acceptance.size > 0)
          cached(rest, states.numberOf(acceptance), () => []).push({ symbol, guard: locals, to });
        if (states.values.length > LIMITS.automatonStates) return undefined;
        yield;
      }
    }
  }
  return {
    first,
    rest: states.values.map((_, state) => rest.get(state) ?? []),
    accepting: states.values.map((_, state) => state === 0),
  };
}
