import { saysUnsettled } from '@moped/checker/json';
import { printable } from '../text/printable.js';
import { type CaseResult, headlineOf, type SuiteReport } from './report.js';

type Cell = string | number | undefined;

const COLUMNS: Record<string, (result: CaseResult) => Cell> = {
  model: ({ model }) => model,
  arguments: (result) => result.arguments,
  status: ({ status }) => status,
  expected: ({ expected }) => expected,
  verdict: ({ verdict }) => verdict,
  seconds: ({ seconds }) => seconds,
  peak_bdd_nodes: ({ statistics }) => statistics?.peakBddNodes,
  rules: ({ statistics }) => statistics?.rules,
  global_bits: ({ statistics }) => statistics?.globalBits,
  local_bits: ({ statistics }) => statistics?.localBits,
  message: (result) => (result.status === 'pass' ? undefined : headlineOf(result)),
  caveats: ({ caveats = [], diagnostics }) =>
    [...caveats, ...diagnostics.filter(saysUnsettled)]
      .map(({ message, location }) => (location ? `${location.file}:${location.line}: ${message}` : message))
      .join(' | '),
};

/** A spreadsheet would take such a cell for a formula, in quotes too. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

/** RFC 4180, with a row for each case. */
export function* renderSuiteCsv({ cases }: SuiteReport): Iterable<string> {
  yield `${Object.keys(COLUMNS).join(',')}\r\n`;
  for (const result of cases)
    yield `${Object.values(COLUMNS)
      .map((column) => renderCell(column(result)))
      .join(',')}\r\n`;
}

function renderCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = printable(cell);
  // Semicolons and spaces are quoted too, because some spreadsheets split at them.
  const guarded = FORMULA.test(text) ? `'${text}` : text;
  return /[",; ]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}
