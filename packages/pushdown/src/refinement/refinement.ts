import {
  type Expression,
  endOf,
  hideVariables,
  type Move,
  type Path,
  PRICES,
  restrictRules,
  rulesIn,
  TRUE,
  type Variable,
  variablesOf,
  type Witness,
  type Work,
} from '@moped/system';
import { Preparation } from '../solvers/preparation.js';
import { type Outcome, type Solver, type Task, transformed } from '../task.js';
import { refutations } from './interpolation.js';
import { rulesBackwards, Slice, type Step } from './slice.js';

interface Round {
  readonly task: Task;
  readonly solver: Solver;
  readonly visible: ReadonlySet<Variable>;
  /**
   * How many contradictions to take from one spurious counterexample. It grows with the rounds, so that they stay few.
   */
  readonly most: number;
}

/**
 * Counterexample-guided abstraction refinement. Hiding variables only adds behaviour, so an answer without a witness
 * is final. A witness that no values can follow is spurious: the variables that refute it become visible, and the next
 * round begins.
 */
export function* solveByRefinement(given: Task, solver: Solver): Work<Outcome | undefined> {
  const task: Task = { ...given, strategy: { ...given.strategy, exhaustive: false }, weights: undefined };
  const { marked } = task;
  const visible = new Set(
    [...marked.heads()].flatMap(({ control, symbol }) => variablesOf(marked.conditionAt(control, symbol))),
  );
  for (let round = 0; ; round++) {
    yield* task.meter.pay((PRICES.hideAction + (round === 0 ? PRICES.lowerAction : 0)) * task.system.actions.length);
    const { system } = hideVariables(task.system, visible);
    // Few variables are visible, so any mapping is fast. Only `by-name` also works for the scopes of a `possible`
    // condition.
    const strategy = { ...task.strategy, mapping: 'by-name' } as const;
    const abstract = yield* Preparation.solveOnce(
      { ...task, system, strategy, traced: true, mayLackWitness: true },
      solver,
    );
    if (!abstract.witness) return abstract.found ? undefined : abstract;
    const verdict = yield* examine({ task, solver, visible, most: 1 + (round >> 1) }, abstract.witness);
    // A witness among some of the rules need not be a lightest one.
    if ('found' in verdict) return given.weights ? undefined : verdict;
    const known = visible.size;
    for (const { original } of verdict) for (const variable of variablesOf(original)) visible.add(variable);
    if (visible.size === known) return undefined;
  }
}

/** A real witness along the same rules, or the steps that refute this one. */
function* examine(round: Round, { stem, loop }: Witness): Work<Outcome | Step[]> {
  const { task, solver } = round;
  let moves: readonly Move[] = [...stem.moves, ...(loop ?? [])];
  const reasons = yield* refute(round, moves, loop ? TRUE : conditionAtEnd(task, stem));
  if (reasons) return reasons;
  if (!loop && !task.traced) return { found: true };
  const rules = rulesIn(moves);
  const part = transformed(
    task,
    restrictRules(task.system, (rule) => rules.has(rule), task.meter),
  );
  const outcome = part.lift(yield* Preparation.solveOnce(part.task, solver));
  // The values are finitely many, so a loop that cannot repeat for ever fails after some turns.
  for (let turns = loop; turns && !outcome.found; turns = turns.concat(turns)) {
    moves = moves.concat(turns);
    const later = yield* refute(round, moves, TRUE);
    if (later) return later;
  }
  return outcome.found ? outcome : [];
}

/** The steps that make a path infeasible, looked for in ever longer suffixes. Undefined if the path is feasible. */
function* refute(
  { task: { system, meter }, visible, most }: Round,
  moves: readonly Move[],
  atEnd: Expression,
): Work<Step[] | undefined> {
  const isFree = ({ original }: Step) => variablesOf(original).every((variable) => visible.has(variable));
  for (let tests = most ** 2; ; tests *= 4) {
    meter.phase = 'refining the abstraction';
    const slice = new Slice(system, visible, tests, meter);
    slice.demand(atEnd);
    for (const rule of rulesBackwards(moves)) {
      slice.undo(rule);
      if (meter.isTurnOver) yield;
    }
    slice.demand(system.initial);
    const reasons = yield* meter.persist(() => refutations(slice.steps, isFree, most, meter));
    if (reasons.length > 0) return reasons;
    if (slice.isWhole) return undefined;
  }
}

function conditionAtEnd({ system, marked }: Task, path: Path): Expression {
  const { control, symbol } = endOf(system, path);
  return marked.conditionAt(control, symbol);
}
