export {
  notesBeside,
  renderJson,
  renderJsonCheckpoints,
  renderJsonDeadCode,
  renderJsonFailure,
  renderJsonSet,
  saysUnsettled,
  stackChange,
} from '@moped/checker/json';
export { type BuchiFormat, buchiGraph, renderBuchi, renderWord } from './buchi.js';
export { formatCount, formatSteps } from './counts.js';
export { describeMismatch, FAILURES, type Verdict, verdictOf } from './fault.js';
export { renderDot } from './formats/dot.js';
export { renderNewtonPath, renderNewtonVerdict } from './formats/newton.js';
export { renderSarif, renderSarifAtLimit } from './formats/sarif/check.js';
export { renderSatAbs } from './formats/satabs.js';
export { renderXmlTrace } from './formats/xml.js';
export { PAGE_CAPACITY, renderTraceHtml } from './html/index.js';
export { BASE_STYLES } from './html/shell/base-styles.js';
export { createDom } from './html/viewer/browser/dom.js';
export { createHighlighter } from './html/viewer/browser/highlighter.js';

export { startViewer } from './html/viewer/browser/start.js';
export type { Viewer } from './html/viewer/browser/viewer.js';
export { viewerContentsOf } from './html/viewer/contents.js';
export type { ViewerData } from './html/viewer/data.js';
export { renderPanes } from './html/viewer/layout.js';
export { PANE_STYLES, SUMMARY_STYLES } from './html/viewer/styles.js';
export { renderNotes, renderVerdict, renderWithoutTrace } from './html/viewer/summary.js';
export { isProgram } from './is-program.js';
export { type Comparison, compareWithBaseline } from './suite/baseline.js';
export { renderSuiteCsv } from './suite/csv.js';
export { renderSuiteHtml } from './suite/html/page.js';
export { renderSuiteJunit } from './suite/junit.js';
export { mergeShards } from './suite/merge.js';
export {
  type CaseOutcome,
  type CaseResult,
  isInShard,
  nameOf as nameOfCase,
  type Shard,
  type SkippedProperty,
  type SuiteQuestion,
  type SuiteReport,
} from './suite/report.js';
export { renderSuiteSarif } from './suite/sarif.js';
export { formatSkipped } from './suite/skipped.js';
export { parseSuiteJson, renderSuiteJson } from './suite/stored.js';
export { renderSuiteText } from './suite/text.js';
export { renderAutomatonText } from './text/automaton.js';
export { renderCheckpoints } from './text/checkpoints.js';
export { renderDiagnostic } from './text/diagnostic.js';
export { renderDeadCode, renderStatus } from './text/findings.js';
export { renderHeadline } from './text/markers.js';
export { printable } from './text/printable.js';
export { renderPushdownTrace } from './text/pushdown-trace.js';
export { renderSet } from './text/set.js';
export { renderSourceTrace } from './text/source-trace.js';
export { renderStatistics } from './text/statistics.js';
