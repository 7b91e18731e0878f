import { affordableDepth, hasVariables, inlineCalls, PRICES, type Scope, SHARES, type Work } from '@moped/system';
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

/** A task, with what all attempts at it share. */
interface SharedTask {
  readonly task: Task;
  /** It asks for a path, and not for a run. */
  readonly seeksPath: boolean;
  readonly solver: Solver;
  readonly preparation: Preparation;
  // The shares go by the rest. It is read off the declarations, so no statement is lowered.
  /** The number of rules, and some for what any check costs. */
  readonly size: number;
  /** It has variables, and none is an integer. */
  readonly isBoolean: boolean;
  /** Of its widest integer. */
  readonly integerBits: number;
  /** The same, or what its arrays count for, if that is more. */
  readonly dataBits: number;
  readonly hasArrays: boolean;
  /** `ranges` has a narrower system to saturate. */
  isNarrowed: boolean;
  /** Diagrams can encode it. */
  readonly fits: boolean;

  /** The most Boolean scalars that one frame sees. */
  readonly predicates: number;
  /** Summaries would have to relate two copies of a global array. */
  readonly favoursInlining: boolean;
}

type StackAttempt = Attempt<SharedTask, Outcome> & { readonly name: AttemptName };

/** Its members share the preparation, and their shares depend on what `ranges` has found. */
const SATURATION = 'saturation';

/** The attempts for a system with one stack. `SHARES` explains their shares. */
export const ATTEMPTS: readonly StackAttempt[] = [
  {
    name: 'cubes',
    applies: ({ task: { strategy, weights }, seeksPath, isBoolean }) =>
      seeksPath && isBoolean && !weights && !strategy.exhaustive && !isPinned(strategy),
    share({ size, predicates }, work) {
      const { lead, patiencePerRule, floor, fullWidth, narrowFloor, lateGain, lateWorkPerRule } = SHARES.cubes;
      const width = upTo(fullWidth, predicates) ** 3;
      const early = fading(lead, patiencePerRule * size * width ** 2, work);
      const late = lateGain * upTo(lateWorkPerRule * size, work);
      return early + (floor * width + narrowFloor) + late;
    },
    start: ({ task }, meter) => searchCubes({ ...task, meter }),
  },
  {
    name: 'values',
    applies: executes,
    share: ({ dataBits }) => suiting(dataBits),
    start: executing('values'),
  },
  {
    name: 'predicates',
    applies: executes,
    share({ integerBits }, work) {
      const { floor, lead, patience } = SHARES.predicates;
      return suiting(integerBits) * (floor + fading(lead, patience, work));
    },
    start: executing('predicates'),
  },
  {
    name: 'ranges',
    team: SATURATION,
    applies: (shared) => executes(shared) && !shared.isBoolean && !shared.task.strategy.certifies,
    share: ({ dataBits }) => suiting(dataBits),
    start: (shared, meter) =>
      solveByRanges({ ...shared.task, meter }, function* (task, savedBits) {
        shared.isNarrowed = Math.min(savedBits, shared.dataBits) >= SHARES.wideData.fullWidth;
        const inlined = shared.favoursInlining ? yield* solveInlined(task, shared.solver) : undefined;
        return inlined ?? (yield* Preparation.solveOnce(task, shared.solver));
      }),
  },
  {
    name: 'refinement',
    applies: ({ task: { strategy, system }, fits }) =>
      fits && (strategy.abstraction ?? (hasVariables(system) && !strategy.inlining)),
    share({ size, predicates }, work) {
      const { floor, lead, patiencePerRule, fullSize } = SHARES.refinement;
      const ownLead =
        predicates <= SHARES.fewPredicates ? 0 : lead * upTo(SHARES.manyPredicates, predicates) * upTo(fullSize, size);
      return floor + fading(ownLead, patiencePerRule * size, work);
    },
    start: ({ task, solver }, meter) => solveByRefinement({ ...task, meter }, solver),
  },
  saturating('forwards', { method: 'post' }, ({ isBoolean, predicates, favoursInlining, isNarrowed }, work) => {
    const { floor, lead, patience, besideInlining, besideRanges } = SHARES.forwards;
    if (!isBoolean || predicates <= SHARES.fewPredicates)
      return favoursInlining ? besideInlining : isNarrowed ? besideRanges : 1;
    return floor + fading(lead, patience / upTo(SHARES.manyPredicates, predicates), work);
  }),
  saturating('backwards', { method: 'pre' }, ({ isBoolean }, work) => {
    const { floor, lead, patience } = SHARES.backwards;
    return floor + (isBoolean ? fading(lead, patience, work) : 0);
  }),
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
    applies: ({ task: { strategy, system }, fits }) =>
      fits && (strategy.inlining ?? (hasVariables(system) && strategy.method !== 'pre' && !strategy.certifies)),
    share: ({ favoursInlining, isNarrowed }) =>
      SHARES.inlining[!favoursInlining ? 'otherwise' : isNarrowed ? 'besideRanges' : 'suited'],
    start: ({ task, solver }, meter) => solveInlined({ ...task, meter }, solver),
  },
  saturating('breadth-first', { worklist: 'queue' }, () => SHARES.breadthFirst),
  saturating('sifting', { reorder: 'always' }, () => SHARES.sifting),
];

