import type { Statistics } from '@moped/checker';
import { formatCount } from '../counts.js';

export function renderStatistics({ seconds, ...counts }: Statistics): string {
  const rows = [['time', `${seconds.toFixed(3)} s`]];
  for (const [key, name] of Object.entries(NAMES)) {
    const count = counts[key as keyof typeof counts];
    if (count !== undefined) rows.push([name, formatCount(count)]);
  }
  return rows.map(([name, value]) => `${name.padEnd(18)}${value.padStart(12)}\n`).join('');
}

const NAMES: Record<Exclude<keyof Statistics, 'seconds'>, string> = {
  controls: 'control locations',
  symbols: 'stack symbols',
  rules: 'rules',
  globalBits: 'global bits',
  localBits: 'local bits',
  buchiStates: 'Büchi states',
  transitions: 'transitions',
  bddVariables: 'BDD variables',
  peakBddNodes: 'peak BDD nodes',
};
