import type { Diagnostic, Limits, Result, Statistics } from '@moped/checker';
import { describeMismatch, notesBeside, renderStatistics, type Verdict } from '@moped/report';
import { EXIT } from '../failure.js';
import { writeBatched } from '../io/descriptors.js';
import { type Host, showDiagnostics, takesColour, unlessClosed } from '../io/host.js';
import { ProgressLine } from '../limits/progress-line.js';
import { Supervisor } from '../limits/supervisor.js';

/** One command's dealings with its user: its limits, and what it says at the chosen verbosity. */
export class Session {
  readonly supervisor: Supervisor;

  constructor(
    private readonly host: Host,
    limits: Limits,
    private readonly verbosity = 1,
  ) {
    this.supervisor = new Supervisor(limits, verbosity > 0 ? new ProgressLine(host) : undefined);
  }

  /** Warnings are shown even when silence is asked for. */
  showNotes(notes: readonly Diagnostic[]): void {
    showDiagnostics(this.audible(notes), this.host);
  }

  /** With `insists`, as for a strict run whose exit code they explain, caveats are shown even when silence is asked for. */
  showRemarks({ notes, caveats }: Result, insists = false): void {
    const shown = this.verbosity > 0 || insists ? caveats : [];
    showDiagnostics([...this.audible(notesBeside(shown, notes)), ...shown], this.host);
  }

  private audible(notes: readonly Diagnostic[]): Diagnostic[] {
    return notes.filter(({ severity }) => this.verbosity > 0 || severity !== 'note');
  }

  showStatistics(statistics: Statistics | undefined): void {
    if (statistics && this.verbosity > 1) this.host.stderr.write(renderStatistics(statistics));
  }

  printsInColour(): boolean {
    return takesColour(this.host.stdout, this.host);
  }

  print(pieces: Iterable<string>): void {
    unlessClosed(() => writeBatched(pieces, this.host.stdout.write, this.supervisor.pollOutput));
  }

  exitCodeFor(verdict: Verdict, expected = verdict): number {
    if (verdict === expected) return EXIT.verdict;
    this.showNotes([{ severity: 'note', message: describeMismatch(expected, verdict) }]);
    return EXIT.unexpected;
  }
}
