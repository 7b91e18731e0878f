import { decide } from '@moped/pushdown';
import { finish } from '@moped/system';
import type { ThreadOutcome } from '../question.js';
import { WIDEST_VALUE } from '../stepping/packing.js';
import { ATTEMPTS, isNarrow } from './attempts.js';
import { findRun, refusal } from './lassos.js';
import { SharedTask, type ThreadTask } from './task.js';

export const THREAD_ATTEMPT_NAMES = ATTEMPTS.map(({ name }) => name);

/** Looks for the fault. A question that cannot be settled runs into a limit. */
export function findFault(given: ThreadTask): ThreadOutcome {
  const task = { ...given, program: given.program.withSharedCode() };
  const { question, meter, strategy, attempts = [] } = task;
  const shared = new SharedTask(task);
  meter.phase = 'interleaving the threads';
  if (question.kind === 'run' ? !isNarrow(task.program) : !ATTEMPTS.some(({ applies }) => applies(shared)))
    throw refusal(`with threads, this question takes integers of at most ${WIDEST_VALUE} bits`);
  if (question.kind === 'run') return findRun(task, question);

  // A list of states that starts again would only come to the same size.
  const terms = { preferred: [attempts], turn: strategy.turn, allowance: Number.POSITIVE_INFINITY };
  return { ...finish(decide(ATTEMPTS, shared, meter, terms)), endlessSection: shared.endlessSection };
}
