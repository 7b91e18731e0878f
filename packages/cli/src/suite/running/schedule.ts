import { availableParallelism } from 'node:os';
import type { Diagnostic } from '@moped/checker';
import type { CaseOutcome, CaseResult, SuiteQuestion, SuiteReport } from '@moped/report';
import type { CheckRequest } from '../../arguments/request.js';
import type { Host } from '../../io/host.js';
import { defaultMemoryMegabytes } from '../../limits/memory.js';
import type { Selection } from '../cases/selection.js';
import { DEFAULT_TIMEOUT_SECONDS, type SuiteFlags } from '../options.js';
import { SuiteProgress } from './progress.js';
import { Workers } from './workers.js';

const UNFINISHED: CaseOutcome = { status: 'unfinished', diagnostics: [] };

/** Checks the cases, several at a time. After an abort, those that have no outcome yet are `unfinished`. */
export async function runCases(
  { selection, shard, cases, skipped, notes }: Selection,
  flags: SuiteFlags,
  signal: AbortSignal,
  host: Host,
): Promise<SuiteReport> {
  const jobs = Math.max(1, Math.min(flags.jobs ?? availableParallelism(), cases.length));
  const { timeout = DEFAULT_TIMEOUT_SECONDS, memory = Math.ceil(defaultMemoryMegabytes() / jobs) } = flags;
  const limited = (request: CheckRequest): CheckRequest => {
    const {
      timeoutSeconds = timeout,
      memoryMegabytes = memory,
      maxWork = flags.maxWork,
      strict = flags.strict,
    } = request.options;
    return { ...request, options: { ...request.options, timeoutSeconds, memoryMegabytes, maxWork, strict } };
  };

  const workers = new Workers(jobs);
  const progress = new SuiteProgress(cases.length, host);
  const results: CaseResult[] = [];
  // Shared by all lanes. The pool's own queue stays empty, so a case that needs a fresh worker gets it next.
  const waiting = cases.entries();
  const lane = async () => {
    for (const [index, each] of waiting) {
      const { number, question, warnings = [] } = each;
      progress.begin(question);
      const outcome: CaseOutcome =
        'problem' in each
          ? { status: 'error', diagnostics: each.problem }
          : await judge(question, limited(each.request), workers);
      progress.finish(question, outcome);
      results[index] = { number, ...question, ...outcome, diagnostics: [...outcome.diagnostics, ...warnings] };
    }
  };
  signal.addEventListener('abort', () => workers.close());
  try {
    await Promise.all(Array.from({ length: jobs }, lane));
  } finally {
    progress.close();
    await workers.close();
  }
  return { selection, shard, cases: results, skipped, notes };
}

/** How both languages warn of a `-D` that names no constant. The case then checks another model than it was meant to. */
const IDLE_DEFINE = /^-D\S+ has no effect/;

function strictly(outcome: CaseOutcome): CaseOutcome {
  const isIdle = ({ message }: Diagnostic) => IDLE_DEFINE.test(message);
  if (!outcome.verdict || !(outcome.caveats?.length || outcome.diagnostics.some(isIdle))) return outcome;
  const diagnostics = outcome.diagnostics.map(
    (each): Diagnostic => (isIdle(each) ? { ...each, severity: 'error' } : each),
  );
  return { ...outcome, status: 'fail', diagnostics };
}

/** An unexpected verdict is explained by a second run: so no other case pays for a trace, and none is lost to one. */
async function judge({ expected }: SuiteQuestion, request: CheckRequest, workers: Workers): Promise<CaseOutcome> {
  const outcome = (await workers.run('check', request)) ?? UNFINISHED;
  if (!outcome.verdict || !expected || outcome.verdict === expected)
    return request.options.strict ? strictly(outcome) : outcome;
  const failure: CaseOutcome = { ...outcome, status: 'fail' };
  const isUnreachable = outcome.verdict === 'NO' && ['reach', 'assertions'].includes(request.query.kind);
  const explained = isUnreachable ? undefined : await workers.run('explain', request);
  if (!explained) return failure;
  if (explained.verdict) return { ...failure, diagnostics: explained.diagnostics, trace: explained.trace };
  const excuses = explained.diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ message }) => ({ severity: 'note', message: `there is no trace: ${message}` }) as const);
  return { ...failure, diagnostics: [...failure.diagnostics, ...excuses] };
}
