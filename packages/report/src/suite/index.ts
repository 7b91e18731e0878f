export { type Comparison, compareWithBaseline } from './baseline.js';
export { renderSuiteCsv } from './csv.js';
export { renderSuiteHtml } from './html/page.js';
export { renderSuiteJunit } from './junit.js';
export { mergeShards } from './merge.js';
export {
  type CaseResult,
  isInShard,
  nameOf as nameOfCase,
  type Outcome,
  type Question,
  type Shard,
  type SuiteReport,
} from './report.js';
export { parseSuiteJson, renderSuiteJson } from './stored.js';
export { renderSuiteText } from './text.js';
