import { everyAttemptGaveUp, race } from '@moped/pushdown';
import { type AttemptReport, diagnostic, InputError } from '@moped/system';
import { CycleSearch, probeStarts } from '../counting/cycles.js';
import { Space } from '../counting/space.js';
import type { Finding, Recurrence } from '../question.js';
import { Behaviour } from '../stepping/behaviour.js';
import { WIDEST_VALUE } from '../stepping/packing.js';
import { ATTEMPTS, Contest, isNarrow } from './attempts.js';
import type { ThreadTask } from './task.js';

export const THREAD_ATTEMPT_NAMES = ATTEMPTS.map(({ name }) => name);

/** Without a bound, a formula is refused once a run has created so many threads. */
const MOST_THREADS_IN_A_RUN = 64;

export interface ThreadOutcome extends Finding {
  readonly attempts?: readonly AttemptReport[];
  /** Of a formula that holds: was a state seen in which no thread can move? */
  readonly hasSeenEnd?: boolean;
  /** The symbol at which an atomic section was seen to begin that is never left. */
  readonly endlessSection?: number;
}

/** Looks for the fault. A question that cannot be settled runs into a limit. */
export function findFault(given: ThreadTask): ThreadOutcome {
  const task = { ...given, program: given.program.withSharedCode() };
  const { question, meter, strategy } = task;
  const possible = ATTEMPTS.filter(({ applies }) => applies(task));
  meter.phase = 'interleaving the threads';
  if (question.kind === 'run' ? !isNarrow(task.program) : possible.length === 0)
    throw refusal(`with threads, this question takes integers of at most ${WIDEST_VALUE} bits`);
  if (question.kind === 'run') return findRun(task, question);
  const contest = new Contest(task);
  const asked = possible.filter(({ name }) => task.attempts?.includes(name));
  const attempts = [];
  let hasOverflowed = false;
  for (const round of [asked, possible.filter((attempt) => !asked.includes(attempt))]) {
    const contenders = round.map((attempt) => ({
      ...attempt,
      isComplete: true,
      share: (work: number) => attempt.share(work, contest),
      start: attempt.start.bind(attempt, contest),
    }));
    // A list of states that starts again would only come to the same size.
    const result = race(contenders, meter, { turn: strategy.turn, allowance: Number.POSITIVE_INFINITY });
    attempts.push(...result.attempts);
    if (result.answer) return { ...result.answer, attempts, endlessSection: contest.endlessSection };
    hasOverflowed ||= result.hasOverflowed;
  }
  throw everyAttemptGaveUp(hasOverflowed);
}

function findRun(
  { program, bounds, symmetry, partialOrder, strategy, meter }: ThreadTask,
  question: Recurrence,
): ThreadOutcome {
  const [call] = program.recursiveCalls;
  if (call !== undefined) {
    const { procedure } = program.model.describeSymbol(program.system.rules.nextSymbol[call]);
    const { line } = program.model.describeRule(call);
    throw refusal(
      `${FINITE}, but the procedure '${procedure}' is recursive (line ${line})`,
      'ask with -r, --assertions or --deadlock',
    );
  }
  const refuseStarts = () => {
    throw refusal(
      `${FINITE}, but a run starts more than ${MOST_THREADS_IN_A_RUN} threads`,
      'give a bound with --threads N',
    );
  };
  const horizon = { threads: bounds.threads === undefined ? MOST_THREADS_IN_A_RUN : undefined };
  const search = (isFair: boolean) => {
    const reduces = partialOrder && !question.countsSteps;
    const behaviour = new Behaviour(program, question, { reduces, tellsOrigins: isFair }, meter);
    const space = new Space(behaviour, { ...bounds, symmetry, isStubborn: reduces && !isFair }, horizon);
    if (!isFair && bounds.threads === undefined && bounds.contexts === undefined && program.mayStartForEver())
      probeStarts(space);
    if (space.cuts.threads > 0) refuseStarts();
    const cycles = new CycleSearch(space, { ...question, isFair }, meter, refuseStarts);
    const finding = cycles.run(strategy.cycles === 'nested-dfs' ? 'nested-dfs' : 'scc');
    return { ...finding, hasSeenEnd: cycles.hasSeenEnd, endlessSection: behaviour.merger.endlessSection };
  };
  // Fairness costs states, and matters only if there is a run at all.
  const outcome = search(false);
  return outcome.schedule && question.isFair ? search(true) : outcome;
}

const FINITE = 'with threads, a formula needs finitely many states';

function refusal(message: string, hint?: string): InputError {
  return new InputError([diagnostic('error', message, undefined, hint)]);
}
