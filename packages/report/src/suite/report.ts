import type { Caveat, Diagnostic, Statistics } from '@moped/checker';
import { formatCount } from '../counts.js';
import { describeMismatch, type Verdict } from '../fault.js';

/** What can become of a case, with the words in which a summary counts it. */
export const STATUSES = {
  pass: 'passed',
  fail: 'with an unexpected verdict',
  error: 'with bad input',
  timeout: 'out of time',
  memory: 'out of memory',
  limit: 'over another limit',
  crash: 'crashed',
  unfinished: 'unfinished',
} as const;

export type Status = keyof typeof STATUSES;

/** One question about one model. */
export interface SuiteQuestion {
  readonly model: string;
  /** As they were written. */
  readonly arguments: string;
  /** Without one, either verdict passes. */
  readonly expected?: Verdict;
  /** Where the expectation stands. */
  readonly origin?: { readonly file: string; readonly line: number };
}

export interface CaseOutcome {
  readonly status: Status;
  readonly verdict?: Verdict;
  /** Missing if the case was not run to its end. */
  readonly seconds?: number;
  readonly statistics?: Pick<Statistics, 'rules' | 'globalBits' | 'localBits' | 'peakBddNodes'>;
  readonly diagnostics: readonly Diagnostic[];
  /** Missing without a verdict, and in reports from before there were caveats. */
  readonly caveats?: readonly Caveat[];
  /** Of an unexpected verdict, as text. */
  readonly trace?: string;
}

export interface CaseResult extends SuiteQuestion, CaseOutcome {
  /** Its place among the cases of all shards, from 1. */
  readonly number: number;
}

/** A property of an SV-COMP task that we do not check. It is no case, and has no bearing on the exit code. */
export interface SkippedProperty extends Pick<SuiteQuestion, 'model' | 'origin'> {
  /** The name of its file, such as `termination.prp`. */
  readonly property: string;
  readonly reason: string;
}

/** Counts from 1. A whole run is shard 1 of 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface SuiteReport {
  /** The cases of all shards together. Shards belong to one run if they agree on this. */
  readonly selection: { readonly cases: number; readonly digest: string };
  readonly shard: Shard;
  readonly cases: readonly CaseResult[];
  /** Numbered and dealt out to the shards like the cases, but apart from them. */
  readonly skipped?: readonly (SkippedProperty & { readonly number: number })[];
  /** About the suite as a whole, such as the models of which nothing is expected. */
  readonly notes?: readonly Diagnostic[];
}

/** Cases are dealt out in turn, because neighbours tend to be equally hard. */
export function isInShard(number: number, { index, count }: Shard): boolean {
  return (number - 1) % count === index - 1;
}

/** Stays the same when the expectation moves or changes. */
export function nameOf(question: SuiteQuestion): string {
  return `${question.model} ${question.arguments}`.trimEnd();
}

/** Whether a case has more to say than its row in a table. */
export function hasDetails({ status, diagnostics, caveats = [] }: CaseOutcome): boolean {
  return (status !== 'pass' && status !== 'unfinished') || diagnostics.length + caveats.length > 0;
}

/** What became of a case, in one line. */
export function headlineOf(result: CaseResult): string {
  const { status, verdict, expected, diagnostics, caveats = [] } = result;
  if (isUnexpected(result)) return describeMismatch(expected, verdict);
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error || status !== 'fail') return error?.message ?? STATUSES[status];
  return `--strict allows no caveat, but ${caveats[0]?.message}`;
}

/** Any other case that fails does so only because it is strict. */
export function isUnexpected({ status, verdict, expected }: CaseResult): boolean {
  return status === 'fail' && expected !== undefined && verdict !== expected;
}

export function formatCases(count: number): string {
  return `${formatCount(count)} ${count === 1 ? 'case' : 'cases'}`;
}

/** `12 cases`, or `6 cases in shard 1/2` */
export function titleOf({ cases, shard }: SuiteReport): string {
  return formatCases(cases.length) + (shard.count > 1 ? ` in shard ${shard.index}/${shard.count}` : '');
}

/** The statuses that occur, each with a text such as `3 passed` or `3 passed (1 with a caveat)`. */
export function tally(cases: readonly CaseResult[]): { status: Status; text: string }[] {
  const counted = (among: readonly CaseResult[], words: string) =>
    among.length > 0 ? [`${formatCount(among.length)} ${words}`] : [];
  return (Object.keys(STATUSES) as Status[]).flatMap((status) => {
    const own = cases.filter((each) => each.status === status);
    const strict = own.filter((each) => status === 'fail' && !isUnexpected(each));
    const qualified = own.filter(({ caveats }) => status === 'pass' && caveats?.length);
    const words = [STATUSES[status], ...counted(qualified, 'with a caveat').map((text) => `(${text})`)].join(' ');
    const texts = [
      ...counted(strict.length > 0 ? own.filter(isUnexpected) : own, words),
      ...counted(strict, 'failed by --strict'),
    ];
    return texts.map((text) => ({ status, text }));
  });
}
