import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import { Sketch } from '@moped/pushdown';
import {
  cached,
  diagnostic,
  type Expression,
  LimitError,
  Meter,
  PRICES,
  type Reference,
  referencesOf,
  tick,
  type Variable,
} from '@moped/system';
import { CODE_BITS, type ValueCodes } from '../program/value-codes.js';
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

/** By BDD variable, the digit of a slot that it stands for. */
type Owners = ReadonlyMap<number, { slot: number; position: number }>;

/** All the values of such a variable could never be listed. */
function isWide({ bits }: Variable): boolean {
  return bits >= CODE_BITS;
}

/** One step may give wide variables no more combinations of values than this. */
const MOST_WIDE_SOLUTIONS = 2 ** 14;

export function hasManyValues({ bits }: Variable): boolean {
  return 2 ** bits > MOST_WIDE_SOLUTIONS;
}

/** The searches that list values cannot go on. */
export class TooManyValues extends LimitError {
  constructor({ name, hidden, isTemporary }: Variable) {
    const subject = hidden || isTemporary ? 'a result or an input' : `'${name}'`;
    const message = `with threads, this question lists values one by one, and ${subject} can take more than ${MOST_WIDE_SOLUTIONS} of them in one step`;
    super([
      diagnostic(
        'error',
        message,
        undefined,
        'give it a first value or a narrower type, or ask with -r or --assertions',
      ),
    ]);
  }
}

/** Solves conditions with BDDs, once for each combination of the values that they read. */
export class Relations {
  bytes = 0;
  private readonly sketch: Sketch;

  /**
   * `conditions` mention all the variables that those of a relation ever will. A variable that has `representatives`
   * takes no other values.
   */
  constructor(
    conditions: readonly Expression[],
    private readonly codes: ValueCodes,
    private readonly representatives: ReadonlyMap<Variable, readonly bigint[]>,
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
        if (given[slot] !== UNKNOWN)
          fixed.set(digit, (this.codes.valueBehind(given[slot]) >> BigInt(position)) & 1n ? TRUE : FALSE);
      const encoder = sketch.encoder(fixed);
      const all = bdd.andAll(conditions.map((condition) => encoder.encode(condition)));
      const root = this.representative(bdd.exists(all, bdd.variableSet(others)), slots, given);
      const solutions = this.listSolutions(root, slots, owners, given);
      this.bytes += (solutions.length + 1) * (8 * slots.length + 50);
      return solutions;
    };
    const known = new Map<string, readonly (readonly number[])[]>();
    return { slots, solve: (given) => cached(known, given.join(), () => solve(given)) };
  }

  /** The solutions in which each value that they decide is one of its variable's representatives. */
  private representative(root: Bdd, slots: readonly Slot[], given: readonly number[]): Bdd {
    const { sketch, representatives } = this;
    const { bdd } = sketch;
    const domains = slots.flatMap(({ variable, copy }, slot) => {
      const values = given[slot] === UNKNOWN ? representatives.get(variable) : undefined;
      if (!values) return [];
      const digits = sketch.digitsOf(variable, copy);
      if (bdd.exists(root, bdd.variableSet(digits)) === root) return [];
      const cubeOf = (value: bigint) =>
        bdd.cube(digits.map((digit, at) => [digit, ((value >> BigInt(at)) & 1n) === 1n] as const));
      return bdd.orAll(values.map(cubeOf));
    });
    return bdd.andAll([root, ...domains]);
  }

  private listSolutions(root: Bdd, slots: readonly Slot[], owners: Owners, given: readonly number[]): number[][] {
    const { bdd } = this.sketch;
    const solutions: number[][] = [];
    const open = slots.flatMap((_, slot) => (given[slot] === UNKNOWN ? slot : []));
    // By slot: the digits that the path has passed, and those of them that are set.
    const [passed, set] = [slots.map(() => 0n), slots.map(() => 0n)];
    /** The least value of a slot above a given one that agrees with the path, if there is one. */
    const after = (slot: number, value: bigint) => {
      const { variable } = slots[slot];
      const few = passed[slot] === 0n ? this.representatives.get(variable) : undefined;
      if (few) return few.find((each) => each > value);
      const free = BigInt.asUintN(variable.bits, ((value | passed[slot]) + 1n) & ~passed[slot]);
      return free === 0n ? undefined : free | set[slot];
    };
    const complete = () => {
      const split = open.filter((slot) => passed[slot] !== 0n || slots[slot].isForced);
      // Those of which the path says nothing come first, for the blame.
      const wide = split
        .toSorted((a, b) => Number(passed[a] - passed[b]))
        .map((slot) => slots[slot].variable)
        .filter(isWide);
      const values = [...set];
      // Counts through the digits that the path leaves open.
      for (let carried = 0; carried <= split.length; ) {
        this.spend(PRICES.listSolution + slots.length);
        if (wide.length > 0 && solutions.length >= MOST_WIDE_SOLUTIONS)
          throw new TooManyValues(wide.find(({ hidden, isTemporary }) => !hidden && !isTemporary) ?? wide[0]);
        const solution = [...given];
        for (const slot of split) solution[slot] = this.codes.codeOf(values[slot]);
        solutions.push(solution);
        for (carried = 0; carried < split.length; carried++) {
          const slot = split[carried];
          const next = after(slot, values[slot]);
          values[slot] = next ?? set[slot];
          if (next !== undefined) break;
        }
        if (carried === split.length) return;
      }
    };
    // A path can be as long as an array has bits, so the nodes on it are kept in a list.
    const path: { node: Bdd; slot: number; digit: bigint }[] = [];
    for (let node = root; ; ) {
      for (; node !== TRUE && node !== FALSE; node = bdd.low(node)) {
        const { slot, position } = owners.get(bdd.topVariable(node)) as { slot: number; position: number };
        path.push({ node, slot, digit: 1n << BigInt(position) });
        passed[slot] ^= 1n << BigInt(position);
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
