import type { CaseOutcome } from '@moped/report';
import type { Heartbeat } from './protocol.js';

/** A worker keeps to its time limit by itself, and then says how far it got. It has this long to do so. */
const GRACE_SECONDS = 2;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const KEPT_STDERR = 1 << 14;
const DIES_OF_MEMORY = /out of memory|allocation failed|bad_alloc|invalid (size|array length)/i;

/** How a worker's process ended. */
export interface Ending {
  readonly reason: string;
  readonly exitCode?: number;
  readonly signal?: string;
}

/** Follows one task from outside its worker: kills it if it hangs, and can say what became of it if it dies. */
export class Watch {
  private latest: Heartbeat | undefined;
  private started = Date.now();
  private timer: NodeJS.Timeout | undefined;
  private isOverdue = false;
  private stderr = '';

  constructor(private readonly timeoutSeconds: number) {}

  get hasBegun(): boolean {
    return this.latest !== undefined;
  }

  hear(event: Heartbeat | { stderr?: string }): void {
    if (!('pid' in event)) {
      this.stderr = (this.stderr + (event.stderr ?? '')).slice(-KEPT_STDERR);
      return;
    }
    if (!this.hasBegun) this.begin();
    this.latest = event;
  }

  private begin(): void {
    this.started = Date.now();
    const patience = Math.min(1000 * (this.timeoutSeconds + GRACE_SECONDS), LONGEST_TIMER_MS);
    this.timer = setTimeout(() => {
      this.isOverdue = true;
      this.kill();
    }, patience);
  }

  kill(): void {
    try {
      if (this.latest) process.kill(this.latest.pid, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
  }

  end(): void {
    clearTimeout(this.timer);
  }

  outcomeOf({ reason, signal }: Ending): CaseOutcome {
    const seconds = (Date.now() - this.started) / 1000;
    const extent = `${this.latest?.phase ? ` while ${this.latest.phase}` : ''}, after ${seconds.toFixed(1)} s`;
    const failed = (status: CaseOutcome['status'], what: string, hint: string): CaseOutcome => ({
      status,
      seconds,
      diagnostics: [{ severity: 'error', message: what + extent, hint }],
    });
    if (this.isOverdue) {
      return failed('timeout', `time limit of ${this.timeoutSeconds} s reached`, 'the worker hung, and was killed');
    }
    if (DIES_OF_MEMORY.test(this.stderr)) {
      return failed(
        'memory',
        'Node ran out of memory',
        'NODE_OPTIONS=--max-old-space-size=MB sets the size of its heap',
      );
    }
    if (signal === 'SIGKILL') {
      return failed('memory', 'the worker was killed', 'the system does that when memory runs out; try fewer --jobs');
    }
    const lastWords = /^.*\b(?:\w*Error|FATAL)\b.*$/m.exec(this.stderr)?.[0];
    return failed('crash', 'the worker crashed', lastWords ? `${reason}: ${lastWords.trim()}` : reason);
  }
}
