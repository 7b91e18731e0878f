import { type AssertionKind, type Bounded, type Expression, FALSE, TRUE } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import type { ExpressionPool } from '../lowering/expression-pool.js';

/** An implicit assertion, and the states in which it is the first to fail. */
export interface Failure {
  readonly kind: AssertionKind;
  readonly at: bp.Identifier;
  readonly text: string;
  readonly condition: Expression;
}

/** How an evaluation can end. It stops at the first failure; with a choice, it may both fail and complete. */
export interface Evaluation {
  readonly completes: Expression;
  readonly failures: readonly Failure[];
}

export interface Truth {
  readonly canBeTrue: Expression;
  readonly canBeFalse: Expression;
  readonly failures: readonly Failure[];
}

/** A value that an integer expression can have where the guard holds. The term is defined there. */
export interface Case extends Bounded {
  readonly guard: Expression;
  /** Of the term as a tree. */
  readonly size: number;
}

export interface Amount {
  readonly cases: readonly Case[];
  readonly failures: readonly Failure[];
}

/** Combines what operands can yield, from left to right. Long lists go by halves, so that no result nests deeply. */
export class Outcomes {
  constructor(readonly pool: ExpressionPool) {}

  certain(condition: Expression): Truth {
    return { canBeTrue: condition, canBeFalse: this.pool.not(condition), failures: [] };
  }

  negated({ canBeTrue, canBeFalse, failures }: Truth): Truth {
    return { canBeTrue: canBeFalse, canBeFalse: canBeTrue, failures };
  }

  evaluationOf(outcome: Truth | Amount): Evaluation {
    const { failures } = outcome;
    if (failures.length === 0) return { completes: TRUE, failures };
    const ways = 'cases' in outcome ? outcome.cases.map(({ guard }) => guard) : [outcome.canBeTrue, outcome.canBeFalse];
    return { completes: this.pool.chain('or', ways), failures };
  }

  /** The earlier failures, and the later ones where `reached` holds. Each place occurs once. */
  followedBy(earlier: readonly Failure[], reached: Expression, later: readonly Failure[]): readonly Failure[] {
    const all = [...earlier];
    for (const failure of later) {
      const condition = this.pool.and(reached, failure.condition);
      const known = all.findIndex(({ kind, at }) => kind === failure.kind && at.start === failure.at.start);
      if (known >= 0) all[known] = { ...failure, condition: this.pool.or(all[known].condition, condition) };
      else if (condition !== FALSE) all.push({ ...failure, condition });
    }
    return all;
  }

  inTurn(evaluations: readonly Evaluation[]): Evaluation {
    return byHalves(evaluations, { completes: TRUE, failures: [] }, (first, second) => ({
      completes: this.pool.and(first.completes, second.completes),
      failures: this.followedBy(first.failures, first.completes, second.failures),
    }));
  }

  /** Stops at the first operand that is false. */
  all(operands: readonly Truth[]): Truth {
    const { pool } = this;
    const plain = this.conditionsOf(operands);
    if (plain) return this.certain(pool.chain('and', plain));
    return byHalves(operands, this.certain(TRUE), (first, second) => ({
      canBeTrue: pool.and(first.canBeTrue, second.canBeTrue),
      canBeFalse: pool.or(first.canBeFalse, pool.and(first.canBeTrue, second.canBeFalse)),
      failures: this.followedBy(first.failures, first.canBeTrue, second.failures),
    }));
  }

  /** Stops at the first operand that is true. */
  some(operands: readonly Truth[]): Truth {
    const plain = this.conditionsOf(operands);
    if (plain) return this.certain(this.pool.chain('or', plain));
    return this.negated(this.all(operands.map((operand) => this.negated(operand))));
  }

  parity(operands: readonly Truth[]): Truth {
    const plain = this.conditionsOf(operands);
    if (plain) return this.certain(this.pool.chain('xor', plain));
    return byHalves(operands, this.certain(FALSE), (first, second) => this.select(first, this.negated(second), second));
  }

  /** `condition ? first : second` */
  select(condition: Truth, first: Truth, second: Truth): Truth {
    const { pool } = this;
    const where = (way: 'canBeTrue' | 'canBeFalse') =>
      pool.or(pool.and(condition.canBeTrue, first[way]), pool.and(condition.canBeFalse, second[way]));
    return {
      canBeTrue: where('canBeTrue'),
      canBeFalse: where('canBeFalse'),
      failures: this.branching(condition, first.failures, second.failures),
    };
  }

  branching(condition: Truth, first: readonly Failure[], second: readonly Failure[]): readonly Failure[] {
    return this.followedBy(
      this.followedBy(condition.failures, condition.canBeTrue, first),
      condition.canBeFalse,
      second,
    );
  }

  /** The operands as plain conditions, if none can fail or choose. */
  private conditionsOf(operands: readonly Truth[]): Expression[] | undefined {
    const isPlain = ({ canBeTrue, canBeFalse, failures }: Truth) =>
      failures.length === 0 && (canBeFalse === this.pool.not(canBeTrue) || canBeTrue === this.pool.not(canBeFalse));
    return operands.every(isPlain) ? operands.map(({ canBeTrue }) => canBeTrue) : undefined;
  }
}

function byHalves<T>(items: readonly T[], neutral: T, join: (first: T, second: T) => T): T {
  if (items.length <= 1) return items[0] ?? neutral;
  const middle = items.length >> 1;
  return join(byHalves(items.slice(0, middle), neutral, join), byHalves(items.slice(middle), neutral, join));
}
