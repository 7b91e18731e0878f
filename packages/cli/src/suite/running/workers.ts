import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { CaseOutcome } from '@moped/report';
import { type Pool, pool } from 'workerpool';
import type { CheckRequest } from '../../arguments/request.js';
import { RETIRED, type Tasks } from './protocol.js';
import { type Ending, Watch } from './watch.js';

/** Ctrl-C ends the workers too. It may reach them first, and must not be taken for a crash. */
const SIGNAL_DELAY_MS = 100;
const EXIT_PATIENCE_MS = 100;

/** Processes, not threads: each has a memory of its own to measure, and its crash spares the others. */
export class Workers {
  private readonly pool: Pool;
  private readonly watches = new Set<Watch>();
  private closing: Promise<unknown> | undefined;

  constructor(jobs: number) {
    this.pool = pool(join(__dirname, 'suite-worker.cjs'), {
      workerType: 'process',
      maxWorkers: jobs,
      // A request holds big integers, which JSON cannot.
      forkOpts: { serialization: 'advanced' },
      emitStdStreams: true,
      workerTerminateTimeout: EXIT_PATIENCE_MS,
    });
  }

  /** Never rejects: whatever befalls the worker is an outcome. Undefined if the pool is closed first. */
  async run(task: keyof Tasks, request: CheckRequest): Promise<CaseOutcome | undefined> {
    for (let mayRetry = true; !this.closing; ) {
      const watch = new Watch(request.options.timeoutSeconds ?? Infinity);
      const answer = await this.attempt(task, request, watch);
      if ('status' in answer) return answer;
      if (answer.exitCode === RETIRED) continue;
      // A worker that died while idle is no fault of this case.
      if (!watch.hasBegun && mayRetry) mayRetry = false;
      else {
        const outcome = watch.outcomeOf(answer);
        await delay(SIGNAL_DELAY_MS);
        if (!this.closing) return outcome;
      }
    }
    return undefined;
  }

  private async attempt(task: keyof Tasks, request: CheckRequest, watch: Watch): Promise<CaseOutcome | Ending> {
    this.watches.add(watch);
    try {
      return await this.pool.exec(task, [request], { on: (event) => watch.hear(event) });
    } catch (error) {
      return endingOf(error);
    } finally {
      watch.end();
      this.watches.delete(watch);
    }
  }

  /** Ends every worker, at once if it is busy. Those that are waited for count towards this process's CPU time. */
  close(): Promise<unknown> {
    for (const watch of this.watches) watch.kill();
    this.closing ??= Promise.race([this.pool.terminate(true), delay(2 * EXIT_PATIENCE_MS)]).catch(() => {});
    return this.closing;
  }
}

/** The pool tells how a worker ended only in its error's message. */
function endingOf(error: unknown): Ending {
  const { message } = error as Error;
  const [, exitCode, signal] = /exitCode: `(\w+)`\s+signalCode: `(\w+)`/.exec(message) ?? [];
  if (exitCode === undefined) return { reason: message };
  if (signal !== 'null') return { reason: `it was ended by ${signal}`, signal };
  return { reason: `it exited with code ${exitCode}`, exitCode: Number(exitCode) };
}
