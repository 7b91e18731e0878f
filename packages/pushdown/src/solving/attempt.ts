import { Contraction, liftWitness } from '@moped/system';
import { EncodedSystem } from '../encoding/encoded-system.js';
import type { Outcome, Solver, Task } from './task.js';

export function solveDirectly(task: Task, solver: Solver): Outcome {
  return prepare(task, solver).solve();
}

/** Gives up after so many steps of the BDD kernel. Unlike time, steps are the same in every run. */
export function solveWithin(steps: number, task: Task, solver: Solver): Outcome | undefined {
  const { encoded, solve } = prepare(task, solver);
  return encoded.bdd.withStepBudget(steps, solve);
}

function prepare(given: Task, solver: Solver): { encoded: EncodedSystem; solve(): Outcome } {
  const { system, marked, strategy, weights, meter } = given;
  meter.phase = 'analysing the model';
  const mayContract = system.controlCount === 1 && !weights && !strategy.keepsSymbols && strategy.liveRanges !== false;
  const contraction = mayContract ? new Contraction(system, marked) : undefined;
  const task = contraction
    ? { ...given, system: contraction.system, marked: contraction.adopt(marked), isUnseen: !given.traced }
    : given;
  const encoded = new EncodedSystem(task.system, { strategy, meter, observed: task.marked });
  const solve = () => {
    let outcome = solver(task, encoded);
    if (outcome.found && task.traced && !outcome.witness && !given.mayLackWitness)
      outcome = solver({ ...task, takesEveryTurn: true }, encoded);
    const { found, witness } = outcome;
    return contraction ? { found, witness: witness && liftWitness(witness, contraction) } : outcome;
  };
  return { encoded, solve };
}
