import { Lists } from '../tables/lists.js';
import { cached } from '../tables/memo.js';
import { TripleIndex } from '../tables/triple-index.js';
import type { PushdownSystem } from './system.js';

/** The rules of each head, as a list that ends with NONE. */
export interface RuleIndex {
  first(control: number, symbol: number): number;
  next(rule: number): number;
}

/** By the column of symbols, which systems that differ only in their actions share. */
const byLeftHead = new WeakMap<Int32Array, RuleIndex>();

/** Rules by the head that they rewrite. */
export function rulesByHead(system: PushdownSystem): RuleIndex {
  return cached(byLeftHead, system.rules.symbol, () => indexRules(system, system.rules.control, system.rules.symbol));
}

/** Steps and pushes by the head that they lead to. */
export function rulesByNextHead(system: PushdownSystem): RuleIndex {
  return indexRules(system, system.rules.nextControl, system.rules.nextSymbol);
}

function indexRules(system: PushdownSystem, controls: Int32Array, symbols: Int32Array): RuleIndex {
  const { controlCount, symbolCount, rules } = system;
  // A table of all heads is much quicker than hashing, where most of them have rules.
  const sparse = controlCount * symbolCount > 4 * rules.count + 1024 ? new TripleIndex() : undefined;
  const lists = new Lists(sparse ? rules.count : controlCount * symbolCount, rules.count);
  for (let rule = rules.count - 1; rule >= 0; rule--) {
    const symbol = symbols[rule];
    if (symbol < 0) continue;
    // A column of zeros was never written, and reading it would fault its pages in.
    const control = controlCount === 1 ? 0 : controls[rule];
    lists.add(sparse ? sparse.intern(control, symbol, 0) : control * symbolCount + symbol, rule);
  }
  return {
    first: (control, symbol) => lists.first(sparse ? sparse.find(control, symbol, 0) : control * symbolCount + symbol),
    next: (rule) => lists.next(rule),
  };
}

export function rulesAt(index: RuleIndex, control: number, symbol: number): number[] {
  const rules = [];
  for (let rule = index.first(control, symbol); rule >= 0; rule = index.next(rule)) rules.push(rule);
  return rules;
}
