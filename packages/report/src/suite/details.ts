import { renderDiagnostic } from '../text/diagnostic.js';
import { printable } from '../text/printable.js';
import { type CaseResult, headlineOf } from './report.js';

/** What was expected and where, the errors and warnings, and the trace. Ends with a line break. */
export function renderDetails(result: CaseResult, colour = false): string {
  const { status, origin, diagnostics, trace } = result;
  const place = origin ? `${printable(origin.file)}:${origin.line}: ` : '';
  return [
    status === 'fail' ? `${place}${headlineOf(result)}\n` : '',
    ...diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, { colour })),
    trace === undefined ? '' : `${trace.trim().split('\n').map(printable).join('\n')}\n`,
  ].join('');
}
