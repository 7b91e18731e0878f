import { type BuchiAutomaton, formulaOf, type GeneralisedAutomaton } from './automaton.js';
import { EdgeAlgebra, edge } from './edges.js';
import { Effort, type TranslationLimits } from './effort.js';
import type { Formula } from './formula.js';
import { FALSE } from './guards.js';
import { linked } from './nested/links.js';
import { Observer } from './nested/observer.js';
import { toSmallBuchi } from './reduction/pipeline.js';
import { Normaliser } from './translation/normal-form.js';
import { buildTableau } from './translation/tableau.js';

/** An automaton for the words that satisfy the formula. Throws an AutomatonLimitError if it grows too large. */
export function translate(given: Formula, limits: TranslationLimits): BuchiAutomaton {
  const algebra = new EdgeAlgebra(new Effort(limits));
  const { formula, links } = linked(given);
  const term = new Normaliser(algebra.guards).termOf(formula);
  const automaton = toSmallBuchi(buildTableau(term, algebra), algebra);
  if (links.length === 0) return automaton;
  const needsStack = links.some(({ walk }) => walk !== 'past');
  return needsStack
    ? { ...automaton, links }
    : toBuchi(withPastInStates({ ...automaton, links }, algebra.effort), limits);
}

/** Facts about the past need no stack, so the states can hold them. */
function withPastInStates(automaton: BuchiAutomaton, effort: Effort): GeneralisedAutomaton {
  const observer = new Observer(automaton, () => effort.spend(1));
  const numbers = new Map([[observer.initial, 0]]);
  const edges = [];
  for (const state of numbers.keys()) {
    const sets = observer.isAccepting(state) ? [0] : [];
    const own = observer.edgesFrom(state);
    for (const { to } of own) if (!numbers.has(to)) numbers.set(to, numbers.size);
    edges.push(own.map(({ guard, to }) => ({ guard: formulaOf(guard), to: numbers.get(to) as number, sets })));
    effort.admitStates(numbers.size);
  }
  return { initial: [0], required: [0], edges };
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
