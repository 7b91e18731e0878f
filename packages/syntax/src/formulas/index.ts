export { parseStackPattern } from '../patterns/parser.js';
export { parseAutomaton } from './automata/parser.js';
export type * from './automata/tree.js';
export { parseFormula } from './parser.js';
export * from './tree.js';
