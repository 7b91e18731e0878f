import { FALSE } from '../system/expression.js';
import { rulesByHead } from '../system/rule-index.js';
import { NONE, RuleTable } from '../system/rule-table.js';
import type { HeadSet, PushdownSystem } from '../system/system.js';

export interface Contraction {
  readonly system: PushdownSystem;
  readonly marked: HeadSet;
  /** The rules of the given system that one of this stands for. */
  rulesBehind(rule: number): number[];
}

/**
 * Leaves out each unmarked symbol whose rules do nothing and all lead on to one other symbol: a `skip`, or a branch
 * or loop with only such in it. Once variables are hidden, that is most of a program. Needs a single control location.
 */
export function contractIdleSteps(system: PushdownSystem, marked: HeadSet): Contraction {
  const { rules, symbolCount, scopeOf, start } = system;
  const index = rulesByHead(system);
  const stays = new Uint8Array(symbolCount);
  stays[start.symbol] = 1;
  const markedHeads = [...marked.heads()].filter(
    ({ control, symbol }) => marked.conditionAt(control, symbol) !== FALSE,
  );
  for (const { symbol } of markedHeads) if (symbol !== NONE) stays[symbol] = 1;

  // By symbol that is left out: a rule that leads on, and a symbol further along the way.
  const onward = new Int32Array(symbolCount).fill(NONE);
  const shortcut = new Int32Array(symbolCount);
  const destination = (symbol: number) => {
    let end = symbol;
    while (onward[end] !== NONE) end = shortcut[end];
    shortcut[symbol] = end;
    return end;
  };
  // Programs mostly flow towards later symbols, so going backwards meets the inner parts first.
  for (let symbol = symbolCount - 1; symbol >= 0; symbol--) {
    let exit = NONE;
    let target = NONE;
    for (let rule = index.first(0, symbol); rule !== NONE && !stays[symbol]; rule = index.next(rule)) {
      const next = rules.nextSymbol[rule];
      const isIdle =
        rules.action[rule] === 0 &&
        next !== NONE &&
        rules.savedSymbol[rule] === NONE &&
        scopeOf[next] === scopeOf[symbol];
      const end = isIdle ? destination(next) : NONE;
      if (end === symbol) continue;
      if (!isIdle || (exit !== NONE && end !== target)) stays[symbol] = 1;
      exit = rule;
      target = end;
    }
    if (stays[symbol]) continue;
    onward[symbol] = exit;
    shortcut[symbol] = target;
  }

  const kept: number[] = [];
  const numbers = new Int32Array(symbolCount);
  for (let symbol = 0; symbol < symbolCount; symbol++)
    if (onward[symbol] === NONE) numbers[symbol] = kept.push(symbol) - 1;
  const renumber = (symbol: number) => (symbol === NONE ? NONE : numbers[destination(symbol)]);
  const table = new RuleTable();
  for (let rule = 0; rule < rules.count; rule++) {
    if (onward[rules.symbol[rule]] !== NONE) continue;
    table.add(
      0,
      numbers[rules.symbol[rule]],
      0,
      renumber(rules.nextSymbol[rule]),
      renumber(rules.savedSymbol[rule]),
      rules.action[rule],
      rule,
    );
  }
  return {
    system: {
      ...system,
      symbolCount: kept.length,
      scopeOf: kept.map((symbol) => scopeOf[symbol]),
      rules: table,
      start: { control: 0, symbol: numbers[start.symbol] },
    },
    marked: {
      conditionAt: (control, symbol) => marked.conditionAt(control, symbol === NONE ? NONE : kept[symbol]),
      heads: () => markedHeads.map(({ control, symbol }) => ({ control, symbol: renumber(symbol) })),
    },
    rulesBehind(rule) {
      const behind = [table.origin[rule]];
      for (const first of [rules.nextSymbol[behind[0]], rules.savedSymbol[behind[0]]])
        for (let at = first; at !== NONE && onward[at] !== NONE; at = rules.nextSymbol[onward[at]])
          behind.push(onward[at]);
      return behind;
    },
  };
}
