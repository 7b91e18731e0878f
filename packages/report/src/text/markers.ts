import type { Result, StillThread, Trace } from '@moped/checker';
import { isProgram } from '../is-program.js';
import { describeStandstill } from '../trace/standstill.js';
import { printable } from './printable.js';

export const START = '\n--- START ---\n';
export const LOOP = '\n--- LOOP ---\n';

function renderStandstill(still: StillThread): string {
  const { location } = still;
  return `${printable(describeStandstill(still) + (location ? `  (${location.file}:${location.line})` : ''))}\n`;
}

/** What follows a trace's last configuration. Without a query, it leads to what cannot be checked. */
export function renderEnding(
  { model, query }: Pick<Result, 'model'> & Partial<Result>,
  { kind, unbounded, weight: bounded, stillThreads = [] }: Trace,
): string {
  const end = !query ? 'not checked from here on' : query.kind === 'deadlock' ? 'deadlock' : 'target reached';
  const reached = kind === 'path' ? `  [ ${end} ]\n` : '';
  if (stillThreads.length > 0) return `${reached}\n${stillThreads.map(renderStandstill).join('')}`;
  const weight = unbounded ?? bounded;
  if (weight === undefined || isProgram(model)) return reached;
  return `${reached}\n${kind === 'path' ? 'Total weight' : 'Weight of the stem'}: ${weight}\n`;
}
