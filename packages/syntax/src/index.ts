export * from './bp/index.js';
export * from './diagnostics.js';
export * from './formulas/index.js';
export * from './limits.js';
export * from './patterns/tree.js';
export * from './pds/index.js';
export * from './text/source-text.js';
export * from './text/suggestions.js';
