import {
  type Bounded,
  bitsOf,
  type ComparisonOperator,
  capped,
  checkBits,
  combineBounded,
  compare,
  type Expression,
  FALSE,
  LIMITS,
  limitExceeded,
  literal,
  TRUE,
} from '@moped/system';
import type * as bp from '../grammar/tree.js';
import type { Reporter } from '../lowering/reporter.js';
import type { Amount, Case, Failure, Outcomes, Truth } from './outcomes.js';

/** `%` repeats its operands, and each `? :` doubles the cases. */
const MAX_SIZE = 100_000;

const [ZERO, ONE] = [literal(0n), literal(1n)];

/** Integer operations on the cases of their operands. */
export class Arithmetic {
  constructor(
    private readonly outcomes: Outcomes,
    private readonly reporter: Reporter,
  ) {}

  exactly(value: Bounded, at: bp.Identifier): Amount {
    const { term, low, high } = checkBits(value, () => this.reporter.locate(at));
    return { cases: [{ term, low, high, guard: TRUE, size: 1 }], failures: [] };
  }

  /** Keeps the values that are within bounds, and fails on the others. */
  within(amount: Amount, low: bigint, high: bigint, place: Omit<Failure, 'condition'>): Amount {
    const { pool } = this.outcomes;
    return this.demanding(amount, place, (value) =>
      pool.and(comparison('>=', value, literal(low)), comparison('<=', value, literal(high))),
    );
  }

  /** `at` is the operator. */
  calculate(operator: bp.Calculation, left: Amount, given: Amount, at: bp.Identifier): Amount {
    let right = given;
    if (operator === '/' || operator === '%')
      right = this.demanding(given, { kind: 'division', at, text: 'the divisor is not 0' }, (value) =>
        comparison('!=', value, ZERO),
      );
    else if (operator === '<<' || operator === '>>')
      right = this.demanding(given, { kind: 'shift', at, text: 'the shift is not negative' }, (value) =>
        comparison('>=', value, ZERO),
      );
    if (operator === '<<') right = this.shortShift(left, right, at);
    const cases = this.pairs(left, right, at).flatMap(({ first, second, guard }) => {
      const value = this.apply(operator, first, second, at);
      const copies = operator === '%' || (operator === '>>' && first.low < 0n) ? 2 : 1;
      return value ? { ...value, guard, size: 1 + copies * (first.size + second.size) } : [];
    });
    this.limit(
      cases.reduce((sum, { size }) => sum + size, 0),
      at,
    );
    return { cases, failures: this.failuresOf(left, right) };
  }

  compare(operator: ComparisonOperator, left: Amount, right: Amount, at: bp.Identifier): Truth {
    const pairs = this.pairs(left, right, at);
    return this.testing(
      pairs.map(({ first, second, guard }) => ({ guard, condition: comparison(operator, first, second) })),
      this.failuresOf(left, right),
    );
  }

  /** The truth of a condition that has a form for each case. */
  testing(cases: readonly { guard: Expression; condition: Expression }[], failures: readonly Failure[]): Truth {
    const { pool } = this.outcomes;
    const where = (way: (condition: Expression) => Expression) =>
      pool.chain(
        'or',
        cases.map(({ guard, condition }) => pool.and(guard, way(condition))),
      );
    return { canBeTrue: where((same) => same), canBeFalse: where((condition) => pool.not(condition)), failures };
  }

  /** `condition ? first : second` */
  select(condition: Truth, first: Amount, second: Amount): Amount {
    return {
      cases: [
        ...this.narrowed(first.cases, () => condition.canBeTrue),
        ...this.narrowed(second.cases, () => condition.canBeFalse),
      ],
      failures: this.outcomes.branching(condition, first.failures, second.failures),
    };
  }

