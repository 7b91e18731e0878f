import type { Result, Trace } from '@moped/checker';

export const START = '\n--- START ---\n';
export const LOOP = '\n--- LOOP ---\n';

/** What follows a trace's last configuration. */
export function renderEnding({ model, query }: Result, { kind, unbounded, weight: bounded }: Trace): string {
  const reached = kind === 'path' ? `  [ ${query.kind === 'deadlock' ? 'deadlock' : 'target reached'} ]\n` : '';
  const weight = unbounded ?? bounded;
  if (weight === undefined || model.language === 'bp') return reached;
  return `${reached}\n${kind === 'path' ? 'Total weight' : 'Weight of the stem'}: ${weight}\n`;
}
