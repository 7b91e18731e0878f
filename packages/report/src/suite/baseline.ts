import { formatSeconds } from './columns.js';
import { type CaseResult, formatCases, nameOf, type SuiteReport } from './report.js';

/** A slowdown must pass both. Lesser ones come from a busy machine, or from being a worker's first case. */
const SLOWDOWN = { factor: 1.5, seconds: 0.5 };

export interface Comparison {
  /** Names the baseline, and counts what differs. */
  readonly summary: string;
  /** Changed verdicts first. A text reads `NO -> YES`, `YES -> timeout` or `0.210 s -> 1.400 s`. */
  readonly differences: readonly {
    readonly kind: 'changed' | 'slower';
    readonly text: string;
    readonly now: CaseResult;
  }[];
}

export function compareWithBaseline(report: SuiteReport, baseline: SuiteReport, name: string): Comparison {
  const earlier = new Map(finishedCases(baseline).map((result) => [nameOf(result), result]));
  const changed: Comparison['differences'][number][] = [];
  const slower: typeof changed = [];
  let added = 0;
  for (const now of finishedCases(report)) {
    const before = earlier.get(nameOf(now));
    if (!before) added++;
    else if (answerOf(before) !== answerOf(now)) {
      changed.push({ kind: 'changed', text: `${answerOf(before)} -> ${answerOf(now)}`, now });
    } else if (now.verdict && isSlowdown(before.seconds, now.seconds)) {
      slower.push({ kind: 'slower', text: `${formatSeconds(before.seconds)} -> ${formatSeconds(now.seconds)}`, now });
    }
  }
  const counts = [`${changed.length} changed`, `${slower.length} slower`];
  if (added > 0) counts.push(`${formatCases(added)} new`);
  const gone = report.shard.count === 1 ? countGone(earlier, report) : 0;
  if (gone > 0) counts.push(`${formatCases(gone)} no longer run`);
  return { summary: `Since ${name}: ${counts.join(', ')}`, differences: [...changed, ...slower] };
}

const finishedCases = ({ cases }: SuiteReport) => cases.filter(({ status }) => status !== 'unfinished');

const answerOf = ({ verdict, status }: CaseResult) => verdict ?? status;

function isSlowdown(before = Infinity, now = 0): boolean {
  return now >= SLOWDOWN.factor * before && now >= before + SLOWDOWN.seconds;
}

function countGone(earlier: ReadonlyMap<string, CaseResult>, { cases }: SuiteReport): number {
  const present = new Set(cases.map(nameOf));
  return [...earlier.keys()].filter((name) => !present.has(name)).length;
}
