export { refuseThreads } from './concurrency.js';
export { parseProgram, parseProgramExpression } from './parser.js';
export type * as bp from './tree.js';
