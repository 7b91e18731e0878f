export { decodeText } from '@moped/languages';
export {
  type Diagnostic,
  InputError,
  InternalError,
  LimitError,
  type Location,
  type PartialResult,
} from '@moped/system';
export type { Caveat, CaveatKind } from './api/caveats.js';
export type { AssertionPlace, AssertionStatus, DeadCodeReport } from './api/findings.js';
export type { Content, Limits, ModelSource, Options, Progress, Query, Weights } from './api/request.js';
export type {
  Frame,
  Graph,
  RepeatingCall,
  Result,
  ShownValues,
  Statistics,
  Step,
  StillThread,
  Trace,
  Values,
} from './api/result.js';
export type { CheckpointReport, Configuration, ConfigurationPattern, ConfigurationSet, SetQuery } from './api/sets.js';
export { check } from './check.js';
export { toJson } from './json/documents.js';
export { OutsideFragmentError } from './limits/outside-error.js';
export {
  automatonOf,
  type Equivalence,
  equivalent,
  type FormulaAutomaton,
  type FormulaEdge,
  type FormulaOptions,
  type SampleWord,
  type Satisfiability,
  satisfiable,
} from './properties/formula-tools.js';
export { redundantChecks } from './queries/checkpoints.js';
export { deadCode } from './queries/dead-code.js';
export { type Replay, type ReplayOptions, replay } from './replay/replay.js';
export { configurations } from './sets/configurations.js';
