import { affordableDepth, hasVariables, inlineCalls, type Work } from '@moped/system';
import { searchCubes } from '../cubes/search.js';
import { searchBothEnds } from '../explicit/dual-search.js';
import { solveByRefinement } from '../refinement/refinement.js';
import { Preparation } from '../solvers/preparation.js';
import type { AttemptName, Strategy } from '../strategy.js';
import { type Outcome, type Question, type Task, transformed } from '../task.js';
import type { Traits } from './traits.js';

/** A method that the scheduler can try. */
export interface Attempt {
  readonly name: AttemptName;
  /** Can it serve this task, and do the user's options leave room for it? */
  applies(task: Task, question: Question, traits: Traits): boolean;
  /** A guess at how well it suits the model, above 0, and 1 for well. */
  share(traits: Traits, work: number): number;
  /** `shared` is the task as prepared for all attempts. */
  start(task: Task, question: Question, shared: Preparation): Work<Outcome | undefined>;
  /** It never gives up. */
  readonly isComplete?: boolean;
}

/** In steps of the BDD kernel, for as many rules as calls may be expanded to. */
const INLINING_COST = 200_000;

/** The share of an attempt that nothing speaks for. */
const LEAST = 1 / 64;
/** The work of about a second. */
const LONG = 4e6;

export const ATTEMPTS: readonly Attempt[] = [
  {
    name: 'cubes',
    applies: ({ strategy, weights }, { isPath }, { isBoolean }) =>
      isPath && isBoolean && !weights && !strategy.exhaustive && !isPinned(strategy),
    // It finds most paths at once, and the others long after diagrams have had their chance. Over very few variables,
    // diagrams are small anyway.
    share({ size, predicates }, work) {
      const width = upTo(12, predicates) ** 3;
      return fading(8, 1.5 * size * width ** 2, work) + LEAST * (width + 1 / 16) + upTo(80 * size, work) / 8;
    },
    start: (task) => searchCubes(task),
  },
  {
    name: 'refinement',
    applies: ({ strategy, system }) => strategy.abstraction ?? (hasVariables(system) && !strategy.inlining),
    // Hiding pays in a large model, of which a property concerns little.
    share: ({ size, predicates }, work) =>
      2 * LEAST + fading(1.5 * upTo(32, predicates) * upTo(4000, size), 100 * size, work),
    start: (task, { solver }) => solveByRefinement(task, solver),
  },
  saturating('forwards', { method: 'post' }, ({ isBoolean, predicates, favoursInlining }, work) =>
    isBoolean ? 1 / 20 + fading(1.2, LONG / upTo(32, predicates), work) : favoursInlining ? 1 / 8 : 1,
  ),
  saturating(
    'backwards',
    { method: 'pre' },
    ({ isBoolean }, work) => 2 * LEAST + (isBoolean ? fading(1 / 8, LONG / 100, work) : 0),
  ),
  {
    name: 'both-ends',
    applies: ({ strategy, system, weights }, { isPath }) =>
      isPath &&
      !hasVariables(system) &&
      !weights &&
      !strategy.exhaustive &&
      !strategy.keepsSymbols &&
      !isPinned(strategy),
    share: () => 1 / 2,
    start: (task) => searchBothEnds(task),
    isComplete: true,
  },
  {
    name: 'inlining',
    applies: ({ strategy, system }) =>
      strategy.inlining ?? (hasVariables(system) && strategy.method !== 'pre' && !strategy.certifies),
    share: ({ favoursInlining }) => (favoursInlining ? 1 : 2 * LEAST),
    start: solveInlined,
  },
  saturating('breadth-first', { worklist: 'queue' }, () => LEAST),
  saturating('sifting', { reorder: 'always' }, () => LEAST),
];

/** From 0 to 1, which is reached once there is enough. */
function upTo(enough: number, amount: number): number {
  return Math.min(1, amount / enough);
}

/** A guess that has not come true loses weight: after so much work, half of its lead is left. */
function fading(lead: number, patience: number, work: number): number {
  return lead / (1 + (work / patience) ** 2);
}

/** Has the user said how to saturate? */
function isPinned({ method, abstraction, inlining }: Strategy): boolean {
  return method !== undefined || abstraction === true || inlining === true;
}

/** Saturation of the whole system, with one choice made. */
function saturating(name: AttemptName, choice: Strategy, share: Attempt['share']): Attempt {
  const [[option, value]] = Object.entries(choice) as [[keyof Strategy, unknown]];
  return {
    name,
    applies({ strategy, system, weights }) {
      if (option === 'method') return (strategy.method ?? value) === value && (value === 'post' || !strategy.certifies);
      return strategy[option] === undefined && hasVariables(system) && !(weights && option === 'worklist');
    },
    share,
    start: (task, { solver }, shared) => shared.solve(task, solver, choice),
    isComplete: true,
  };
}

function* solveInlined(task: Task, { solver }: Question): Work<Outcome | undefined> {
  const { system, meter, strategy } = task;
  yield* meter.pay(10 * system.rules.count);
  const depth = affordableDepth(system);
  if (depth < 1 && !strategy.inlining) return undefined;
  yield* meter.pay(INLINING_COST);
  // Each call string has a scope of its own, so any other mapping would move every waiting local at each call.
  const inlined = transformed(
    { ...task, strategy: { ...strategy, mapping: 'by-name' } },
    inlineCalls(system, depth, meter),
  );
  return inlined.lift(yield* Preparation.solveOnce(inlined.task, solver));
}
