import { Prover } from '@moped/prover';
import { InternalError, PRICES, type Work } from '@moped/system';
import { Lassos, markedComponents } from '../execution/cycles.js';
import { Executor } from '../execution/executor.js';
import type { Arrival } from '../execution/facts.js';
import { Goals, watchingMarks } from '../execution/goals.js';
import { Tabulation } from '../execution/tabulation.js';
import { Rehearsal } from '../execution/witness.js';
import type { Outcome, Probe, Task } from '../task.js';
import { AlternatingAgenda } from './agenda.js';
import { ExactStates } from './exact-states.js';

/** How many cycles are tried at each look, and at the last. */
const TRIES = 4;
const LAST_TRIES = 32;

/** Symbolic execution with summaries. It has its answer when it meets the goals, or runs out of states. */
export function* searchValues(task: Task): Work<Outcome | undefined> {
  const { system, marked, meter, strategy } = task;
  const executor = new Executor(system, marked, new Prover(meter));
  const goals = new Goals(task);
  const abstraction = new ExactStates(executor.prover, strategy.certifies ? 'certificate' : 'paths');
  const tabulation = new Tabulation(executor, { abstraction, agenda: new AlternatingAgenda(meter), goalsAt: goals.at });
  const witnessOf = (arrival: Arrival, { condition }: Probe) => {
    meter.phase = 'finding values for a path';
    const witness = new Rehearsal(executor).pathTo(tabulation.pathTo(arrival), condition);
    if (!witness) throw new InternalError('the search over values has found a path that no values can take');
    return witness;
  };

  yield* tabulation.begin();
  while (!goals.areAllMet) {
    meter.phase = 'searching over values';
    const arrivals = yield* tabulation.step();
    if (!arrivals) break;
    for (const arrival of arrivals) {
      const goal = arrival.goal as Probe;
      if (goals.isOpen(goal))
        goals.meet(goal, goals.needsPath(goal) ? yield* meter.persist(() => witnessOf(arrival, goal)) : undefined);
    }
  }
  return goals.outcome(tabulation);
}

/** The same for a run. It looks for a cycle among the states each time that they have doubled. */
export function* searchValuesForRun(task: Task): Work<Outcome | undefined> {
  const { system, marked, meter } = task;
  const executor = new Executor(system, marked, new Prover(meter));
  const abstraction = new ExactStates(executor.prover, 'cycles');
  const agenda = new AlternatingAgenda(meter);
  const tabulation = new Tabulation(executor, { ...watchingMarks(task), abstraction, agenda, keepsEdges: 'bare' });
  const lassos = new Lassos(tabulation);
  yield* tabulation.begin();
  for (let blocks = 1; ; blocks++) {
    meter.phase = 'searching over values';
    const isDone = (yield* tabulation.step()) === undefined;
    if (!isDone && (blocks & (blocks - 1)) !== 0) continue;
    meter.phase = 'looking for cycles';
    const { edges } = tabulation;
    yield* meter.pay(PRICES.visitRule * edges.length);
    const components = markedComponents(edges);
    const witness = yield* lassos.find(components, isDone ? LAST_TRIES : TRIES);
    if (witness) return { found: true, witness: task.traced ? witness : undefined };
    if (isDone) return components.length === 0 ? { found: false } : undefined;
  }
}
