import { formatCount } from '../counts.js';
import type { SkippedProperty } from './report.js';

/** `3 properties skipped` */
export function formatSkipped(count: number): string {
  return `${formatCount(count)} ${count === 1 ? 'property' : 'properties'} skipped`;
}

/** How many properties are skipped for each reason, the most frequent first. */
export function tallyReasons(skipped: readonly SkippedProperty[]): { reason: string; count: number }[] {
  const counts = new Map<string, number>();
  for (const { reason } of skipped) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  return Array.from(counts, ([reason, count]) => ({ reason, count })).sort((a, b) => b.count - a.count);
}
