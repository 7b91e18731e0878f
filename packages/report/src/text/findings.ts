import type { AssertionPlace, DeadCodeReport, Location } from '@moped/checker';
import { formatCount } from '../counts.js';
import { palette } from './palette.js';
import { printable } from './printable.js';

const STYLES = { holds: 'value', 'can fail': 'error', 'never reached': 'faint', undecided: 'warning' } as const;

const BOUNDED = ' within the bounds';

const placeOf = ({ file, line, column }: Location) => `${file}:${line}:${column}`;

/** One line. */
export function renderStatus(
  { location, text, status }: AssertionPlace & { status: keyof typeof STYLES },
  colour?: boolean,
  isBounded = false,
): string {
  return `${printable(`${placeOf(location)}: ${text}`)}  ${palette(colour)(STYLES[status], status)}${isBounded && status !== 'can fail' ? BOUNDED : ''}\n`;
}

/** A line for each stretch of statements and each test, in source order. */
export function renderDeadCode({ unreached, conditions, boundsMet, model }: DeadCodeReport): string {
  const findings = [
    ...unreached.map(({ procedure, file = model.name, line, column, lastLine, statements }) => {
      const count = `${formatCount(statements)} ${statements === 1 ? 'statement' : 'statements'}`;
      const lines = lastLine > line ? `${line}-${lastLine}` : line;
      return { file, line, column, text: `${file}:${lines}: ${count} in ${procedure}  never reached` };
    }),
    ...conditions.map(({ location, text, always }) => ({
      ...location,
      text: `${placeOf(location)}: ${text}  always ${always}`,
    })),
  ].sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column);
  return findings.map(({ text }) => `${printable(text)}${boundsMet ? BOUNDED : ''}\n`).join('') || 'No code is dead.\n';
}
