import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import { Sketch } from '@moped/pushdown';
import {
  cached,
  type Expression,
  Meter,
  PRICES,
  type Reference,
  referencesOf,
  tick,
  type Variable,
} from '@moped/system';
import { UNKNOWN } from './locals.js';

/** A value that a relation is given or gives. */
export interface Slot extends Reference {
  /** It is never left unknown. */
  readonly isForced: boolean;
}

/** Conditions as a function from some values to all the ways of completing them. Other values may be any. */
export interface Relation {
  readonly slots: readonly Slot[];
  /** Takes and gives values by slot. The solutions are disjoint, and leave unknown what makes no difference. */
  solve(given: readonly number[]): readonly (readonly number[])[];
}

/** Solves conditions with BDDs, once for each combination of the values that they read. */
export class Relations {
  bytes = 0;
  private readonly sketch: Sketch;

  /** `conditions` mention all the variables that those of a relation ever will. */
  constructor(
    conditions: readonly Expression[],
    private readonly spend: (work: number) => void,
  ) {
    this.sketch = new Sketch(conditions, new Meter());
  }

  of(conditions: readonly Expression[], slots: readonly Slot[]): Relation {
    const { sketch } = this;
    const owners = new Map<number, { slot: number; position: number }>();
    const others: number[] = [];
    const places = new Map<Variable, number[]>();
    for (const [at, { variable }] of slots.entries()) cached(places, variable, () => []).push(at);
    for (const { variable, copy } of conditions.flatMap(referencesOf)) {
      const slot = places.get(variable)?.find((at) => slots[at].copy === copy) ?? -1;
      tick();
      for (const [position, digit] of sketch.digitsOf(variable, copy).entries()) {
        if (slot < 0) others.push(digit);
        else owners.set(digit, { slot, position });
      }
    }
    const solve = (given: readonly number[]) => {
      const { bdd } = sketch;
      this.spend(PRICES.solveCondition * (1 + conditions.length));
      bdd.safePoint();
      const fixed = new Map<number, Bdd>();
      for (const [digit, { slot, position }] of owners)
        if (given[slot] !== UNKNOWN) fixed.set(digit, (given[slot] >> position) & 1 ? TRUE : FALSE);
      const encoder = sketch.encoder(fixed);
      const all = bdd.andAll(conditions.map((condition) => encoder.encode(condition)));
      const solutions = this.listSolutions(bdd.exists(all, bdd.variableSet(others)), slots, owners, given);
      this.bytes += (solutions.length + 1) * (8 * slots.length + 50);
      return solutions;
    };
    const known = new Map<string, readonly (readonly number[])[]>();
    return { slots, solve: (given) => cached(known, given.join(), () => solve(given)) };
  }

  private listSolutions(
    root: Bdd,
    slots: readonly Slot[],
    owners: ReadonlyMap<number, { slot: number; position: number }>,
    given: readonly number[],
  ): number[][] {
    const { bdd } = this.sketch;
    const solutions: number[][] = [];
    const open = slots.flatMap((_, slot) => (given[slot] === UNKNOWN ? slot : []));
    // By slot: the digits that the path has passed, and those of them that are set.
    const [passed, set] = [slots.map(() => 0), slots.map(() => 0)];
    const complete = () => {
      const split = open.filter((slot) => passed[slot] !== 0 || slots[slot].isForced);
      const values = [...given];
      for (const slot of split) values[slot] = set[slot];
      // Counts through the digits that the path leaves open.
      for (let carried = 0; carried <= split.length; ) {
        this.spend(PRICES.listSolution + slots.length);
        solutions.push([...values]);
        for (carried = 0; carried < split.length; carried++) {
          const slot = split[carried];
          const free = ((values[slot] | passed[slot]) + 1) & ~passed[slot] & (2 ** slots[slot].variable.bits - 1);
          values[slot] = free | set[slot];
          if (free !== 0) break;
        }
        if (carried === split.length) return;
      }
    };
    // A path can be as long as an array has bits, so the nodes on it are kept in a list.
    const path: { node: Bdd; slot: number; digit: number }[] = [];
    for (let node = root; ; ) {
      for (; node !== TRUE && node !== FALSE; node = bdd.low(node)) {
        const { slot, position } = owners.get(bdd.topVariable(node)) as { slot: number; position: number };
        path.push({ node, slot, digit: 1 << position });
        passed[slot] ^= 1 << position;
      }
      if (node === TRUE) complete();
      let last = path.at(-1);
      for (; last && set[last.slot] & last.digit; last = path.at(-1)) {
        set[last.slot] ^= last.digit;
        passed[last.slot] ^= last.digit;
        path.pop();
      }
      if (!last) return solutions;
      set[last.slot] ^= last.digit;
      node = bdd.high(last.node);
    }
  }
}
