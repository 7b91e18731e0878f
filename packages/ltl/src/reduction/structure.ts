import type { Edge, EdgeAlgebra, MarkedAutomaton } from '../edges.js';
import { stronglyConnectedComponents } from '../graphs/components.js';
import { FALSE } from '../guards.js';

export interface Component {
  readonly states: readonly number[];
  /** The edges that stay inside. There are none if no cycle does. */
  readonly inner: readonly Edge[];
  /** The marks that are pending somewhere inside. */
  readonly marks: readonly number[];
}

/** Successors come before their predecessors. */
export function componentsOf(automaton: MarkedAutomaton): Component[] {
  const targets = (state: number) => automaton[state].map(({ to }) => to);
  return stronglyConnectedComponents(automaton.length, targets).map((states) => {
    const members = new Set(states);
    const inner = states.flatMap((state) => automaton[state].filter(({ to }) => members.has(to)));
    const marks = new Set(inner.flatMap(({ pending }) => [...pending.keys()]));
    return { states, inner, marks: [...marks].sort((a, b) => a - b) };
  });
}

export function hasAcceptingCycle({ inner, marks }: Component, algebra: EdgeAlgebra): boolean {
  return inner.length > 0 && marks.every((mark) => inner.some((edge) => algebra.fulfilling(edge, mark) !== FALSE));
}

/** The states that lie on a cycle all of whose edges can leave the mark pending. */
export function statesThatCanPutOff(mark: number, automaton: MarkedAutomaton): Set<number> {
  const putOff = automaton.map((edges) => edges.filter(({ pending }) => pending.has(mark)));
  return new Set(componentsOf(putOff).flatMap(({ states, inner }) => (inner.length > 0 ? states : [])));
}

/** Keeps the states that some accepted run passes, and the initial one. */
export function removeUselessStates(automaton: MarkedAutomaton, algebra: EdgeAlgebra): MarkedAutomaton {
  const useful = new Set<number>();
  for (const component of componentsOf(automaton)) {
    const leadsOn = component.states.some((state) => automaton[state].some(({ to }) => useful.has(to)));
    if (leadsOn || hasAcceptingCycle(component, algebra)) for (const state of component.states) useful.add(state);
  }
  return algebra.explore(0, (state) => automaton[state].filter(({ to }) => useful.has(to)));
}
