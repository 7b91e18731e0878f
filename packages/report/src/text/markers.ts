import type { Result, Trace } from '@moped/checker';

export const START = '\n--- START ---\n';
export const LOOP = '\n--- LOOP ---\n';

/** What follows a trace's last configuration. */
export function renderEnding({ model }: Result, { kind, weight }: Trace): string {
  const reached = kind === 'path' ? '  [ target reached ]\n' : '';
  if (weight === undefined || model.language === 'bp') return reached;
  return `${reached}\n${kind === 'path' ? 'Total weight' : 'Weight of the stem'}: ${weight}\n`;
}
