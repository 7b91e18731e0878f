import { type Edge, type EdgeAlgebra, edge, type MarkedAutomaton, pendingOn } from '../edges.js';
import { FALSE } from '../guards.js';
import { type Component, componentsOf, hasAcceptingCycle, statesThatCanPutOff } from './structure.js';

/** The one mark of a state-based automaton. It is pending on all letters of all edges of a non-accepting state. */
export const REJECTING = 0;

/** The marks that a run within a component waits for in turn; undefined if no such run is accepted. */
type Round = readonly number[] | undefined;

/**
 * Pairs each state with a level: how many marks of its component's round have been fulfilled. The last level is
 * accepting, and goes on like the first.
 */
export function degeneralise(automaton: MarkedAutomaton, algebra: EdgeAlgebra): MarkedAutomaton {
  const { guards } = algebra;
  const size = automaton.length;
  const places: { component: Component; round: Round }[] = [];
  for (const component of componentsOf(automaton)) {
    const place = { component, round: roundOf(component, automaton, algebra) };
    for (const state of component.states) places[state] = place;
  }

  return algebra.explore(0, (pair) => {
    const [state, level] = [pair % size, Math.floor(pair / size)];
    const { component, round } = places[state];
    const isAccepting = level === round?.length;
    const marks = isAccepting ? [] : [REJECTING];
    return automaton[state].flatMap((move): Edge[] => {
      if (!round || places[move.to].component !== component) return [edge(move.to, move.guard, marks)];
      const edges: Edge[] = [];
      let advancing = move.guard;
      for (let reached = isAccepting ? 0 : level; advancing !== FALSE; reached++) {
        const further = reached < round.length ? guards.without(advancing, pendingOn(move, round[reached])) : FALSE;
        // To stop at a level on more letters than necessary only delays acceptance.
        const stopping = guards.preferNarrow(guards.without(advancing, further), advancing);
        if (stopping !== FALSE) edges.push(edge(reached * size + move.to, stopping, marks));
        advancing = further;
      }
      return edges;
    });
  });
}

/** Leaves out the marks that every cycle fulfils, and those that are fulfilled whenever another is. */
function roundOf(component: Component, automaton: MarkedAutomaton, algebra: EdgeAlgebra): Round {
  if (!hasAcceptingCycle(component, algebra)) return undefined;
  const { states, inner, marks } = component;
  const numbers = new Map(states.map((state, number) => [state, number]));
  const alone = states.map((state) =>
    automaton[state]
      .filter(({ to }) => numbers.has(to))
      .map((move) => ({ ...move, to: numbers.get(move.to) as number })),
  );
  const follows = (mark: number, other: number): boolean =>
    inner.every((move) => algebra.guards.implies(pendingOn(move, mark), pendingOn(move, other)));

  const round = new Set(marks);
  for (const mark of marks) {
    algebra.effort.spend(inner.length * marks.length);
    const isImplied = [...round].some((other) => other !== mark && follows(mark, other));
    if (isImplied || statesThatCanPutOff(mark, alone).size === 0) round.delete(mark);
  }
  return [...round];
}
