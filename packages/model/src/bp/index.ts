export { lowerProgram } from './lower.js';
