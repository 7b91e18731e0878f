export {
  type BuchiAutomaton,
  type Cover,
  type GeneralisedAutomaton,
  type GeneralisedEdge,
  isWeak,
} from './automaton.js';
export { AutomatonLimitError } from './effort.js';
export { type Formula, negation } from './formula.js';
export { stronglyConnectedComponents } from './graphs/components.js';
export { findAcceptingCycle } from './graphs/emptiness.js';
export { toBuchi, translate } from './translate.js';
export { universalStates } from './universality.js';
export { accepts, acceptsGeneralised, sampleWord } from './words/acceptance.js';
export { holdsOn } from './words/evaluation.js';
export type { LassoWord, Letter, Word } from './words/lasso-word.js';
export { statesAccepting } from './words/loop-states.js';
