import { EncodedSystem } from '../encoding/encoded-system.js';
import type { Outcome, Solver, Task } from './task.js';

function encode(task: Task): EncodedSystem {
  task.meter.phase = 'analysing the model';
  return new EncodedSystem(task.system, { ...task, observed: task.marked });
}

export function solveDirectly(task: Task, solver: Solver): Outcome {
  return solver(task, encode(task));
}

/** Gives up after so many steps of the BDD kernel. Unlike time, steps are the same in every run. */
export function solveWithin(steps: number, task: Task, solver: Solver): Outcome | undefined {
  const encoded = encode(task);
  return encoded.bdd.withStepBudget(steps, () => solver(task, encoded));
}
