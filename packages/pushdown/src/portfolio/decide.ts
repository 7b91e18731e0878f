import { finish, type HeadSet, type Work } from '@moped/system';
import { decide } from '../scheduler.js';
import { Preparation } from '../solvers/preparation.js';
import { observedBy, solveProbes } from '../solvers/probing.js';
import { solveReachability } from '../solvers/reachability.js';
import { solveRecurrence } from '../solvers/recurrence.js';
import type { Outcome, Probes, Saturated, Solver, Task } from '../task.js';
import { ATTEMPTS } from './attempts.js';
import { traitsOf } from './traits.js';

/** Can a marked configuration be reached? Other work may take turns with this search. */
export function searchPath(task: Task): Work<Outcome> {
  return search(task, solveReachability);
}

export function findPath(task: Task): Outcome {
  return finish(searchPath(task));
}

/** Is there a run that passes marked heads for ever? */
export function findRun(task: Task): Outcome {
  return finish(search(task, solveRecurrence));
}

/** Which of many targets can be reached? `heads` are at least those that have a probe. */
export function findEach(task: Omit<Task, 'marked'>, probes: Probes, heads: HeadSet['heads']): Outcome {
  const strategy = { ...task.strategy, method: 'post', abstraction: false } as const;
  const marked = observedBy(probes, heads);
  return finish(search({ ...task, strategy, marked, probes, traced: probes.traced.size > 0 }, solveProbes));
}

function search(task: Task, solver: Solver): Work<Outcome> {
  const { attempts, abstraction, inlining, turn } = task.strategy;
  const shared = {
    task,
    solver,
    ...traitsOf(task.system),
    seeksPath: solver !== solveRecurrence,
    preparation: new Preparation(task),
  };
  const preferred = attempts ? [attempts] : [abstraction ? ['refinement'] : [], inlining ? ['inlining'] : []];
  return decide(ATTEMPTS, shared, task.meter, { preferred, turn });
}

/** The diagrams that a search leaves, under a strategy that allows only saturation. Undefined if it is abandoned. */
export function saturatedBy(find: (task: Task) => unknown, task: Task): Saturated | undefined {
  let saturated: Saturated | undefined;
  const onSaturated = (live: Saturated) => {
    saturated = live;
  };
  find({ ...task, onSaturated });
  return saturated;
}
