export { loadModel, type ModelSource } from '../load.js';
export { type PatternAutomaton, patternAutomaton, type SymbolClass } from '../patterns/nfa.js';
