import { affordableDepth, hasVariables, inlineCalls, PRICES, SHARES, type Work } from '@moped/system';
import { searchCubes } from '../cubes/search.js';
import { fitsDiagrams } from '../encoding/analyses.js';
import { searchBothEnds } from '../explicit/dual-search.js';
import { solveByRanges } from '../ranges/search.js';
import { solveByRefinement } from '../refinement/refinement.js';
import type { Attempt } from '../scheduling/scheduler.js';
import { Preparation } from '../solvers/preparation.js';
import type { AttemptName, Strategy } from '../strategy.js';
import { type Outcome, type Solver, type Task, transformed } from '../task.js';
import { execute } from './executing.js';
import * as shares from './shares.js';

/** A task, with what all attempts at it share. */
interface SharedTask extends shares.Traits {
  readonly task: Task;
  /** It asks for a path, and not for a run. */
  readonly seeksPath: boolean;
  readonly solver: Solver;
  readonly preparation: Preparation;
  /** Diagrams can encode it. */
  readonly fits: boolean;
}

type StackAttempt = Attempt<SharedTask, Outcome> & { readonly name: AttemptName };

/** Its members share the preparation, and their shares depend on what `ranges` has found. */
const SATURATION = 'saturation';

/** The attempts for a system with one stack. */
export const ATTEMPTS: readonly StackAttempt[] = [
  {
    name: 'cubes',
    applies: ({ task: { strategy, weights }, seeksPath, isBoolean }) =>
      seeksPath && isBoolean && !weights && !strategy.exhaustive && !isPinned(strategy),
    share: shares.ofCubes,
    start: ({ task }, meter) => searchCubes({ ...task, meter }),
  },
  {
    name: 'values',
    applies: executes,
    share: shares.ofValues,
    start: executing('values'),
  },
  {
    name: 'predicates',
    applies: executes,
    share: shares.ofPredicates,
    start: executing('predicates'),
  },
  {
    name: 'ranges',
    team: SATURATION,
    applies: (shared) => executes(shared) && !shared.isBoolean && !shared.task.strategy.certifies,
    share: shares.ofValues,
    start: (shared, meter) =>
      solveByRanges({ ...shared.task, meter }, function* (task, savedBits) {
        shared.isNarrowed = Math.min(savedBits, shared.dataBits) >= SHARES.wideData.fullWidth;
        const inlined = shared.hasGlobalArray ? yield* solveInlined(task, shared.solver) : undefined;
        return inlined ?? (yield* Preparation.solveOnce(task, shared.solver));
      }),
  },
  {
    name: 'refinement',
    applies: ({ task: { strategy, system }, fits }) =>
      fits && (strategy.abstraction ?? (hasVariables(system) && !strategy.inlining)),
    share: shares.ofRefinement,
    start: ({ task, solver }, meter) => solveByRefinement({ ...task, meter }, solver),
  },
  saturating('forwards', { method: 'post' }, shares.ofForwards),
  saturating('backwards', { method: 'pre' }, shares.ofBackwards),
  {
    name: 'both-ends',
    applies: ({ task: { strategy, system, weights }, seeksPath }) =>
      seeksPath &&
      !hasVariables(system) &&
      !weights &&
      !strategy.exhaustive &&
      !strategy.keepsSymbols &&
      !isPinned(strategy),
    share: () => SHARES.bothEnds,
    start: ({ task }, meter) => searchBothEnds({ ...task, meter }),
    isComplete: true,
  },
  {
    name: 'inlining',
    team: SATURATION,
    applies(shared) {
      const { strategy } = shared.task;
      const isWanted = hasData(shared) || isNamed('inlining', shared.task);
      return shared.fits && (strategy.inlining ?? (isWanted && strategy.method !== 'pre' && !strategy.certifies));
    },
    share: shares.ofInlining,
    start: ({ task, solver }, meter) => solveInlined({ ...task, meter }, solver),
  },
  saturating('breadth-first', { worklist: 'queue' }, () => 0),
  // `forwards` sifts by itself where the diagrams grow large.
  onlyByName(saturating('sifting', { reorder: 'always' }, () => 1)),
];

function isNamed(name: AttemptName, { strategy, system }: Task): boolean {
  return hasVariables(system) && strategy.attempts?.includes(name) === true;
}

function onlyByName(attempt: StackAttempt): StackAttempt {
  return { ...attempt, applies: (shared) => isNamed(attempt.name, shared.task) && attempt.applies(shared) };
}

/** Are there variables besides Boolean scalars? */
function hasData({ task, isBoolean, hasArrays }: SharedTask): boolean {
  return hasVariables(task.system) && (!isBoolean || hasArrays);
}

/** Has the user said how to saturate? */
function isPinned({ method, abstraction, inlining }: Strategy): boolean {
  return method !== undefined || abstraction === true || inlining === true;
}

/** Is there a use for symbolic execution? Diagrams and cubes are better at Boolean scalars. */
function executes(shared: SharedTask): boolean {
  const { strategy, probes } = shared.task;
  // Probes always ask for post*, which then is no choice of the user's.
  return (
    (hasData(shared) || !shared.fits) &&
    !strategy.exhaustive &&
    !isPinned(probes ? { ...strategy, method: undefined } : strategy)
  );
}

function executing(method: 'values' | 'predicates'): StackAttempt['start'] {
  return function* ({ task, seeksPath }, meter) {
    const { rules, actions } = task.system;
    // The analysis cannot be interrupted, so it is paid for in advance.
    yield* meter.pay(PRICES.startExecution + PRICES.visitRule * rules.count + PRICES.lowerAction * actions.length);
    return yield* execute({ ...task, meter }, method, seeksPath ? 'path' : 'run');
  };
}

/** Saturation of the whole system, with one choice made. */
function saturating(name: AttemptName, choice: Strategy, share: StackAttempt['share']): StackAttempt {
  const [[option, value]] = Object.entries(choice) as [[keyof Strategy, unknown]];
  return {
    name,
    team: SATURATION,
    applies({ task: { strategy, system, weights }, fits }) {
      if (!fits) return false;
      if (option === 'method') return (strategy.method ?? value) === value && (value === 'post' || !strategy.certifies);
      return strategy[option] === undefined && hasVariables(system) && !(weights && option === 'worklist');
    },
    share,
    start: ({ task, solver, preparation }, meter) => preparation.solve({ ...task, meter }, solver, choice),
    isComplete: true,
  };
}

function* solveInlined(task: Task, solver: Solver): Work<Outcome | undefined> {
  const { system, meter, strategy } = task;
  yield* meter.pay(PRICES.visitRule * system.rules.count);
  const depth = affordableDepth(system);
  if (depth < 1 && !strategy.inlining) return undefined;
  yield* meter.pay(PRICES.inlineCalls);
  // Each call string has a scope of its own, so any other mapping would move every waiting local at each call.
  const inlined = transformed(
    { ...task, strategy: { ...strategy, mapping: 'by-name' } },
    inlineCalls(system, depth, meter),
  );
  return inlined.lift(yield* Preparation.solveOnce(inlined.task, solver));
}

export function sharedTaskOf(task: Task, solver: Solver, seeksPath: boolean): SharedTask {
  const fits = task.fitsDiagrams ?? fitsDiagrams(task.system);
  return { ...shares.traitsOf(task.system), task, solver, seeksPath, preparation: new Preparation(task), fits };
}
