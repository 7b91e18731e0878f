export { Arithmetic, type BitVector, type Comparison } from './arithmetic/arithmetic.js';
export { type Bdd, type BddVariable, FALSE, TRUE } from './handles.js';
export type { RootProvider } from './kernel/collector.js';
export { limitTables } from './kernel/memory.js';
export { BddLimitError } from './limits.js';
export { BddManager, type BddOptions, type BddStatistics } from './manager.js';
export type { Renaming, VariableSet } from './operations/product-plans.js';
export type { AutoSift } from './reordering/reorderer.js';
