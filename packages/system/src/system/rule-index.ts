import { Lists } from '../tables/lists.js';
import { cached } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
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

/** Each control has a row of slots: one for every symbol, or a hash table if it has rules for few of them. */
function indexRules(system: PushdownSystem, controls: Int32Array, symbols: Int32Array): RuleIndex {
  const { controlCount, symbolCount, rules } = system;
  const rows = rowsOf(system, controls);
  const lists = new Lists(rows[controlCount], rules.count);

  function slotOf(control: number, symbol: number): number {
    const row = rows[control];
    const size = rows[control + 1] - row;
    if (size === symbolCount) return row + symbol;
    for (let at = (Math.imul(symbol, 0x9e3779b1) >>> 1) % size; ; at = at + 1 === size ? 0 : at + 1) {
      const rule = lists.first(row + at);
      if (rule === NONE || symbols[rule] === symbol) return row + at;
    }
  }

  for (let rule = rules.count - 1; rule >= 0; rule--) {
    const symbol = symbols[rule];
    // A column of zeros was never written, and reading it would fault its pages in.
    if (symbol >= 0) lists.add(slotOf(controlCount === 1 ? 0 : controls[rule], symbol), rule);
  }
  const isHead = (control: number, symbol: number) =>
    control >= 0 && control < controlCount && symbol >= 0 && symbol < symbolCount;
  return {
    first: (control, symbol) => (isHead(control, symbol) ? lists.first(slotOf(control, symbol)) : NONE),
    next: (rule) => lists.next(rule),
  };
}

/** Where each control's row starts, and where the last ends. A hash table is less than half full. */
function rowsOf({ controlCount, symbolCount, rules }: PushdownSystem, controls: Int32Array): Int32Array {
  if (controlCount === 1) return Int32Array.of(0, symbolCount);
  const rows = new Int32Array(controlCount + 1);
  for (let rule = 0; rule < rules.count; rule++) rows[controls[rule] + 1]++;
  for (let control = 0; control < controlCount; control++)
    rows[control + 1] = rows[control] + Math.min(symbolCount, 2 * rows[control + 1] + 1);
  return rows;
}

export function rulesAt(index: RuleIndex, control: number, symbol: number): number[] {
  const rules = [];
  for (let rule = index.first(control, symbol); rule >= 0; rule = index.next(rule)) rules.push(rule);
  return rules;
}
