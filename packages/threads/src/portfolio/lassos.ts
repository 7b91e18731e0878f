import { inputError, type RuleWeights } from '@moped/system';
import { CycleSearch, probeStarts } from '../counting/cycles.js';
import { Space } from '../counting/space.js';
import type { Recurrence, ThreadOutcome } from '../question.js';
import { ThreadSemantics } from '../stepping/thread-semantics.js';
import type { ThreadTask } from './task.js';

/** Without a bound, a formula is refused once a run has created so many threads. */
const MOST_THREADS_IN_A_RUN = 64;

const FINITE = 'with threads, a formula needs finitely many states';

/** Looks for a run that the automaton accepts, among counted states. It cannot be broken off. `weights` are for its stem. */
export function findRun(
  { program, bounds, symmetry, partialOrder, strategy, meter }: ThreadTask,
  question: Recurrence,
  weights?: RuleWeights,
): ThreadOutcome {
  const [call] = program.recursiveCalls;
  if (call !== undefined) {
    const { procedure } = program.model.describeSymbol(program.system.rules.nextSymbol[call]);
    const { line } = program.model.describeRule(call);
    throw inputError(
      `${FINITE}, but the procedure '${procedure}' is recursive (line ${line})`,
      'ask with -r, --assertions or --deadlock',
    );
  }
  const refuseStarts = () => {
    throw inputError(
      `${FINITE}, but a run starts more than ${MOST_THREADS_IN_A_RUN} threads`,
      'give a bound with --threads N',
    );
  };
  const horizon = { threads: bounds.threads === undefined ? MOST_THREADS_IN_A_RUN : undefined };
  const search = (fairness: Recurrence['fairness']) => {
    const isFair = fairness !== undefined;
    const reduces = partialOrder && !question.countsSteps && !weights;
    const semantics = new ThreadSemantics(
      program,
      question,
      { reduces, tellsOrigins: isFair, isStepwise: weights !== undefined },
      meter,
    );
    const space = new Space(semantics, { ...bounds, symmetry, isStubborn: reduces && !isFair }, horizon);
    if (!isFair && bounds.threads === undefined && bounds.contexts === undefined && program.mayStartForEver())
      probeStarts(space);
    if (space.cuts.threads > 0) refuseStarts();
    const cycles = new CycleSearch(space, { ...question, fairness }, meter, refuseStarts);
    const outcome = cycles.run(strategy.cycles === 'nested-dfs' ? 'nested-dfs' : 'scc', weights);
    return { ...outcome, hasSeenEnd: cycles.hasSeenEnd, endlessSection: semantics.merger.endlessSection };
  };
  // Fairness costs states, and matters only if there is a run at all.
  const outcome = search(undefined);
  return outcome.found && question.fairness ? search(question.fairness) : outcome;
}
