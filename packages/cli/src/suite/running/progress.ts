import { type CaseOutcome, formatCount, nameOfCase, printable, type SuiteQuestion } from '@moped/report';
import type { Host } from '../../io/host.js';
import { ProgressLine } from '../../limits/progress-line.js';

const REFRESH_MS = 100;

/** Keeps a line on a terminal up to date: the counts so far, and the case that has been running longest. */
export class SuiteProgress {
  private readonly line: ProgressLine;
  private readonly timer = setInterval(() => this.show(), REFRESH_MS);
  /** With the times at which they began, oldest first. */
  private readonly running = new Map<SuiteQuestion, number>();
  private done = 0;
  private failed = 0;

  constructor(
    private readonly total: number,
    host: Host,
  ) {
    this.line = new ProgressLine(host);
  }

  begin(question: SuiteQuestion): void {
    this.running.set(question, Date.now());
  }

  finish(question: SuiteQuestion, { status }: CaseOutcome): void {
    this.running.delete(question);
    this.done++;
    if (status !== 'pass') this.failed++;
  }

  close(): void {
    clearInterval(this.timer);
    this.line.erase();
  }

  private show(): void {
    const counts = `${formatCount(this.done)}/${formatCount(this.total)} done, ${formatCount(this.failed)} failed`;
    const [oldest] = this.running;
    const current =
      oldest && `; ${Math.floor((Date.now() - oldest[1]) / 1000)} s on ${printable(nameOfCase(oldest[0]))}`;
    this.line.show(counts + (current ?? ''));
  }
}
