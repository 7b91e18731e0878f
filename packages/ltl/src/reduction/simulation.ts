import type { EdgeAlgebra, MarkedAutomaton } from '../edges.js';
import { FALSE } from '../guards.js';
import { componentsOf } from './structure.js';

/** The relation is a table of all pairs. */
const MAX_STATES = 1000;

type Simulates = (strong: number, weak: number) => boolean;

/** Merges states that simulate each other, and drops moves to a state where a move to a stronger one is as good. */
export function reduceBySimulation(automaton: MarkedAutomaton, algebra: EdgeAlgebra): MarkedAutomaton {
  const simulates = automaton.length <= MAX_STATES && directSimulation(automaton, algebra);
  if (!simulates) return automaton;
  const classOf = automaton.map((_, state) =>
    automaton.findIndex((_, first) => simulates(first, state) && simulates(state, first)),
  );
  return algebra.explore(0, (state) =>
    algebra.prune(algebra.merge(automaton[state].map((edge) => ({ ...edge, to: classOf[edge.to] }))), simulates),
  );
}

/** The greatest direct simulation, unless it takes too long to find. */
function directSimulation(automaton: MarkedAutomaton, algebra: EdgeAlgebra): Simulates | undefined {
  const isExhausted = algebra.effort.share();
  const size = automaton.length;
  const refuted = new Uint8Array(size * size);
  const simulates: Simulates = (strong, weak) => refuted[weak * size + strong] === 0;

  const answersEveryMove = (strong: number, weak: number): boolean =>
    automaton[weak].every((move) => {
      algebra.effort.spend(1 + automaton[strong].length);
      let unanswered = move.guard;
      for (const answer of automaton[strong]) {
        if (simulates(answer.to, move.to))
          unanswered = algebra.guards.without(unanswered, algebra.matching(answer, move));
        if (unanswered === FALSE) return true;
      }
      return false;
    });

  // The pairs whose weak state is in one component depend only on each other and on the components below.
  for (const { states, inner } of componentsOf(automaton)) {
    for (let isStable = false; !isStable; ) {
      isStable = true;
      for (const weak of states) {
        for (let strong = 0; strong < size; strong++) {
          if (isExhausted()) return undefined;
          if (strong === weak || !simulates(strong, weak) || answersEveryMove(strong, weak)) continue;
          refuted[weak * size + strong] = 1;
          isStable = inner.length === 0;
        }
      }
    }
  }
  return simulates;
}
