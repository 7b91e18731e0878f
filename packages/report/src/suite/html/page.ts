import { formatCount } from '../../counts.js';
import { renderDocument } from '../../html/shell/document.js';
import { escapeHtml } from '../../html/shell/escape.js';
import { renderScript } from '../../html/shell/script.js';
import type { Comparison } from '../baseline.js';
import { MEASURES, measureText } from '../columns.js';
import { renderDetails } from '../details.js';
import {
  type CaseResult,
  hasDetails,
  nameOf,
  type SkippedProperty,
  STATUSES,
  type Status,
  type SuiteReport,
  tally,
  titleOf,
} from '../report.js';
import { formatSkipped, tallyReasons } from '../skipped.js';
import { detailsId, linkTo, rowId } from './anchors.js';
import { renderPlot } from './plot.js';
import { makeSortable } from './sorting.js';
import { SUITE_STYLES, toneOf } from './styles.js';

/** One self-contained page, in pieces. Its plot and its table link to the traces below them. */
export function renderSuiteHtml(report: SuiteReport, options: { comparison?: Comparison }): Iterable<string> {
  return renderDocument(`moped suite: ${titleOf(report)}`, SUITE_STYLES, renderBody(report, options.comparison));
}

function* renderBody(report: SuiteReport, comparison: Comparison | undefined): Iterable<string> {
  const { cases, skipped = [], notes = [] } = report;
  const badges = tally(cases).map(({ status, text }) =>
    badge(cases.findLast((each) => each.status === status && each.caveats?.length) ?? { status }, text),
  );
  if (skipped.length > 0) badges.push(`<span class="badge notice">${formatSkipped(skipped.length)}</span>`);
  yield `<main>\n<header><h1>${titleOf(report)}</h1> ${badges.join(' ')}</header>\n`;
  for (const { severity, message } of notes) yield `<p class="remark notice">${severity}: ${escapeHtml(message)}</p>\n`;
  yield* renderPlot(report.cases);
  if (comparison) yield* renderComparison(comparison);
  yield* renderTable(report.cases);
  if (skipped.length > 0) yield* renderSkipped(skipped);
  for (const result of report.cases.filter(hasDetails)) {
    const name = `<a href="#${rowId(result)}"><code>${escapeHtml(nameOf(result))}</code></a>`;
    yield `<section class="panel details" id="${detailsId(result)}"><h2>${badge(result)} ${name}</h2>
<pre tabindex="0">${escapeHtml(renderDetails(result))}</pre></section>\n`;
  }
  yield '</main>\n';
  yield* renderScript(makeSortable, { table: 'cases' }, {});
}

function badge(outcome: Parameters<typeof toneOf>[0], text: string = outcome.status): string {
  return `<span class="badge ${toneOf(outcome)}">${text}</span>`;
}

function* renderComparison({ summary, differences }: Comparison): Iterable<string> {
  yield `<section class="panel baseline"><p>${escapeHtml(summary)}</p>\n<table>`;
  for (const { kind, text, now } of differences) {
    const name = `<a href="${linkTo(now)}"><code>${escapeHtml(nameOf(now))}</code></a>`;
    yield `<tr><td>${kind}</td><td>${escapeHtml(text)}</td><td class="name">${name}</td></tr>\n`;
  }
  yield '</table></section>\n';
}

function* renderSkipped(skipped: readonly SkippedProperty[]): Iterable<string> {
  yield `<section class="panel skipped"><p>${formatSkipped(skipped.length)}</p>\n<table>`;
  for (const { reason, count } of tallyReasons(skipped))
    yield `<tr><td class="number">${formatCount(count)}</td><td class="name">${escapeHtml(reason)}</td></tr>\n`;
  yield '</table></section>\n';
}

/** What went wrong comes first. */
function* renderTable(cases: readonly CaseResult[]): Iterable<string> {
  const heading = (text: string, kind = '') => `<th scope="col" class="${kind}"><button>${text}</button></th>`;
  const words = ['status', 'model', 'arguments', 'expected', 'verdict'].map((text) => heading(text));
  const numbers = MEASURES.map((measure) => heading(measure.heading, 'number'));
  yield `<div class="panel cases"><table id="cases">\n<thead><tr>${words.join('')}${numbers.join('')}<td></td></tr></thead>\n<tbody>\n`;
  for (const result of cases.toSorted((a, b) => urgencyOf(a.status) - urgencyOf(b.status))) yield renderRow(result);
  yield '</tbody></table></div>\n';
}

const urgencyOf = (status: Status) =>
  status === 'pass' ? Object.keys(STATUSES).length : Object.keys(STATUSES).indexOf(status);

function renderRow(result: CaseResult): string {
  const { status, model, expected = '-', verdict = '-', trace, caveats = [] } = result;
  const cells = [
    `<td data-value="${urgencyOf(status)}">${badge(result)}</td>`,
    ...[model, result.arguments].map((text) => `<td class="name"><code>${escapeHtml(text)}</code></td>`),
    `<td>${expected}</td><td>${verdict}</td>`,
    ...MEASURES.map(
      (measure) => `<td class="number" data-value="${measure.of(result) ?? -1}">${measureText(measure, result)}</td>`,
    ),
    `<td>${hasDetails(result) ? `<a href="${linkTo(result)}">${trace ? 'trace' : caveats.length > 0 ? 'caveat' : 'details'}</a>` : ''}</td>`,
  ];
  return `<tr id="${rowId(result)}">${cells.join('')}</tr>\n`;
}
