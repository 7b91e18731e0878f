import type { HeadSet } from '@moped/system';
import { type Contender, everyAttemptGaveUp, race } from '../scheduler.js';
import { Preparation } from '../solvers/preparation.js';
import { observedBy, solveProbes } from '../solvers/probing.js';
import { solveReachability } from '../solvers/reachability.js';
import { solveRecurrence } from '../solvers/recurrence.js';
import type { Outcome, Probes, Question, Task } from '../task.js';
import { ATTEMPTS, type Attempt } from './attempts.js';
import { traitsOf } from './traits.js';

const PATH: Question = { isPath: true, solver: solveReachability };
const RUN: Question = { isPath: false, solver: solveRecurrence };
const EACH: Question = { isPath: true, solver: solveProbes };

/** Can a marked configuration be reached? */
export function findPath(task: Task): Outcome {
  return decide(task, PATH);
}

/** Is there a run that passes marked heads for ever? */
export function findRun(task: Task): Outcome {
  return decide(task, RUN);
}

/** `findPath`, if so much work tells. */
export function findPathWithin(work: number, task: Task): Outcome | undefined {
  return decide(task, PATH, work);
}

/** Which of many targets can be reached? `heads` are at least those that have a probe. */
export function findEach(task: Omit<Task, 'marked'>, probes: Probes, heads: HeadSet['heads']) {
  const strategy = { ...task.strategy, method: 'post', abstraction: false } as const;
  const marked = observedBy(probes, heads);
  const { met, attempts } = decide({ ...task, strategy, marked, probes, traced: probes.traced.size > 0 }, EACH);
  return { met: met as NonNullable<Outcome['met']>, attempts };
}

/** Without a limit on the work, it answers or throws. */
function decide(task: Task, question: Question): Outcome;
function decide(task: Task, question: Question, mostWork: number): Outcome | undefined;
function decide(task: Task, question: Question, mostWork?: number): Outcome | undefined {
  const { strategy, meter } = task;
  const traits = traitsOf(task.system);
  const shared = new Preparation(task);
  const contenderOf = ({ name, share, start, isComplete = false }: Attempt): Contender<Outcome> => ({
    name,
    isComplete,
    share: (work) => share(traits, work),
    start: (own) => start({ ...task, meter: own }, question, shared),
  });
  const possible = ATTEMPTS.filter((attempt) => attempt.applies(task, question, traits));
  const attempts = [];
  let hasOverflowed = false;
  for (const round of inRounds(possible, task)) {
    const result = race(round.map(contenderOf), meter, { turn: strategy.turn, mostWork });
    attempts.push(...result.attempts);
    if (result.answer) return { ...result.answer, attempts };
    hasOverflowed ||= result.hasOverflowed;
  }
  if (mostWork === undefined) throw everyAttemptGaveUp(hasOverflowed);
  return undefined;
}

/** The attempts that the user has asked for go first, by themselves. The others take over only if those give up. */
function inRounds(possible: readonly Attempt[], { strategy }: Task): (readonly Attempt[])[] {
  const { attempts, abstraction, inlining } = strategy;
  const asked = attempts ? [attempts] : [abstraction ? ['refinement'] : [], inlining ? ['inlining'] : []];
  const first = asked.map((names) => possible.filter(({ name }) => names.includes(name)));
  return [...first, possible.filter((attempt) => !first.flat().includes(attempt))];
}
