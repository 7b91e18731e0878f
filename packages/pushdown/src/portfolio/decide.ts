import { finish, type Work } from '@moped/system';
import { tooWideForDiagrams } from '../encoding/analyses.js';
import { decide } from '../scheduling/scheduler.js';
import { solveProbes } from '../solvers/probing.js';
import { solveReachability } from '../solvers/reachability.js';
import { solveRecurrence } from '../solvers/recurrence.js';
import type { Outcome, Solver, Task } from '../task.js';
import { ATTEMPTS, sharedTaskOf } from './attempts.js';

/** Can a marked configuration be reached? Other work may take turns with this search. */
export function searchPath(task: Task): Work<Outcome> {
  return search(task, solveReachability);
}

export function findPath(task: Task): Outcome {
  return finish(searchPath(task));
}

/** Is there a run that passes marked heads for ever? */
export function searchRun(task: Task): Work<Outcome> {
  return search(task, solveRecurrence);
}

export function findRun(task: Task): Outcome {
  return finish(searchRun(task));
}

/** Which of the task's probes can be met? What it marks is `observedBy` them. */
export function searchEach(task: Task): Work<Outcome> {
  const strategy = { ...task.strategy, method: 'post', abstraction: false } as const;
  return search({ ...task, strategy }, solveProbes);
}

export function findEach(task: Task): Outcome {
  return finish(searchEach(task));
}

function search(task: Task, solver: Solver): Work<Outcome> {
  const { attempts, abstraction, inlining, turn } = task.strategy;
  task.meter.phase = 'analysing the model';
  const shared = sharedTaskOf(task, solver, solver !== solveRecurrence);
  const preferred = attempts ? [attempts] : [abstraction ? ['refinement'] : [], inlining ? ['inlining'] : []];
  return decide(ATTEMPTS, shared, task.meter, {
    preferred,
    turn,
    spreading: task.spreading,
    ...(!shared.fits && { lastResort: tooWideForDiagrams }),
  });
}
