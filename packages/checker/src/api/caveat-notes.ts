import type { Diagnostic, Diagnostics } from '@moped/system';
import type { Caveat } from './caveats.js';

export const RUNS_END = {
  message: 'some runs end, and only infinite runs were checked',
  hint: 'with --finite-runs stutter, such a run repeats its last configuration for ever',
};

/** Some caveats stand in `Result.notes` too, where released programs look for them. This is their entry there. */
export function noteOf({ kind, message, hint }: Caveat): Diagnostic | undefined {
  if (kind === 'runs-end') return { severity: 'note', ...RUNS_END };
  if (kind === 'bound' || kind === 'no-run') return { severity: 'note', message, hint };
  if (kind === 'no-assertion') return { severity: 'note', message };
  return kind === 'no-start' ? { severity: 'warning', message } : undefined;
}

/** For showing both without saying anything twice. */
export function notesBeside(caveats: readonly Caveat[], notes: readonly Diagnostic[]): Diagnostic[] {
  const repeated = new Set(caveats.map((caveat) => noteOf(caveat)?.message));
  return notes.filter(({ message }) => !repeated.has(message));
}

const UNSETTLED = 'there may be more caveats: it is not settled whether';

export function noteUnsettled(diagnostics: Diagnostics, questions: readonly string[]): void {
  diagnostics.note(
    `${UNSETTLED} ${[...new Set(questions)].join(', nor whether ')}`,
    undefined,
    '--strict looks to the end',
  );
}

export function saysUnsettled({ message }: Diagnostic): boolean {
  return message.startsWith(UNSETTLED);
}
