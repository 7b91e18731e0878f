import type { Work } from '@moped/system';
import { Inexpressible } from '../execution/evaluator.js';
import { withWholeUpdates } from '../execution/executor.js';
import { searchPredicates, searchPredicatesForRun } from '../predicates/search.js';
import type { Outcome, Task } from '../task.js';
import { searchValues, searchValuesForRun } from '../values/search.js';

const SEARCHES = {
  values: { path: searchValues, run: searchValuesForRun },
  predicates: { path: searchPredicates, run: searchPredicatesForRun },
};

/** One of the searches by symbolic execution. It gives up at a condition that only diagrams can decide. */
export function* execute(task: Task, method: keyof typeof SEARCHES, goal: 'path' | 'run'): Work<Outcome | undefined> {
  try {
    return yield* SEARCHES[method][goal]({ ...task, system: withWholeUpdates(task.system) });
  } catch (error) {
    if (error instanceof Inexpressible) return undefined;
    throw error;
  }
}
