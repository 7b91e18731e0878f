import type { Diagnostic } from '@moped/system';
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

const QUESTIONS_NAMED = 3;

/** `questions` are words that follow "whether". */
export function unsettledNote(questions: readonly string[], isStrict = false): Diagnostic {
  const distinct = [...new Set(questions)];
  const more = distinct.length > QUESTIONS_NAMED ? `, nor ${distinct.length - QUESTIONS_NAMED} more` : '';
  const message = `${UNSETTLED} ${distinct.slice(0, QUESTIONS_NAMED).join(', nor whether ')}${more}`;
  return { severity: 'note', message, ...(!isStrict && { hint: '--strict looks to the end' }) };
}

export function saysUnsettled({ message }: Diagnostic): boolean {
  return message.startsWith(UNSETTLED);
}
