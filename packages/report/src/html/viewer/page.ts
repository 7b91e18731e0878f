import type { Result, Trace } from '@moped/checker';
import { verdictOf } from '../../fault.js';
import { renderDocument } from '../shell/document.js';
import { renderScript } from '../shell/script.js';
import { PARTS, startPage } from './browser/start.js';
import { viewerContentsOf } from './contents.js';
import { renderPanes } from './layout.js';
import { PAGE_STYLES, PANE_STYLES, SUMMARY_STYLES } from './styles.js';
import { renderNotes, renderVerdict, renderWithoutTrace } from './summary.js';

/** One self-contained page, in pieces, on which to step through the result's trace. */
export function renderTraceHtml(result: Result, options: { maxSteps?: number } = {}): Iterable<string> {
  const title = `${result.model.name}: ${verdictOf(result)}`;
  if (result.trace) {
    const styles = SUMMARY_STYLES + PANE_STYLES + PAGE_STYLES;
    return renderDocument(title, styles, renderViewer(result, result.trace, options.maxSteps));
  }
  const summary = renderVerdict(result, []) + renderWithoutTrace(result);
  return renderDocument(title, SUMMARY_STYLES, [`<main class="summary">\n${summary}</main>\n`]);
}

function* renderViewer(result: Result, trace: Trace, maxSteps: number | undefined): Iterable<string> {
  const { data, facts, notes } = viewerContentsOf(result, trace, maxSteps);
  yield renderVerdict(result, facts);
  yield renderNotes([...notes, ...result.notes]);
  yield '<noscript><p class="notes">Stepping through the trace needs JavaScript.</p></noscript>\n';
  yield `<main class="viewer">${renderPanes({ withSource: true })}</main>\n`;
  yield* renderScript(startPage, data, PARTS);
}
