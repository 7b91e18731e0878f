// `@moped/checker/json`: for the reports, and no part of the public library.
export { notesBeside, saysUnsettled } from '../api/caveat-notes.js';
export { cachingLast } from './cached-values.js';
export {
  placed,
  renderJson,
  renderJsonCheckpoints,
  renderJsonDeadCode,
  renderJsonFailure,
  renderJsonSet,
} from './documents.js';
export { stackChange, stackChanges } from './stack-change.js';
