import { type Bdd, TRUE } from '@moped/bdd';
import { cached, LIMITS, Numbering } from '@moped/system';
import type { State } from '../saturation/p-automaton.js';
import type { Edge, StackLanguage, Transition, Unfolding } from './stack-language.js';
import { ValueClasses } from './value-classes.js';

/**
 * Makes a state for each class of the values that a state hands down. So there are no more states than values, but
 * a frame that leaves the values open has an edge to every class.
 */
export function* unfoldFromTop(language: StackLanguage): Unfolding {
  const { encoded } = language.saturation;
  const { bdd } = encoded;
  const classes = new ValueClasses(language);
  if (!(yield* classes.refine())) return undefined;
  const states = new Numbering<{ state: State; values: Bdd }>(({ state, values }) => `${state} ${values}`);

  /** False if that takes too many states. */
  function* addEdges(edges: Edge[], { symbol, to: state }: Transition, label: Bdd): Generator<void, boolean> {
    for (const { values, frames } of classes.reachedBy(label, state)) {
      const to = states.numberOf({ state, values });
      if (!encoded.isExplicit && to > LIMITS.automatonStates) return false;
      edges.push({ symbol, guard: frames, to });
      yield;
    }
    return true;
  }

  const first = new Map<number, Edge[]>();
  for (const transition of language.first) {
    const edges = cached(first, transition.from, () => []);
    if (!(yield* addEdges(edges, transition, language.shown(transition.label)))) return undefined;
  }
  const rest: Edge[][] = [];
  for (const { state, values } of states.values) {
    if (language.acceptsAll(state)) {
      rest.push(language.lowerSymbols.map((symbol) => ({ symbol, guard: TRUE, to: rest.length })));
      continue;
    }
    const edges: Edge[] = [];
    for (const transition of language.leaving.get(state) ?? []) {
      const label = bdd.andExists(transition.label, values, language.handed);
      if (!(yield* addEdges(edges, transition, label))) return undefined;
    }
    rest.push(edges);
  }
  const accepting = states.values.map(({ state, values }) => bdd.intersects(values, language.endsWith(state)));
  return { first, rest, accepting };
}
