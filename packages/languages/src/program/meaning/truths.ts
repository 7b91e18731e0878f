import { type Bounded, type Expression, FALSE, TRUE } from '@moped/system';
import type { Check } from '../form.js';
import { byHalves } from '../halves.js';
import type { ExpressionPool } from './expression-pool.js';

/** An implicit assertion, and the states in which it is the first to fail. */
export interface Failure extends Check {
  readonly condition: Expression;
}

/** How an evaluation can end. It stops at the first failure; with a choice, it may both fail and complete. */
export interface Completion {
  readonly completes: Expression;
  readonly failures: readonly Failure[];
}

/** The value of a condition that may choose or fail. Where it cannot fail, it can be true or false, or both. */
interface Uncertain {
  readonly kind: 'uncertain';
  readonly canBeTrue: Expression;
  readonly canBeFalse: Expression;
  readonly failures: readonly Failure[];
}

export type Truth = Expression | Uncertain;

/** A value that an integer expression can have where the guard holds. The term is defined there. */
export interface Case extends Bounded {
  readonly guard: Expression;
  /** Of the term as a tree. */
  readonly size: number;
}

export interface IntegerValue {
  readonly cases: readonly Case[];
  readonly failures: readonly Failure[];
}

const NO_FAILURES: readonly Failure[] = [];
export const COMPLETE: Completion = { completes: TRUE, failures: NO_FAILURES };
export const EITHER: Truth = { kind: 'uncertain', canBeTrue: TRUE, canBeFalse: TRUE, failures: NO_FAILURES };

export function failuresOf(value: Truth | IntegerValue): readonly Failure[] {
  return 'failures' in value ? value.failures : NO_FAILURES;
}

/**
 * The connectives. Each choice occurs once, so operands choose independently, and what a connective can yield follows
 * from what they can. Long lists go by halves, so that no result nests deeply.
 */
export class Truths {
  constructor(readonly pool: ExpressionPool) {}

  of(canBeTrue: Expression, canBeFalse: Expression, failures = NO_FAILURES): Truth {
    const isCertain = failures.length === 0 && canBeFalse === this.pool.not(canBeTrue);
    return isCertain ? canBeTrue : { kind: 'uncertain', canBeTrue, canBeFalse, failures };
  }

  canBeTrue(truth: Truth): Expression {
    return truth.kind === 'uncertain' ? truth.canBeTrue : truth;
  }

  canBeFalse(truth: Truth): Expression {
    return truth.kind === 'uncertain' ? truth.canBeFalse : this.pool.not(truth);
  }

  negated(truth: Truth): Truth {
    return truth.kind === 'uncertain'
      ? this.of(truth.canBeFalse, truth.canBeTrue, truth.failures)
      : this.pool.not(truth);
  }

  chain(kind: 'and' | 'or' | 'xor', operands: readonly Truth[]): Truth {
    const { pool } = this;
    if (areCertain(operands)) return pool.chain(kind, operands);
    if (operands.some((operand) => failuresOf(operand).length > 0))
      return byHalves(operands, (first, second) => this.pair(kind, first, second));
    const trues = operands.map((operand) => this.canBeTrue(operand));
    const falses = operands.map((operand) => this.canBeFalse(operand));
    if (kind !== 'xor') return this.of(pool.chain(kind, trues), pool.chain(kind === 'and' ? 'or' : 'and', falses));
    // One operand that can be either lets the parity be either.
    const either = operands.flatMap(({ kind }, at) => (kind === 'uncertain' ? pool.and(trues[at], falses[at]) : []));
    const [isOpen, parity] = [pool.chain('or', either), pool.chain('xor', trues)];
    return this.of(pool.or(isOpen, parity), pool.or(isOpen, pool.not(parity)));
  }

  /** `condition ? first : second` */
  select(condition: Truth, first: Truth, second: Truth): Truth {
    const { pool } = this;
    const where = (way: 'canBeTrue' | 'canBeFalse') =>
      pool.or(
        pool.and(this.canBeTrue(condition), this[way](first)),
        pool.and(this.canBeFalse(condition), this[way](second)),
      );
    if (areCertain([condition, first, second])) return where('canBeTrue');
    return this.of(where('canBeTrue'), where('canBeFalse'), this.branching(condition, first, second));
  }

  /** The failures of `condition ? first : second`. */
  branching(condition: Truth, first: Truth | IntegerValue, second: Truth | IntegerValue): readonly Failure[] {
    const early = this.followedBy(failuresOf(condition), this.canBeTrue(condition), failuresOf(first));
    return this.followedBy(early, this.canBeFalse(condition), failuresOf(second));
  }

  completionOf(value: Truth | IntegerValue): Completion {
    if (!('failures' in value) || value.failures.length === 0) return COMPLETE;
    const ways = 'cases' in value ? value.cases.map(({ guard }) => guard) : [value.canBeTrue, value.canBeFalse];
    return { completes: this.pool.chain('or', ways), failures: value.failures };
  }

  inTurn(completions: readonly Completion[]): Completion {
    if (completions.every(({ completes, failures }) => failures.length === 0 && completes === TRUE)) return COMPLETE;
    return byHalves(completions, (first, second) => ({
      completes: this.pool.and(first.completes, second.completes),
      failures: this.followedBy(first.failures, first.completes, second.failures),
    }));
  }

  /** The earlier failures, and the later ones where `reached` holds. Each place occurs once. */
  followedBy(earlier: readonly Failure[], reached: Expression, later: readonly Failure[]): readonly Failure[] {
    const all = [...earlier];
    for (const failure of later) {
      const condition = this.pool.and(reached, failure.condition);
      const known = all.findIndex(
        ({ kind, at, text }) => kind === failure.kind && at.start === failure.at.start && text === failure.text,
      );
      if (known >= 0) all[known] = { ...failure, condition: this.pool.or(all[known].condition, condition) };
      else if (condition !== FALSE) all.push({ ...failure, condition });
    }
    return all;
  }

  /** The second operand can fail only where it is evaluated. */
  private pair(kind: 'and' | 'or' | 'xor', first: Truth, second: Truth): Truth {
    if (kind === 'xor') return this.select(first, this.negated(second), second);
    return kind === 'and' ? this.select(first, second, FALSE) : this.select(first, TRUE, second);
  }
}

function areCertain(truths: readonly Truth[]): truths is readonly Expression[] {
  return truths.every(({ kind }) => kind !== 'uncertain');
}
