export * from './bp/index.js';
export * from './model.js';
export * from './pds/index.js';
export * from './system/expression.js';
export * from './system/rule-table.js';
export * from './system/system.js';
export * from './system/traversal.js';
