import type { Result, StillThread, Trace } from '@moped/checker';
import { endingOf } from '../fault.js';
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
  const end = endingOf(query) ?? 'target reached';
  const reached = kind === 'path' ? `  [ ${end} ]\n` : '';
  if (stillThreads.length > 0) return `${reached}\n${stillThreads.map(renderStandstill).join('')}`;
  const weight = unbounded ?? bounded;
  if (weight === undefined || isProgram(model)) return reached;
  return `${reached}\n${kind === 'path' ? 'Total weight' : 'Weight of the stem'}: ${weight}\n`;
}

/** The first line of an answer and, of a stack without a bound, the calls that can repeat. */
export function renderHeadline(result: Result): string {
  const { verdict, deepest, repeatingCalls = [], model } = result;
  const lines = repeatingCalls.map(({ name, procedure, statement, file = model.name, line }) =>
    procedure === undefined
      ? `the symbol ${name} can pile up`
      : `this call in ${procedure} can repeat: ${statement}  (${file}:${line})`,
  );
  return [deepest ?? `${verdict}.`, ...new Set(lines.map(printable)), ''].join('\n');
}
