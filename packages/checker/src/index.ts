export { type Diagnostic, decodeText, InputError, InternalError, LimitError, type Location } from '@moped/syntax';
export type * from './api/request.js';
export type * from './api/result.js';
export type * from './api/sets.js';
export { check } from './check.js';
export * from './properties/formula-tools.js';
export { redundantChecks } from './queries/checkpoints.js';
export { type Replay, type ReplayOptions, replay } from './replay/replay.js';
export { configurations } from './sets/configurations.js';
