// A process that checks one case after another. The build makes it dist/suite-worker.cjs.

import { join } from 'node:path';
import type { Progress, Result, Statistics } from '@moped/checker';
import { type CaseOutcome, notesBeside, saysUnsettled, verdictOf } from '@moped/report';
import { worker, workerEmit } from 'workerpool';
import type { CheckRequest } from '../../arguments/request.js';
import { performCheck } from '../../commands/check/run.js';
import { type Failure, failureOf } from '../../failure.js';
import { Supervisor } from '../../limits/supervisor.js';
import { type Heartbeat, RETIRED, type Tasks } from './protocol.js';
import { traceText } from './trace-text.js';

/** Memory seldom goes back to the system, so a worker that has grown beyond this is replaced. */
const RETIREMENT_BYTES = 256 * 2 ** 20;
const OUT_OF_MEMORY = /^(memory limit|out of memory|ran out of memory|no memory|Node's heap)/;

const parent = process.ppid;
let isFresh = true;

function perform(request: CheckRequest, describe: (result: Result) => Partial<CaseOutcome>): CaseOutcome {
  if (!isFresh && process.memoryUsage.rss() > RETIREMENT_BYTES) process.exit(RETIRED);
  workerEmit({ pid: process.pid } satisfies Heartbeat);
  const started = Date.now();
  const outcome = outcomeOf(request, describe);
  // What earlier cases left behind must not count against this one.
  if (outcome.status === 'memory' && !isFresh) process.exit(RETIRED);
  isFresh = false;
  return { ...outcome, seconds: (Date.now() - started) / 1000 };
}

function outcomeOf(request: CheckRequest, describe: (result: Result) => Partial<CaseOutcome>): CaseOutcome {
  try {
    // The suite keeps the cores busy already, and its reports have the caveats.
    const cores = { executable: join(__dirname, 'moped.cjs'), jobs: request.jobs ?? 1, takesFirst: () => false };
    const result = performCheck(request, new Supervisor(request.options, heartbeats()), cores);
    const { caveats } = result;
    const verdict = verdictOf(result);
    const notes = notesBeside(caveats, result.notes);
    const statistics = summaryOf(result.statistics);
    return { status: 'pass', verdict, statistics, diagnostics: notes, caveats, ...describe({ ...result, notes }) };
  } catch (error) {
    const failure = failureOf(error);
    const statistics = failure.partial?.statistics && summaryOf(failure.partial.statistics);
    return { status: statusOf(failure), statistics, diagnostics: failure.diagnostics };
  }
}

function summaryOf({ rules, globalBits, localBits, peakBddNodes }: Statistics): CaseOutcome['statistics'] {
  return { rules, globalBits, localBits, peakBddNodes };
}

function statusOf({ kind, diagnostics }: Failure): CaseOutcome['status'] {
  if (kind !== 'limit') return kind === 'input' ? 'error' : 'crash';
  const [{ message }] = diagnostics;
  if (message.startsWith('time limit')) return 'timeout';
  return OUT_OF_MEMORY.test(message) ? 'memory' : 'limit';
}

function heartbeats() {
  let reported: string | undefined;
  const update = ({ phase }: Progress) => {
    // A suite that was killed outright could not end its workers.
    if (process.ppid !== parent) process.exit(1);
    if (phase !== reported) workerEmit({ pid: process.pid, phase } satisfies Heartbeat);
    reported = phase;
  };
  return { update, erase: () => {} };
}

worker({
  check: (request) =>
    perform(request, ({ notes }) => ({
      diagnostics: notes.filter((note) => note.severity !== 'note' || saysUnsettled(note)),
    })),
  explain: (request) =>
    perform({ ...request, options: { ...request.options, trace: true } }, (result) => ({
      trace: traceText(request, result),
    })),
} satisfies Tasks);
