import { renderDiagnostic } from '../text/diagnostic.js';
import { printable } from '../text/printable.js';
import { type CaseResult, headlineOf } from './report.js';

/** What was expected and where, the errors, warnings and caveats, and the trace. Ends with a line break. */
export function renderDetails(result: CaseResult, colour = false): string {
  const { diagnostics, caveats = [], trace } = result;
  return [
    renderExpectation(result),
    ...[...diagnostics, ...caveats].map((diagnostic) => renderDiagnostic(diagnostic, { colour })),
    trace === undefined ? '' : `${trace.trim().split('\n').map(printable).join('\n')}\n`,
  ].join('');
}

function renderExpectation(result: CaseResult): string {
  const { status, expected, origin, diagnostics } = result;
  const place = origin ? `${printable(origin.file)}:${origin.line}: ` : '';
  if (status === 'fail') return `${place}${headlineOf(result)}\n`;
  const isQuoted = diagnostics.some(
    ({ location }) => location?.file === origin?.file && location?.line === origin?.line,
  );
  return origin && expected && !isQuoted ? `${place}expected ${expected}\n` : '';
}
