import { type Move, type Path, type Variable, variablesOf, type Witness } from '@moped/model';
import { inherit, liftWitness } from '../transform/derivation.js';
import { restrictRules } from '../transform/restriction.js';
import { solveDirectly } from './attempt.js';
import type { Outcome, Solver, Task } from './task.js';

const MAX_ROUNDS = 12;

/**
 * Abstraction refinement, after Esparza, Kiefer and Schwoon (2006). The task is solved with most variables hidden,
 * which only adds behaviour. If that gives a witness, the task is solved again with only the witness's rules, which
 * only removes behaviour. If the two disagree, a few variables that explain why become visible.
 * Undefined if the rounds run out.
 */
export function solveByRefinement(task: Task, solver: Solver): Outcome | undefined {
  const visible = observedVariables(task);
  const quick = { ...task, strategy: { ...task.strategy, exhaustive: false }, weights: undefined };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const abstract = solveDirectly({ ...quick, visible, traced: true }, solver);
    if (!abstract.witness) return abstract;

    const rules = rulesLatestFirst(abstract.witness);
    const part = restrictRules(task.system, (rule) => rules.has(rule), task.meter);
    const partTask = { ...quick, system: part.system, marked: inherit(part, task.marked) };
    const admitsWitness = (more: readonly Variable[]) =>
      solveDirectly({ ...partTask, visible: new Set([...visible, ...more]), traced: false }, solver).found;
    const reasons = smallRefutation(
      mentionedBy(task, rules).filter((variable) => !visible.has(variable)),
      admitsWitness,
    );
    if (reasons) for (const variable of reasons) visible.add(variable);
    else if (task.weights) return undefined;
    else {
      const witness = task.traced ? solveDirectly(partTask, solver).witness : undefined;
      return { found: true, witness: witness && liftWitness(witness, part.liftMove) };
    }
  }
  return undefined;
}

function observedVariables({ marked }: Task): Set<Variable> {
  const observed = new Set<Variable>();
  for (const { control, symbol } of marked.heads())
    for (const variable of variablesOf(marked.conditionAt(control, symbol))) observed.add(variable);
  return observed;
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

/** A set of early candidates for which `admits` fails and that has none to spare; undefined if it never fails. */
function smallRefutation<T>(candidates: readonly T[], admits: (chosen: readonly T[]) => boolean): T[] | undefined {
  // `low` candidates are too few, and `high` are enough.
  let [low, high] = [0, 1];
  for (; admits(candidates.slice(0, high)); [low, high] = [high, 4 * high])
    if (high >= candidates.length) return undefined;
  high = Math.min(high, candidates.length);
  const needed: T[] = [];
  for (; high > 0; low = -1) {
    while (high - low > 1) {
      const middle = low < 0 ? 0 : (low + high) >> 1;
      if (admits([...needed, ...candidates.slice(0, middle)])) low = middle;
      else high = middle;
    }
    if (high > 0) needed.push(candidates[--high]);
  }
  return needed;
}
