import { InputError } from '@moped/checker';
import type { SuiteReport } from './report.js';

const MISSING_NAMED = 10;

/** Joins the shards of one run. Throws InputError unless each of them is there exactly once. */
export function mergeShards(parts: readonly { name: string; report: SuiteReport }[]): SuiteReport {
  const [first] = parts;
  const {
    selection,
    shard: { count },
  } = first.report;
  const names = new Map<number, string>();
  for (const { name, report } of parts) {
    const { index } = report.shard;
    if (report.selection.digest !== selection.digest) {
      const hint = 'run every shard on the same files, with the same paths, --query and --filter';
      const message = `${first.name} and ${name} are shards of different suites`;
      throw new InputError([{ severity: 'error', message, hint }]);
    }
    if (report.shard.count !== count) {
      throw new InputError(`${first.name} is one of ${count} shards, but ${name} is one of ${report.shard.count}`);
    }
    if (names.has(index))
      throw new InputError(`shard ${index}/${count} is given twice: ${names.get(index)} and ${name}`);
    names.set(index, name);
  }
  if (names.size < count) throw new InputError(describeMissing(names, count));
  const byNumber = (a: { number: number }, b: { number: number }) => a.number - b.number;
  const cases = parts.flatMap(({ report }) => report.cases).sort(byNumber);
  const skipped = parts.flatMap(({ report }) => report.skipped ?? []).sort(byNumber);
  return { selection, shard: { index: 1, count: 1 }, cases, skipped, notes: first.report.notes };
}

function describeMissing(present: ReadonlyMap<number, string>, count: number): string {
  const missing: string[] = [];
  for (let index = 1; index <= count && missing.length < MISSING_NAMED; index++) {
    if (!present.has(index)) missing.push(`${index}/${count}`);
  }
  if (missing.length === 1) return `shard ${missing[0]} is missing`;
  const more = count - present.size - missing.length;
  return `shards ${missing.join(', ')}${more > 0 ? ` and ${more} more` : ''} are missing`;
}
