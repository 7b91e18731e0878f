export { type AsyncModelSource, type AsyncOptions, checkAsync } from './check-async.js';
