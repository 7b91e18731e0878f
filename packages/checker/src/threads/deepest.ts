import { NO_VALUES, type Threading } from '@moped/system';
import { deepestIn, findFault, growingLasso, runOf, type ThreadOutcome } from '@moped/threads';
import type { Answer } from '../answer.js';
import { noStart } from '../caveats/starts.js';
import type { Inquiry } from '../inquiry.js';
import { traceOfThreads } from '../traces/threads.js';
import { reportBounds, threadLooks } from './caveats.js';
import { shownRun } from './check.js';
import { atDepth, threadQueryOf, threadTaskOf } from './question.js';

/**
 * Asks for ever deeper stacks, until there is none, or the way to one has a stretch that can repeat. Then it bisects
 * between the deepest that was found and the least that was not.
 */
export function deepestOfThreads(inquiry: Inquiry, threading: Threading): Answer {
  const asked = threadQueryOf(inquiry, { kind: 'deepest' }, threading);
  const { machine } = asked;
  if (!machine.start(NO_VALUES)) {
    inquiry.addCaveat(noStart(inquiry));
    return { holds: true, deepest: 0 };
  }
  let found = { frames: 0, witness: undefined as ThreadOutcome['witness'] };
  let missed: { frames: number; outcome: ThreadOutcome } | undefined;
  while (missed?.frames !== found.frames + 1) {
    const frames = missed ? (found.frames + missed.frames) >> 1 : found.frames + 1 + (found.frames >> 1);
    const task = threadTaskOf(inquiry, machine.program, { kind: 'depth', frames });
    const outcome = findFault({ ...task, attempts: inquiry.options.attempts });
    const { witness } = outcome;
    inquiry.attempts = outcome.attempts;
    if (!witness) {
      missed = { frames, outcome };
      continue;
    }
    const run = runOf(machine, witness);
    const lasso = missed ? undefined : growingLasso(machine, run);
    if (lasso) return { holds: false, deepest: 'unbounded', trace: traceOfThreads(lasso, asked.examiner, undefined) };
    found = { frames: deepestIn(run.moments[run.moments.length - 1].world), witness };
    inquiry.established.deepest = found.frames;
  }
  const { outcome } = missed;
  reportBounds(inquiry, machine.program, outcome.boundsMet, 'with more, a stack may get deeper');
  return {
    holds: true,
    deepest: found.frames,
    trace: found.witness && shownRun(inquiry, atDepth(asked, found.frames), found.witness).trace,
    looks: () => threadLooks(inquiry, asked, outcome),
    ...(outcome.boundsMet.length > 0 && { boundsMet: outcome.boundsMet }),
  };
}
