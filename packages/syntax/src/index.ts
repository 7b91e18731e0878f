export * from './diagnostics.js';
export * from './limits.js';
export * from './patterns/tree.js';
export * from './text/source-text.js';
export * from './text/suggestions.js';
