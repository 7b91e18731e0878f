import type { BuchiAutomaton, GeneralisedAutomaton } from './automaton.js';
import { EdgeAlgebra, edge } from './edges.js';
import { Effort, type TranslationLimits } from './effort.js';
import type { Formula } from './formula.js';
import { FALSE } from './guards.js';
import { toSmallBuchi } from './reduction/pipeline.js';
import { Normaliser } from './translation/normal-form.js';
import { buildTableau } from './translation/tableau.js';

/** An automaton for the words that satisfy the formula. Throws an AutomatonLimitError if it grows too large. */
export function translate(formula: Formula, limits: TranslationLimits): BuchiAutomaton {
  const algebra = new EdgeAlgebra(new Effort(limits));
  const term = new Normaliser(algebra.guards).termOf(formula);
  return toSmallBuchi(buildTableau(term, algebra), algebra);
}

/** Stands for all the initial states at once. */
const START = -1;

/** An automaton for the same words, reduced like that of a formula. */
export function toBuchi({ initial, required, edges }: GeneralisedAutomaton, limits: TranslationLimits): BuchiAutomaton {
  const algebra = new EdgeAlgebra(new Effort(limits));
  const normaliser = new Normaliser(algebra.guards);
  const marked = algebra.explore(initial.length === 1 ? initial[0] : START, (state) =>
    (state === START ? initial.flatMap((first) => edges[first]) : edges[state]).flatMap(({ guard, to, sets }) => {
      algebra.effort.spend(required.length * (1 + sets.length));
      const letters = normaliser.termOf(guard).guard;
      return letters === FALSE
        ? []
        : edge(
            to,
            letters,
            required.filter((set) => !sets.includes(set)),
          );
    }),
  );
  return toSmallBuchi(marked, algebra);
}
