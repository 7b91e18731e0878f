// `@moped/checker/json`: for the reports, and no part of the public library.
export { cachingLast } from './cached-values.js';
export {
  renderJson,
  renderJsonCheckpoints,
  renderJsonDeadCode,
  renderJsonFailure,
  renderJsonSet,
} from './documents.js';
export { stackChange, stackChanges } from './stack-change.js';