/** From 0 to 1, which is reached once there is enough. */
function upTo(enough: number, amount: number): number {
  return Math.min(1, amount / enough);
}

function suiting(width: number): number {
  return SHARES.wideData.floor + upTo(SHARES.wideData.fullWidth, width) ** 6;
}

/** What is left of a lead after so much work. */
function fading(lead: number, patience: number, work: number): number {
  return lead / (1 + (work / Math.max(1, patience)) ** 2);
}

/** Has the user said how to saturate? */
function isPinned({ method, abstraction, inlining }: Strategy): boolean {
  return method !== undefined || abstraction === true || inlining === true;
}

/** Is there a use for symbolic execution? Diagrams and cubes are better at Boolean scalars. */
function executes({ task: { strategy, probes, system }, isBoolean, hasArrays, fits }: SharedTask): boolean {
  const hasData = hasVariables(system) && (!isBoolean || hasArrays);
  // Probes always ask for post*, which then is no choice of the user's.
  return (
    (hasData || !fits) && !strategy.exhaustive && !isPinned(probes ? { ...strategy, method: undefined } : strategy)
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
  const { system } = task;
  const { globals, scopes } = system;
  const predicatesIn = (scope: Scope) => scope.filter(({ type, array }) => type === 'bool' && !array).length;
  const arrayBitsIn = (scope: Scope) => scope.reduce((sum, { array, bits }) => (array ? sum + bits : sum), 0);
  const widestIn = (scope: Scope) => scope.reduce((most, { bits }) => Math.max(most, bits), 0);
  const inAnyScope = (measure: (scope: Scope) => number) =>
    scopes.reduce((most, scope) => Math.max(most, measure(scope)), 0);
  const isBoolean = (scope: Scope) => scope.every(({ type }) => type === 'bool');
  const integerBits = Math.max(widestIn(globals), inAnyScope(widestIn));
  const arrayBits = arrayBitsIn(globals) + inAnyScope(arrayBitsIn);
  return {
    task,
    solver,
    seeksPath,
    preparation: new Preparation(task),
    size: system.rules.count + SHARES.leastSize,
    isBoolean: hasVariables(system) && isBoolean(globals) && scopes.every(isBoolean),
    fits: task.fitsDiagrams ?? fitsDiagrams(system),
    predicates: predicatesIn(globals) + inAnyScope(predicatesIn),
    integerBits,
    dataBits: Math.max(integerBits, arrayBits / SHARES.wideData.arrayBitsPerBit),
    hasArrays: arrayBits > 0,
    isNarrowed: false,
    favoursInlining: globals.some(({ array }) => array !== undefined),
  };
}
