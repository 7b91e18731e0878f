import {
  type Bounded,
  bitsOf,
  type ComparisonOperator,
  capped,
  combineBounded,
  compare,
  conditional,
  type Expression,
  FALSE,
  LIMITS,
  limitExceeded,
  literal,
  type Span,
  TRUE,
} from '@moped/system';
import type * as form from '../form.js';
import type { Reporter } from '../reporter.js';
import type { Case, Failure, IntegerValue, Truth, Truths } from './truths.js';

/** `%` repeats its operands, and a `? :` may double the cases. */
const MAX_SIZE = 100_000;

const [ZERO, ONE] = [literal(0n), literal(1n)];

export function exactly({ term, low, high }: Bounded): IntegerValue {
  return { cases: [{ term, low, high, guard: TRUE, size: 1 }], failures: [] };
}

/** Integer operations. An operand is a list of guarded terms, and an operation combines every pair of them. */
export class Arithmetic {
  constructor(
    private readonly truths: Truths,
    private readonly reporter: Reporter,
  ) {}

  /** Keeps the values that are within bounds, and fails on the others. */
  within(amount: IntegerValue, low: bigint, high: bigint, check: Omit<Failure, 'condition'>): IntegerValue {
    const { pool } = this.truths;
    return this.demanding(amount, check, (value) =>
      pool.and(comparison('>=', value, literal(low)), comparison('<=', value, literal(high))),
    );
  }

  /** `at` is the operator. */
  calculate(operator: form.Operator, left: IntegerValue, given: IntegerValue, at: Span): IntegerValue {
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

  compare(operator: ComparisonOperator, left: IntegerValue, right: IntegerValue, at: Span): Truth {
    const pairs = this.pairs(left, right, at);
    return this.testing(
      pairs.map(({ first, second, guard }) => ({ guard, condition: comparison(operator, first, second) })),
      this.failuresOf(left, right),
    );
  }

  /** The truth of a condition that is given case by case, each under its guard. */
  testing(cases: readonly { guard: Expression; condition: Expression }[], failures: readonly Failure[]): Truth {
    const { pool } = this.truths;
    const where = (way: (condition: Expression) => Expression) =>
      pool.chain(
        'or',
        cases.map(({ guard, condition }) => pool.and(guard, way(condition))),
      );
    return this.truths.of(
      where((same) => same),
      where((condition) => pool.not(condition)),
      failures,
    );
  }

  /** `condition ? first : second` */
  select(condition: Truth, first: IntegerValue, second: IntegerValue): IntegerValue {
    const [a, b] = [first, second].map(({ cases, failures }) =>
      cases.length === 1 && failures.length === 0 ? cases[0] : undefined,
    );
    // Constants stay cases, so that a program without integer variables has only Boolean conditions.
    const isTerm = a && b && (a.term.kind !== 'number' || b.term.kind !== 'number');
    if (isTerm && condition.kind !== 'uncertain' && condition.kind !== 'constant')
      return { cases: [{ ...conditional(condition, a, b), guard: TRUE, size: 1 + a.size + b.size }], failures: [] };
    return {
      cases: [
        ...this.narrowed(first.cases, () => this.truths.canBeTrue(condition)),
        ...this.narrowed(second.cases, () => this.truths.canBeFalse(condition)),
      ],
      failures: this.truths.branching(condition, first, second),
    };
  }

  /** One term that has a value in every state. */
  total({ cases, failures }: IntegerValue): IntegerValue {
    const otherwise = (failures.length === 0 && cases.at(-1)) || exactly(ZERO).cases[0];
    const merged = cases.reduceRight((rest, each) => {
      if (each === rest || each.guard === TRUE) return each;
      return { ...conditional(each.guard, each, rest), guard: TRUE, size: 1 + each.size + rest.size };
    }, otherwise);
    return { cases: [{ ...merged, guard: TRUE }], failures: [] };
  }

  /**
   * The amount of a left shift. If its bounds allow a result that is too wide to calculate, as a 32-bit variable's do,
   * it is asserted to be small. No variable could hold the result of a longer shift, unless that is 0.
   */
  private shortShift(shifted: IntegerValue, amount: IntegerValue, at: Span): IntegerValue {
    const most = LIMITS.integerBits;
    const room = LIMITS.termBits - shifted.cases.reduce((widest, each) => Math.max(widest, bitsOf(each)), 0);
    if (amount.cases.every(({ low, high }) => high <= room || low > most)) return amount;
    const isZero = this.truths.canBeTrue(this.compare('=', shifted, exactly(ZERO), at));
    const { cases, failures } = this.demanding(
      amount,
      { kind: 'shift', at, text: `the shift is from 0 to ${most}` },
      (value) => this.truths.pool.or(comparison('<=', value, literal(BigInt(most))), isZero),
    );
    return { cases: cases.map((each) => ({ ...each, ...capped(each, most) })), failures };
  }

  private demanding(
    amount: IntegerValue,
    check: Omit<Failure, 'condition'>,
    demand: (value: Bounded) => Expression,
  ): IntegerValue {
    const { truths } = this;
    const tested = amount.cases.map((each) => ({ guard: each.guard, condition: demand(each) }));
    const failure = { ...check, condition: truths.canBeFalse(this.testing(tested, [])) };
    return {
      cases: this.narrowed(amount.cases, (at) => tested[at].condition),
      failures: truths.followedBy(amount.failures, TRUE, [failure]),
    };
  }

  private narrowed(cases: readonly Case[], conditionOf: (at: number) => Expression): Case[] {
    return cases
      .map((each, at) => ({ ...each, guard: this.truths.pool.and(each.guard, conditionOf(at)) }))
      .filter(({ guard }) => guard !== FALSE);
  }

  private pairs(left: IntegerValue, right: IntegerValue, at: Span) {
    this.limit(left.cases.length * right.cases.length, at);
    return left.cases.flatMap((first) =>
      right.cases.map((second) => ({ first, second, guard: this.truths.pool.and(first.guard, second.guard) })),
    );
  }

  private failuresOf(left: IntegerValue, right: IntegerValue): readonly Failure[] {
    return this.truths.followedBy(left.failures, this.truths.completionOf(left).completes, right.failures);
  }

  private apply(operator: form.Operator, left: Bounded, right: Bounded, at: Span): Bounded | undefined {
    const combine = (basic: Exclude<form.Operator, '%' | '>>'>, a: Bounded | undefined, b: Bounded | undefined) =>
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

  private limit(size: number, at: Span): void {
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
