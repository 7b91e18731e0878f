import type { Diagnostic, Query, Result, Trace } from '@moped/checker';
import { notesBeside } from '@moped/checker/json';
import { formatCount, formatSteps } from '../../counts.js';
import { endingOf, isFault, verdictOf } from '../../fault.js';
import { isProgram } from '../../is-program.js';
import { describeStandstill } from '../../trace/standstill.js';
import { renderDocument } from '../shell/document.js';
import { renderScript } from '../shell/script.js';
import { PARTS } from './browser/parts.js';
import { startViewer } from './browser/start.js';
import type { EncodedTrace, ViewerData } from './data.js';
import { encodeTrace } from './encode.js';
import { renderLayout } from './layout.js';
import { SUMMARY_STYLES, VIEWER_STYLES } from './styles.js';
import { renderNotes, renderStatistics, renderVerdict } from './summary.js';

/** A page holds no more steps than this, whatever `maxSteps` says. */
export const PAGE_CAPACITY = 500_000;

/** One self-contained page, in pieces, on which to step through the result's trace. */
export function renderTraceHtml(result: Result, options: { maxSteps?: number } = {}): Iterable<string> {
  const title = `${result.model.name}: ${verdictOf(result)}`;
  if (!result.trace) return renderDocument(title, SUMMARY_STYLES, [renderWithoutTrace(result)]);
  const maxSteps = Math.min(options.maxSteps ?? PAGE_CAPACITY, PAGE_CAPACITY);
  return renderDocument(title, SUMMARY_STYLES + VIEWER_STYLES, renderViewer(result, result.trace, maxSteps));
}

function renderWithoutTrace(result: Result): string {
  const reason =
    result.query.kind === 'ctl' || isFault(result)
      ? 'This verdict came without a trace.'
      : 'There is no trace, because this verdict speaks of all runs.';
  const parts = [
    renderVerdict(result, []),
    `<p>${reason}</p>\n`,
    renderNotes(notesBeside(result.caveats, result.notes)),
  ];
  return `<main class="summary">\n${parts.join('')}${renderStatistics(result.statistics)}</main>\n`;
}

function* renderViewer(result: Result, trace: Trace, maxSteps: number): Iterable<string> {
  const encoded = encodeTrace(trace.steps({ maxSteps }), PAGE_CAPACITY);
  yield renderVerdict(result, factsOf(trace));
  yield renderNotes([
    ...omissionsOf(result, encoded, maxSteps),
    ...standstillsOf(trace),
    ...failureOf(result),
    ...result.notes,
  ]);
  yield renderLayout();
  const ending = encoded.cut ? 'the trace goes on' : lastWordsOf(result.query);
  const data = {
    ...encoded,
    language: result.model.language,
    isProgram: isProgram(result.model),
    sources: sourcesOf(result.model, encoded),
    ending,
  };
  yield* renderScript(startViewer, data, PARTS);
}

function sourcesOf({ name, text, files }: Result['model'], { sites }: EncodedTrace): ViewerData['sources'] {
  const others = [...new Set(sites.flatMap(({ file }) => (file === name ? [] : (file ?? []))))];
  return [
    ...(text === undefined ? [] : [{ name, text }]),
    ...others.map((other) => ({ name: other, text: files?.get(other) ?? '' })),
  ];
}

function factsOf({ kind, length, unbounded, weight: bounded }: Trace): string[] {
  const weight = unbounded ?? bounded;
  const size = `${kind} of ${formatSteps(length)}`;
  return weight === undefined ? [size] : [size, `${kind === 'lasso' ? 'stem of weight' : 'weight'} ${weight}`];
}

/** With a status for each assertion, no note says which of them the trace is about. */
function failureOf({ assertions, failedAssertion }: Result): Diagnostic[] {
  if (!assertions || !failedAssertion) return [];
  const { text, location } = failedAssertion;
  return [{ severity: 'note', message: `the trace shows the first assertion that can fail: ${text}`, location }];
}

function standstillsOf({ stillThreads = [] }: Trace): Diagnostic[] {
  return stillThreads.map((still) => ({
    severity: 'note',
    message: describeStandstill(still),
    location: still.location,
  }));
}

function omissionsOf({ model }: Result, { folded, cut }: EncodedTrace, maxSteps: number): Diagnostic[] {
  const messages: string[] = [];
  if (Object.keys(folded).length > 0) {
    const limit = formatSteps(BigInt(maxSteps));
    messages.push(`the trace has more than ${limit}, so the calls marked “not recorded” count as one step each`);
  }
  if (cut) messages.push(`this page holds only the first ${formatCount(PAGE_CAPACITY)} steps`);
  if (model.text === undefined) messages.push('the source is not shown, because it was too long to keep');
  return messages.map((message) => ({ severity: 'note', message }));
}

function lastWordsOf(query: Query): string {
  if (query.kind === 'reach') return 'target reached';
  return query.kind === 'assertions' ? 'assertion fails' : (endingOf(query) ?? 'end of the trace');
}
