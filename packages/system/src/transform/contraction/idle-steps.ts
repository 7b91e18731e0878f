import { tick } from '../../errors/polling.js';
import { rulesByHead } from '../../system/rule-index.js';
import type { PushdownSystem } from '../../system/system.js';
import { NONE } from '../../tables/none.js';

/**
 * The symbols whose rules do nothing and all lead on to one other symbol: a `skip`, or a branch or loop with only
 * such in it. Once variables are hidden, that is most of a program.
 */
export class IdleSteps {
  /** By symbol: a rule that leads on, or NONE if the symbol is not idle. */
  readonly onward: Int32Array;
  /** By idle symbol, one further along the way. */
  private readonly shortcut: Int32Array;

  /** No symbol that `stays` counts as idle. */
  constructor(system: PushdownSystem, stays: Uint8Array) {
    const { symbolCount, scopeOf } = system;
    const { action, nextSymbol, savedSymbol } = system.rules;
    const index = rulesByHead(system);
    this.onward = new Int32Array(symbolCount).fill(NONE);
    this.shortcut = new Int32Array(symbolCount);
    // Programs mostly flow towards later symbols, so going backwards meets the inner parts first.
    symbols: for (let symbol = symbolCount - 1; symbol >= 0; symbol--) {
      if (stays[symbol]) continue;
      let exit = NONE;
      for (let rule = index.first(0, symbol); rule !== NONE; rule = index.next(rule)) {
        const next = nextSymbol[rule];
        if (action[rule] !== 0 || next === NONE || savedSymbol[rule] !== NONE || scopeOf[next] !== scopeOf[symbol])
          continue symbols;
        const end = this.destination(next);
        if (end === symbol) continue;
        if (exit !== NONE && end !== this.shortcut[symbol]) continue symbols;
        exit = rule;
        this.shortcut[symbol] = end;
      }
      this.onward[symbol] = exit;
    }
  }

  /** The first symbol from this one on that is not idle. */
  destination(symbol: number): number {
    const { onward, shortcut } = this;
    tick();
    let end = symbol;
    while (onward[end] !== NONE) end = shortcut[end];
    if (end !== symbol) shortcut[symbol] = end;
    return end;
  }
}
