import { formatCount } from '../counts.js';
import type { CaseResult } from './report.js';

export interface Measure {
  readonly heading: string;
  of(result: CaseResult): number | undefined;
  format(value: number): string;
}

export const formatSeconds = (seconds = 0) => `${seconds.toFixed(3)} s`;

/** The columns of numbers in the tables that people read. */
export const MEASURES: readonly Measure[] = [
  { heading: 'time', of: ({ seconds }) => seconds, format: formatSeconds },
  { heading: 'peak nodes', of: ({ statistics }) => statistics?.peakBddNodes, format: formatCount },
  { heading: 'rules', of: ({ statistics }) => statistics?.rules, format: formatCount },
  {
    heading: 'bits',
    of: ({ statistics }) => statistics && statistics.globalBits + statistics.localBits,
    format: formatCount,
  },
];

export function measureText(measure: Measure, result: CaseResult): string {
  const value = measure.of(result);
  return value === undefined ? '-' : measure.format(value);
}
