import type { CheckpointReport } from '@moped/checker';
import { printable } from './printable.js';

const FINDINGS = { always: 'always true', never: 'never true', unreached: 'never reached' };

/** A line for each condition that could be removed. */
export function renderCheckpoints({ checks }: CheckpointReport): string {
  const lines = checks.map(({ location: { file, line, column, length, excerpt, excerptColumn }, outcome }) => {
    const text = excerpt.slice(column - excerptColumn).slice(0, length);
    return outcome === 'needed' ? '' : `${printable(`${file}:${line}:${column}: ${FINDINGS[outcome]}: ${text}`)}\n`;
  });
  return lines.join('') || (checks.length > 0 ? 'No check is redundant.\n' : 'The model has no stack(…) condition.\n');
}
