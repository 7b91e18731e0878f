export { parseStackPattern } from '../patterns/parser.js';
export { parseFormula } from './parser.js';
export * from './tree.js';
