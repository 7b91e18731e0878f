import {
  affordableDepth,
  hasVariables,
  inlineCalls,
  liftWitness,
  type PushdownSystem,
  type Variable,
} from '@moped/system';
import { solveDirectly, solveWithin } from './attempt.js';
import { solveReachability } from './reachability.js';
import { solveRecurrence } from './recurrence.js';
import { solveByRefinement } from './refinement.js';
import type { Outcome, Solver, Task } from './task.js';

/** Can a marked configuration be reached? */
export function findPath(task: Task): Outcome {
  return decide(task, solveReachability);
}

/** The same, if so many steps of the BDD kernel tell. */
export function findPathWithin(steps: number, task: Task): Outcome | undefined {
  return solveWithin(steps, task, solveReachability);
}

/** Is there a run that passes marked heads for ever? */
export function findRun(task: Task): Outcome {
  return decide(task, solveRecurrence);
}

export function findRunWithin(steps: number, task: Task): Outcome | undefined {
  return solveWithin(steps, task, solveRecurrence);
}

/** With fewer Boolean variables, there is too little to hide. */
const MIN_VARIABLES_FOR_ABSTRACTION = 24;
/** With fewer bits of written globals, summaries are small. */
const MIN_BITS_FOR_INLINING = 12;
const MIN_DEPTH_FOR_INLINING = 4;
/** What summaries may cost before calls are expanded instead: a few hundredths of a second. */
const STEPS_BEFORE_INLINING = 200_000;

/** Chooses, where the strategy leaves it open, from the model and from how much work an attempt takes. */
function decide(task: Task, solver: Solver): Outcome {
  const { system, strategy } = task;
  const refined = (strategy.abstraction ?? hasManyPredicates(system)) ? solveByRefinement(task, solver) : undefined;
  if (refined) return refined;
  if (strategy.inlining) return solveInlined(task, solver, affordableDepth(system));
  const mayInline =
    strategy.inlining === undefined && strategy.method !== 'pre' && writtenGlobalBits(system) >= MIN_BITS_FOR_INLINING;
  const depth = mayInline ? affordableDepth(system) : 0;
  if (depth < MIN_DEPTH_FOR_INLINING) return solveDirectly(task, solver);
  return (
    solveWithin(STEPS_BEFORE_INLINING, task, solver) ??
    solveIfShallow(task, solver, depth) ??
    solveDirectly(task, solver)
  );
}

function hasManyPredicates(system: PushdownSystem): boolean {
  const isPredicate = ({ type, array }: Variable) => type === 'bool' && array === undefined;
  const globals = system.globals.filter(isPredicate).length;
  return (
    hasVariables(system) &&
    system.scopes.some((scope) => globals + scope.filter(isPredicate).length >= MIN_VARIABLES_FOR_ABSTRACTION)
  );
}

function writtenGlobalBits({ actions }: PushdownSystem): number {
  const written = new Set(
    actions.flatMap(({ writes }) => writes.filter(({ isGlobal, hidden }) => isGlobal && !hidden)),
  );
  return [...written].reduce((sum, { bits }) => sum + bits, 0);
}

class TooDeep extends Error {}

/** Gives up if the recursion goes deeper than it was expanded: then every expanded level would repeat the work. */
function solveIfShallow(task: Task, solver: Solver, depth: number): Outcome | undefined {
  const onCall = () => {
    throw new TooDeep();
  };
  try {
    return solveInlined({ ...task, onCall }, solver, depth);
  } catch (error) {
    if (error instanceof TooDeep) return undefined;
    throw error;
  }
}

function solveInlined(task: Task, solver: Solver, depth: number): Outcome {
  const inlined = inlineCalls(task.system, depth, task.meter);
  const { origin } = inlined.system.rules;
  const { weights } = task;
  const { found, witness } = solveDirectly(
    {
      ...task,
      system: inlined.system,
      // Each call string has a scope of its own, so any other mapping would move every waiting local at each call.
      strategy: { ...task.strategy, mapping: 'by-name' },
      marked: inlined.adopt(task.marked),
      weights: weights && { ...weights, of: (rule) => weights.of(origin[rule]) },
    },
    solver,
  );
  return { found, witness: witness && liftWitness(witness, inlined) };
}