  /**
   * The amount of a left shift. If its bounds allow a result that is too wide to calculate, as a 32-bit variable's do,
   * it is asserted to be small. No variable could hold the result of a longer shift, unless that is 0.
   */
  private shortShift(shifted: Amount, amount: Amount, at: bp.Identifier): Amount {
    const most = LIMITS.integerBits;
    const room = LIMITS.termBits - shifted.cases.reduce((widest, each) => Math.max(widest, bitsOf(each)), 0);
    if (amount.cases.every(({ low, high }) => high <= room || low > most)) return amount;
    const isZero = this.compare('=', shifted, this.exactly(ZERO, at), at).canBeTrue;
    const { cases, failures } = this.demanding(
      amount,
      { kind: 'shift', at, text: `the shift is from 0 to ${most}` },
      (value) => this.outcomes.pool.or(comparison('<=', value, literal(BigInt(most))), isZero),
    );
    return { cases: cases.map((each) => ({ ...each, ...capped(each, most) })), failures };
  }

  private demanding(amount: Amount, place: Omit<Failure, 'condition'>, demand: (value: Bounded) => Expression): Amount {
    const { outcomes } = this;
    const tested = amount.cases.map((each) => ({ guard: each.guard, condition: demand(each) }));
    const failure = { ...place, condition: this.testing(tested, []).canBeFalse };
    return {
      cases: this.narrowed(amount.cases, (at) => tested[at].condition),
      failures: outcomes.followedBy(amount.failures, TRUE, [failure]),
    };
  }

  private narrowed(cases: readonly Case[], conditionOf: (at: number) => Expression): Case[] {
    return cases
      .map((each, at) => ({ ...each, guard: this.outcomes.pool.and(each.guard, conditionOf(at)) }))
      .filter(({ guard }) => guard !== FALSE);
  }

  private pairs(left: Amount, right: Amount, at: bp.Identifier) {
    this.limit(left.cases.length * right.cases.length, at);
    return left.cases.flatMap((first) =>
      right.cases.map((second) => ({ first, second, guard: this.outcomes.pool.and(first.guard, second.guard) })),
    );
  }

  private failuresOf(left: Amount, right: Amount): readonly Failure[] {
    return this.outcomes.followedBy(left.failures, this.outcomes.evaluationOf(left).completes, right.failures);
  }

  private apply(operator: bp.Calculation, left: Bounded, right: Bounded, at: bp.Identifier): Bounded | undefined {
    const combine = (basic: '+' | '-' | '*' | '/' | '<<', a: Bounded | undefined, b: Bounded | undefined) =>
      combineBounded(basic, a, b, () => this.reporter.locate(at));
    if (operator === '>>') {
      // Once all digits are gone, shifting further changes nothing.
      const places = capped(right, bitsOf(left));
      const power = combine('<<', ONE, places);
      if (left.low >= 0n) return combine('/', left, power);
      // Division rounds towards zero and a shift rounds down, so the dividend is first lifted above zero.
      const lift = literal(-left.low);
      return combine('-', combine('/', combine('+', left, combine('<<', lift, places)), power), lift);
    }
    if (operator !== '%') return combine(operator, left, right);
    const rest = combine('-', left, combine('*', combine('/', left, right), right));
    if (!rest || rest.term.kind === 'number') return rest;
    const most = (right.high + right.low > 0n ? right.high : -right.low) - 1n;
    return {
      term: rest.term,
      low: left.low < 0n ? -most : 0n,
      high: left.high < most && left.high >= 0n ? left.high : most,
    };
  }

  private limit(size: number, at: bp.Identifier): void {
    if (size > MAX_SIZE)
      throw limitExceeded(
        `this calculation expands to more than ${MAX_SIZE} operations`,
        this.reporter.locate(at),
        'store a part of it in a variable',
      );
  }
}

/** A constant where the bounds decide it. Both terms must be defined. */
export function comparison(operator: ComparisonOperator, left: Bounded, right: Bounded): Expression {
  const [least, most] = [left.low - right.high, left.high - right.low];
  const differences = [least, most, ...(least < 0n && most > 0n ? [0n] : [])];
  const [verdict, ...others] = differences.map((difference) => compare(operator, literal(difference).term, ZERO.term));
  return others.every((other) => other === verdict) ? verdict : compare(operator, left.term, right.term);
}
