import {
  FALSE,
  type Head,
  NONE,
  type PushdownSystem,
  type RuleIndex,
  rulesByNextHead,
  type Variable,
  variablesOf,
} from '@moped/system';
import type { Task } from './task.js';

/** How many conditions back from the marked heads the guess looks. */
const DEPTH = 2;
/** A variable is guessed if this share of the conditions at one depth mention it. */
const LEAST_SHARE = 0.25;
const MAX_VARIABLES = 4;

/**
 * The variables that refinement starts with: those that the query reads, and those that are tested again and again
 * just before the marked heads. Each good guess saves a round over the whole system.
 */
export function firstGuess({ system, marked }: Task): Set<Variable> {
  const observed = new Set<Variable>();
  let heads: Head[] = [];
  for (const head of marked.heads()) {
    const condition = marked.conditionAt(head.control, head.symbol);
    for (const variable of variablesOf(condition)) observed.add(variable);
    if (condition !== FALSE && head.symbol !== NONE) heads.push(head);
  }
  const { control, symbol } = system.rules;
  const index = rulesByNextHead(system);
  const guessed = new Set<Variable>();
  for (let depth = 0; depth < DEPTH; depth++) {
    const rules = lastActionsBefore(heads, system, index);
    for (const variable of frequentIn(rules, system)) guessed.add(variable);
    heads = rules.map((rule) => ({ control: control[rule], symbol: symbol[rule] }));
  }
  return guessed.size <= MAX_VARIABLES ? new Set([...observed, ...guessed]) : observed;
}

/** Follows idle rules backwards, from an entry to all its calls, but not past a point where branches meet. */
function lastActionsBefore(heads: readonly Head[], { rules }: PushdownSystem, index: RuleIndex): number[] {
  const { control, symbol, savedSymbol, action } = rules;
  const met = new Set<number>();
  const meet = (first: number) => {
    for (let rule = first; rule !== NONE && !met.has(rule); rule = index.next(rule)) met.add(rule);
  };
  for (const head of heads) meet(index.first(head.control, head.symbol));
  const found: number[] = [];
  for (const rule of met) {
    const earlier = index.first(control[rule], symbol[rule]);
    if (action[rule] !== 0) found.push(rule);
    else if (earlier !== NONE && (savedSymbol[earlier] !== NONE || index.next(earlier) === NONE)) meet(earlier);
  }
  return found;
}

function frequentIn(rules: readonly number[], system: PushdownSystem): Variable[] {
  const counts = new Map<Variable, number>();
  for (const rule of rules) {
    const { writes, constraints } = system.actions[system.rules.action[rule]];
    if (writes.length > 0 || constraints.length !== 1) continue;
    for (const variable of variablesOf(constraints[0].condition)) counts.set(variable, (counts.get(variable) ?? 0) + 1);
  }
  return [...counts].filter(([, count]) => count >= LEAST_SHARE * rules.length).map(([variable]) => variable);
}
