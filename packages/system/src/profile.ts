import type { Variable } from './system/expression.js';

/** How a search tells where its work goes. */
export interface CostProbe {
  /** The model's symbol that it is busy with, or NONE. */
  symbol(): number;
  /** How much each variable adds to what it holds, in any one unit. */
  variables(): Iterable<readonly [Variable, number]>;
}

/** Where the work of a run has gone, by sampling. It tells the user what to simplify when a limit is reached. */
export class Profile {
  readonly bySymbol = new Map<number, number>();
  readonly byVariable = new Map<Variable, number>();

  sample(probe: CostProbe): void {
    const symbol = probe.symbol();
    if (symbol >= 0) add(this.bySymbol, symbol, 1);
  }

  /** Divides a search's work among the variables. */
  apportion(probe: CostProbe, work: number): void {
    const parts = [...probe.variables()];
    const whole = parts.reduce((sum, [, part]) => sum + part, 0);
    for (const [variable, part] of parts) if (part > 0) add(this.byVariable, variable, (work * part) / whole);
  }
}

function add<Key>(sums: Map<Key, number>, key: Key, amount: number): void {
  sums.set(key, (sums.get(key) ?? 0) + amount);
}
