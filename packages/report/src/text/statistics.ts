import type { Statistics } from '@moped/checker';
import { formatCount } from '../counts.js';

export function renderStatistics({ seconds, attempts = [], predicates = [], ...counts }: Statistics): string {
  const rows = [['time', `${seconds.toFixed(3)} s`]];
  for (const [key, name] of Object.entries(NAMES)) {
    const count = counts[key as keyof typeof counts];
    if (count !== undefined) rows.push([name, formatCount(count)]);
  }
  for (const { name, end, work } of attempts)
    if (work > 0 || end === 'won') rows.push([`attempt: ${name}`, formatCount(work), ` steps, ${end}`]);
  const lines = rows.map(([name, value, remark = '']) => `${name.padEnd(23)}${value.padStart(13)}${remark}\n`);
  return [...lines, ...predicates.map((predicate) => `predicate: ${predicate}\n`)].join('');
}

const NAMES: Record<Exclude<keyof Statistics, 'seconds' | 'attempts' | 'predicates'>, string> = {
  work: 'steps of work',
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
