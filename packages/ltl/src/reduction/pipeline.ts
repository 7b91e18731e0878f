import type { BuchiAutomaton } from '../automaton.js';
import { type EdgeAlgebra, edge, type MarkedAutomaton } from '../edges.js';
import { quotientByBisimulation } from './bisimulation.js';
import { degeneralise, REJECTING } from './degeneralise.js';
import { reduceBySimulation } from './simulation.js';
import { componentsOf, removeUselessStates, statesThatCanPutOff } from './structure.js';

/** A small state-based automaton for the same language. */
export function toSmallBuchi(generalised: MarkedAutomaton, algebra: EdgeAlgebra): BuchiAutomaton {
  let automaton = degeneralise(reduce(removeUselessStates(generalised, algebra), algebra), algebra);
  // Whether a state on no cycle accepts is a free choice, and each choice lets other states merge.
  for (let before = Infinity; automaton.length < before; ) {
    before = automaton.length;
    for (const transientsAccept of [true, false])
      automaton = reduce(widenAcceptance(automaton, transientsAccept), algebra);
  }
  automaton = widenAcceptance(automaton, false);
  return {
    initial: 0,
    accepting: automaton.map((edges) => edges.length > 0 && !edges[0].pending.has(REJECTING)),
    edges: automaton.map((edges) =>
      edges.map(({ guard, to }) => ({ guard: algebra.guards.cover(guard), to })).sort((a, b) => a.to - b.to),
    ),
  };
}

function reduce(automaton: MarkedAutomaton, algebra: EdgeAlgebra): MarkedAutomaton {
  return removeUselessStates(reduceBySimulation(quotientByBisimulation(automaton, algebra), algebra), algebra);
}

/** Lets a state accept if every cycle through it does. This makes an inherently weak automaton weak. */
function widenAcceptance(automaton: MarkedAutomaton, transientsAccept: boolean): MarkedAutomaton {
  const rejecting = statesThatCanPutOff(REJECTING, automaton);
  if (!transientsAccept)
    for (const { states, inner } of componentsOf(automaton)) if (inner.length === 0) rejecting.add(states[0]);
  return automaton.map((edges, state) =>
    edges.map(({ to, guard }) => edge(to, guard, rejecting.has(state) ? [REJECTING] : [])),
  );
}
