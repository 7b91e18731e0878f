import { FALSE } from '../system/expression.js';
import { type Move, NO_VALUES } from '../system/path.js';
import { rulesByHead } from '../system/rule-index.js';
import { NONE, RuleTable } from '../system/rule-table.js';
import type { HeadSet, PushdownSystem } from '../system/system.js';

export interface Contraction {
  readonly system: PushdownSystem;
  readonly marked: HeadSet;
  /** The moves of the given system that a move stands for. A pop must end a call's path, or the run. */
  liftMove(move: Move): Move[];
}

/**
 * Leaves out each unmarked symbol, other than an entry, whose rules do nothing and all lead on to one other symbol: a `skip`, or a branch
 * or loop with only such in it. Once variables are hidden, that is most of a program. Needs a single control location.
 */
export function contractIdleSteps(system: PushdownSystem, marked: HeadSet): Contraction {
  const { rules, symbolCount, scopeOf, start } = system;
  const index = rulesByHead(system);
  const stays = new Uint8Array(symbolCount);
  stays[start.symbol] = 1;
  for (let rule = 0; rule < rules.count; rule++)
    if (rules.savedSymbol[rule] !== NONE) stays[rules.nextSymbol[rule]] = 1;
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

  const kept = new Int32Array(symbolCount);
  let keptCount = 0;
  const numbers = new Int32Array(symbolCount);
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    if (onward[symbol] !== NONE) continue;
    kept[keptCount] = symbol;
    numbers[symbol] = keptCount++;
  }
  const renumber = (symbol: number) => (symbol === NONE ? NONE : numbers[destination(symbol)]);
  const table = new RuleTable();
  table.reserve(rules.count);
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
      symbolCount: keptCount,
      scopeOf: kept.subarray(0, keptCount).map((symbol) => scopeOf[symbol]),
      rules: table,
      start: { control: 0, symbol: numbers[start.symbol] },
    },
    marked: {
      conditionAt: (control, symbol) => marked.conditionAt(control, symbol === NONE ? NONE : kept[symbol]),
      heads: () => markedHeads.map(({ control, symbol }) => ({ control, symbol: renumber(symbol) })),
    },
    liftMove(move) {
      const rule = table.origin[move.rule];
      const moves = [{ ...move, rule }];
      let at = move.call ? rules.savedSymbol[rule] : rules.nextSymbol[rule];
      for (; at !== NONE && onward[at] !== NONE; at = rules.nextSymbol[onward[at]])
        moves.push({ rule: onward[at], next: NO_VALUES, saved: NO_VALUES });
      return moves;
    },
  };
}
