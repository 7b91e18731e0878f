import type { Caveat, Diagnostic, Location } from '@moped/checker';
import { type Paint, palette } from './palette.js';
import { printable } from './printable.js';

const TAB = '    ';
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;
const DOUBLE_WIDTH = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60\u{1f300}-\u{1faff}]/gu;

/** The message, then the source line with the place underlined and the likely fix. Ends with a line break. */
export function renderDiagnostic(diagnostic: Diagnostic | Caveat, options: { colour?: boolean } = {}): string {
  const { message, hint, location } = diagnostic;
  const severity = labelOf(diagnostic);
  const paint = palette(options.colour);
  const heading = `${paint(severity, `${severity}:`)} ${paint('strong', hangingLines(message))}\n`;
  if (location) return heading + renderExcerpt(diagnostic, location, paint);
  return hint ? `${heading}  ${hangingLines(hint)}\n` : heading;
}

export function labelOf(diagnostic: Diagnostic | Caveat) {
  return 'severity' in diagnostic ? diagnostic.severity : 'caveat';
}

function hangingLines(text: string, indent = '  '): string {
  return text.split('\n').map(printable).join(`\n${indent}`);
}

function renderExcerpt(diagnostic: Diagnostic | Caveat, location: Location, paint: Paint): string {
  const { hint } = diagnostic;
  const { file, line, column, length, excerpt, excerptColumn } = location;
  const shown = (start: number, end?: number) => printable(excerpt.slice(start, end).replaceAll('\t', TAB));
  const start = column - excerptColumn;
  const before = (excerptColumn > 1 ? '…' : '') + shown(0, start);
  const margin = ' '.repeat(String(line).length);
  const gutter = `${paint('place', `${margin} |`)} `;
  const carets = '^'.repeat(Math.max(1, widthOf(shown(start, start + length))));
  const advice = hint ? ` ${hangingLines(hint, gutter)}` : '';
  return `${margin}${paint('place', '-->')} ${printable(file)}:${line}:${column}
${gutter.trimEnd()}
${paint('place', `${line} |`)} ${before}${shown(start)}
${gutter}${' '.repeat(widthOf(before))}${paint(labelOf(diagnostic), carets + advice)}
`;
}

/** In columns of a terminal. */
function widthOf(text: string): number {
  return [...text.replace(ZERO_WIDTH, '').replace(DOUBLE_WIDTH, '..')].length;
}
