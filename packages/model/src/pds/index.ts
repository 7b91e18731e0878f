export { type PatternAutomaton, patternAutomaton, type SymbolClass } from '../patterns/nfa.js';
