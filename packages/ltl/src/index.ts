export {
  type BuchiAutomaton,
  type Cover,
  type GeneralisedAutomaton,
  type GeneralisedEdge,
  isWeak,
} from './automaton.js';
export { AutomatonLimitError } from './effort.js';
export { type Formula, negation, subformulasOf, type Walk } from './formula.js';
export { stronglyConnectedComponents } from './graphs/components.js';
export { findAcceptingCycle } from './graphs/emptiness.js';
export { Observer } from './nested/observer.js';
export { toBuchi, translate } from './translate.js';
export { universalStates } from './universality.js';
export { accepts, acceptsGeneralised, sampleWord } from './words/acceptance.js';
export { failsOn, holdsOn, type OpenAtoms } from './words/evaluation.js';
export { CALL, type LassoWord, type Letter, RETURN, type Word } from './words/lasso-word.js';
export { statesAccepting } from './words/loop-states.js';
