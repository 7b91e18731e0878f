import {
  hideVariables,
  liftWitness,
  type Move,
  type Path,
  restrictRules,
  type Variable,
  variablesOf,
  type Witness,
} from '@moped/system';
import { solveDirectly, solveWithin } from './attempt.js';
import { firstGuess } from './first-guess.js';
import { isNear } from './neighbourhood.js';
import type { Outcome, Solver, Task } from './task.js';

const MAX_ROUNDS = 8;
/** Once so many variables have failed to rule out a witness, a real one may well lie near it. */
const VARIABLES_BEFORE_LOOKING_AROUND = 2;
const STEPS_FOR_LOOKING_AROUND = 500_000;
/** In all attempts to shrink one refutation together. A wide condition needs all its variables, each after a search. */
const MAX_VARIABLES_TRIED = 10_000;

/**
 * Abstraction refinement, after Esparza, Kiefer and Schwoon (2006). The task is solved with most variables hidden,
 * which only adds behaviour. If that gives a witness, the task is solved again with only the witness's rules, which
 * only removes behaviour. If the two disagree, a few variables that explain why become visible.
 * Undefined if the rounds run out, or a witness may be too long to follow.
 */
export function solveByRefinement(given: Task, solver: Solver): Outcome | undefined {
  const task = { ...given, strategy: { ...given.strategy, exhaustive: false }, weights: undefined };
  const visible = firstGuess(task);
  // A witness among some of the rules need not be a lightest one.
  const confirmed = (outcome: Outcome | undefined) => (given.weights ? undefined : outcome);
  let hasTriedWhole = false;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const abstract = solveDirectly({ ...hiding(task, visible), traced: true, mayLackWitness: true }, solver);
    if (!abstract.witness) return abstract.found ? undefined : abstract;
    const rules = rulesLatestFirst(abstract.witness);

    if (visible.size >= VARIABLES_BEFORE_LOOKING_AROUND) {
      const nearby = restricted(task, isNear(task.system, rules));
      const found = solveWithin(STEPS_FOR_LOOKING_AROUND, nearby.task, solver);
      if (found?.found) return confirmed(nearby.lift(found));
      // A shallow fault is found sooner in the whole system than by one variable after another.
      const whole = hasTriedWhole ? undefined : solveWithin(STEPS_FOR_LOOKING_AROUND, given, solver);
      if (whole) return whole;
      hasTriedWhole = true;
    }
    const part = restricted(task, (rule) => rules.has(rule));
    const admitsWitness = (more: readonly Variable[]) =>
      solveDirectly({ ...hiding(part.task, new Set([...visible, ...more])), traced: false }, solver).found;
    const reasons = smallRefutation(
      mentionedBy(task, rules).filter((variable) => !visible.has(variable)),
      admitsWitness,
    );
    if (!reasons) return confirmed(part.lift(solveDirectly(part.task, solver)));
    for (const variable of reasons) visible.add(variable);
  }
  return undefined;
}

/** With few variables the mapping makes no difference, and by name it also serves the scopes in `possible`. */
function hiding(task: Task, visible: ReadonlySet<Variable>): Task {
  return {
    ...task,
    system: hideVariables(task.system, visible).system,
    strategy: { ...task.strategy, mapping: 'by-name' },
  };
}

function restricted(task: Task, isAllowed: (rule: number) => boolean): { task: Task; lift(outcome: Outcome): Outcome } {
  const part = restrictRules(task.system, isAllowed, task.meter);
  return {
    task: { ...task, system: part.system, marked: part.adopt(task.marked) },
    lift: ({ found, witness }) => ({ found, witness: witness && liftWitness(witness, part) }),
  };
}

/** What goes wrong just before the target is the likeliest reason why it cannot be reached at all. */
function rulesLatestFirst({ stem, loop = [] }: Witness): Set<number> {
  const rules = new Set<number>();
  const entered = new Set<Path>();
  const pending: Move[] = [...stem.moves, ...loop];
  for (let move = pending.pop(); move; move = pending.pop()) {
    if (move.call && !entered.has(move.call)) {
      entered.add(move.call);
      pending.push(move);
      for (const inner of move.call.moves) pending.push(inner);
    } else rules.add(move.rule);
  }
  return rules;
}

function mentionedBy({ system }: Task, rules: Iterable<number>): Variable[] {
  const actions = new Set([...rules].map((rule) => system.actions[system.rules.action[rule]]));
  const conditions = [...actions].flatMap(({ constraints }) => constraints.map(({ condition }) => condition));
  return [...new Set([...conditions, system.initial].flatMap(variablesOf))];
}

/**
 * A set of early candidates for which `admits` fails; undefined if it never fails. It has none to spare, unless
 * making sure of that takes too long.
 */
function smallRefutation<T>(candidates: readonly T[], admits: (chosen: readonly T[]) => boolean): T[] | undefined {
  // `low` candidates are too few, and `high` are enough.
  let [low, high] = [0, 1];
  for (; admits(candidates.slice(0, high)); [low, high] = [high, 4 * high])
    if (high >= candidates.length) return undefined;
  high = Math.min(high, candidates.length);
  const needed: T[] = [];
  for (let tried = high; high > 0; low = -1) {
    while (high - low > 1) {
      tried += needed.length + high;
      if (tried > MAX_VARIABLES_TRIED) return [...needed, ...candidates.slice(0, high)];
      const middle = low < 0 ? 0 : (low + high) >> 1;
      if (admits([...needed, ...candidates.slice(0, middle)])) low = middle;
      else high = middle;
    }
    if (high > 0) needed.push(candidates[--high]);
  }
  return needed;
}
