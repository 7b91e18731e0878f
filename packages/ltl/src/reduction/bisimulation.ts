import type { Edge, EdgeAlgebra, MarkedAutomaton } from '../edges.js';

const STEPS_PER_SIGNED_EDGE = 10;

/** Merges bisimilar states, by splitting classes until the members of each have the same edges. */
export function quotientByBisimulation(automaton: MarkedAutomaton, algebra: EdgeAlgebra): MarkedAutomaton {
  const isExhausted = algebra.effort.share();
  // A class is named by its first member.
  let classOf = automaton.map(() => 0);
  const edgesOf = (state: number) => algebra.merge(automaton[state].map((edge) => ({ ...edge, to: classOf[edge.to] })));

  for (let count = 1; count < automaton.length; ) {
    const classes = new Map<string, number>();
    const refined: number[] = [];
    for (const [state, edges] of automaton.entries()) {
      algebra.effort.spend(STEPS_PER_SIGNED_EDGE * (1 + edges.length));
      if (isExhausted()) return automaton;
      const signature = `${classOf[state]};${edgesOf(state).map(signatureOf).sort()}`;
      if (!classes.has(signature)) classes.set(signature, state);
      refined.push(classes.get(signature) as number);
    }
    if (classes.size === count) return algebra.explore(0, edgesOf);
    [classOf, count] = [refined, classes.size];
  }
  return automaton;
}

function signatureOf({ to, guard, pending }: Edge): string {
  return `${to} ${guard} ${[...pending].sort(([a], [b]) => a - b).join(' ')}`;
}
