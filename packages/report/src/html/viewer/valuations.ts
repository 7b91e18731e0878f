import type { Shown } from '../../trace/visits.js';
import { InternTable } from './tables.js';

export interface Valuation {
  readonly number: number;
  readonly values: Shown;
  /** How many changes lie between it and the last valuation that was written in full. */
  readonly drift: number;
}

/** A valuation is written in full again after this many changes per variable, so that reading one stays cheap. */
const DRIFT_PER_VARIABLE = 8;

/** Writes each valuation as the changes to the one before it. */
export class ValuationTable {
  readonly scopes = new InternTable<string[]>();
  readonly records = new InternTable<number[]>();

  constructor(private readonly words: InternTable<string>) {}

  add(values: Shown, earlier: Valuation | undefined): Valuation {
    const changes = earlier && this.changesBetween(earlier.values, values);
    if (changes) {
      if (changes.length === 0) return earlier;
      const drift = earlier.drift + changes.length / 2;
      if (drift <= DRIFT_PER_VARIABLE * values.size) {
        return { number: this.records.numberOf([earlier.number, ...changes]), values, drift };
      }
    }
    const scope = this.scopes.numberOf([...values.keys()]);
    const words = Array.from(values.values(), (value) => this.words.numberOf(String(value)));
    return { number: this.records.numberOf([~scope, ...words]), values, drift: 0 };
  }

  /** Pairs of variable and new value; undefined if the two have different variables. */
  private changesBetween(before: Shown, after: Shown): number[] | undefined {
    if (before === after) return [];
    if (before.size !== after.size) return undefined;
    const changes: number[] = [];
    const names = before.keys();
    let variable = 0;
    for (const [name, value] of after) {
      if (names.next().value !== name) return undefined;
      if (before.get(name) !== value) changes.push(variable, this.words.numberOf(String(value)));
      variable++;
    }
    return changes;
  }
}
