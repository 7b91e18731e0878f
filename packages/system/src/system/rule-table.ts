import { tick } from '../errors/polling.js';

const COLUMNS = ['control', 'symbol', 'nextControl', 'nextSymbol', 'savedSymbol', 'action', 'origin'] as const;

/**
 * Rules `control <symbol> --> nextControl <nextSymbol savedSymbol>`, a typed array to a column so that tens of
 * millions fit. A step has no `savedSymbol`, and a pop has neither symbol. Growing replaces the arrays.
 */
export class RuleTable {
  count = 0;
  control = new Int32Array(64);
  symbol = new Int32Array(64);
  nextControl = new Int32Array(64);
  nextSymbol = new Int32Array(64);
  savedSymbol = new Int32Array(64);
  /** An index into the system's actions. */
  action = new Int32Array(64);
  /** In a transformed system, the rule that this one stands for, or NONE. In a lowered model, the lowering's own. */
  origin = new Int32Array(64);

  add(
    control: number,
    symbol: number,
    nextControl: number,
    nextSymbol: number,
    savedSymbol: number,
    action: number,
    origin: number,
  ): number {
    tick();
    const rule = this.count;
    if (rule === this.control.length) this.reserve(2 * rule);
    // Memory that is never written costs nothing, and these columns stay zero in a program, or without variables.
    if (control !== 0) this.control[rule] = control;
    if (nextControl !== 0) this.nextControl[rule] = nextControl;
    if (origin !== 0) this.origin[rule] = origin;
    if (action !== 0) this.action[rule] = action;
    this.symbol[rule] = symbol;
    this.nextSymbol[rule] = nextSymbol;
    this.savedSymbol[rule] = savedSymbol;
    return this.count++;
  }

  /** The same rules with their actions renumbered. The other columns are shared, so neither table may grow. */
  withActions(numbers: Int32Array): RuleTable {
    const action = new Int32Array(this.count);
    for (let rule = 0; rule < this.count; rule++) action[rule] = numbers[this.action[rule]];
    return Object.assign(new RuleTable(), this, { action });
  }

  copy(): RuleTable {
    const copy = Object.assign(new RuleTable(), this);
    copy.reserve(this.control.length + 1);
    return copy;
  }

  reserve(capacity: number): void {
    if (capacity <= this.control.length) return;
    for (const column of COLUMNS) {
      const grown = new Int32Array(capacity);
      grown.set(this[column].subarray(0, this.count));
      this[column] = grown;
    }
  }
}
