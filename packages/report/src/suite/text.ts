import { formatCount } from '../counts.js';
import { type Paint, palette } from '../text/palette.js';
import { printable } from '../text/printable.js';
import type { Comparison } from './baseline.js';
import { MEASURES, measureText } from './columns.js';
import { renderDetails } from './details.js';
import {
  type CaseResult,
  hasDetails,
  nameOf,
  type SkippedProperty,
  type Status,
  type SuiteReport,
  tally,
  titleOf,
} from './report.js';
import { formatSkipped, tallyReasons } from './skipped.js';

/** The table, the details of the cases that have any, what is skipped, the differences from a baseline, and the totals. */
export function* renderSuiteText(
  report: SuiteReport,
  options: { comparison?: Comparison; colour?: boolean },
): Iterable<string> {
  const paint = palette(options.colour);
  const finished = report.cases.filter(({ status }) => status !== 'unfinished');
  if (finished.length > 0) yield* renderTable(finished, paint);
  for (const result of finished.filter(hasDetails)) {
    yield `${paint(styleOf(result.status), `${labelOf(result.status)}:`)} ${paint('strong', printable(nameOf(result)))}\n`;
    yield `${renderDetails(result, options.colour).replace(/^(?=.)/gm, '  ')}\n`;
  }
  const { skipped = [] } = report;
  if (skipped.length > 0) yield* renderSkipped(skipped, paint);
  if (options.comparison) yield* renderComparison(options.comparison, paint);
  const counts = tally(report.cases).map(({ status, text }) => paint(styleOf(status), text));
  const rest = skipped.length > 0 ? `; ${paint('warning', formatSkipped(skipped.length))}` : '';
  yield `${titleOf(report)}${counts.length > 0 ? ': ' : ''}${counts.join(', ')}${rest}\n`;
}

const labelOf = (status: Status) => (status === 'pass' ? status : status.toUpperCase());
const styleOf = (status: Status) => (status === 'pass' ? 'value' : 'error');

/** The name comes last, so that a long one widens no other row. */
function* renderTable(cases: readonly CaseResult[], paint: Paint): Iterable<string> {
  const headings = ['status', 'verdict', ...MEASURES.map(({ heading }) => heading)];
  const rows = cases.map((result) => [
    labelOf(result.status),
    result.verdict ?? '-',
    ...MEASURES.map((measure) => measureText(measure, result)),
  ]);
  const widths = headings.map(({ length }, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), length),
  );
  const aligned = (row: string[]) =>
    row.map((cell, column) => (column < 2 ? cell.padEnd(widths[column]) : cell.padStart(widths[column])));
  yield `${paint('strong', [...aligned(headings), 'case'].join('  '))}\n`;
  for (const [index, result] of cases.entries()) {
    const [status, ...rest] = aligned(rows[index]);
    yield `${[paint(styleOf(result.status), status), ...rest, printable(nameOf(result))].join('  ')}\n`;
  }
  yield '\n';
}

/** A row for each reason, since a collection of tasks has thousands of such properties. */
function* renderSkipped(skipped: readonly SkippedProperty[], paint: Paint): Iterable<string> {
  yield `${paint('strong', 'skipped  reason')}\n`;
  for (const { reason, count } of tallyReasons(skipped))
    yield `${formatCount(count).padStart('skipped'.length)}  ${printable(reason)}\n`;
  yield '\n';
}

function* renderComparison({ summary, differences }: Comparison, paint: Paint): Iterable<string> {
  const width = differences.reduce((most, { text }) => Math.max(most, text.length), 0);
  yield `${paint('strong', printable(summary))}\n`;
  for (const { kind, text, now } of differences) {
    yield `  ${paint('warning', kind.padEnd(7))}  ${text.padEnd(width)}  ${printable(nameOf(now))}\n`;
  }
  yield '\n';
}
