import {
  type Bounded,
  type Copy,
  checkBits,
  constant,
  type Element,
  type Expression,
  FALSE,
  InternalError,
  literal,
  type Reference,
  type Term,
  TRUE,
  tick,
  unsigned,
  type Variable,
  wrapped,
} from '@moped/system';
import { Expansion } from '../../text/quantifiers.js';
import type * as form from '../form.js';
import { checkedIndex } from '../form.js';
import type { ArrayVariable } from '../variables.js';
import type { Tables } from './actions.js';
import { Arithmetic, exactly } from './arithmetic.js';
import { type Case, EITHER, type IntegerValue, type Truth, type Truths } from './truths.js';

/** Works out what the expressions of one statement can yield, and where they fail. */
export class Evaluator {
  readonly truths: Truths;
  readonly arithmetic: Arithmetic;
  private counters: Map<form.Counter, IntegerValue> | undefined = undefined;

  private expansion: Expansion | undefined = undefined;

  /** The `unknown` Booleans can have either value. */
  constructor(
    private readonly tables: Tables,
    private readonly unknown?: ReadonlyMap<Variable, unknown>,
  ) {
    this.truths = tables.actions.truths;
    this.arithmetic = new Arithmetic(this.truths, tables.reporter);
  }

  truth(condition: form.Condition): Truth {
    const { truths, arithmetic } = this;
    tick(8);
    switch (condition.kind) {
      case 'constant':
        return constant(condition.value);
      case 'arbitrary':
        return EITHER;
      case 'stack':
        return condition;
      case 'variable':
        return this.unknown?.has(condition.variable) ? EITHER : truths.pool.reference(condition);
      case 'element': {
        const { cases, failures } = this.read(condition);
        const tests = cases.map(({ guard, term }) => ({ guard, condition: term as Reference | Element }));
        return arithmetic.testing(tests, failures);
      }
      case 'not':
        return truths.negated(this.truth(condition.operands[0]));
      case 'compare': {
        const [left, right] = condition.operands;
        return arithmetic.compare(condition.operator, this.integer(left), this.integer(right), condition.at);
      }
      case 'quantified':
        return this.expand(condition);
      case 'result':
        throw callLeftIn();
    }
    const operands: Truth[] = [];
    for (const operand of condition.operands) operands.push(this.truth(operand));
    return condition.kind === 'conditional'
      ? truths.select(operands[0], operands[1], operands[2])
      : truths.chain(condition.kind, operands);
  }

  canHold(condition: form.Condition): Expression {
    return this.truths.canBeTrue(this.truth(condition));
  }

  integer(integer: form.Integer): IntegerValue {
    const { arithmetic } = this;
    switch (integer.kind) {
      case 'number':
        return exactly(checkBits(literal(integer.value), () => this.tables.reporter.locate(integer.at)));
      case 'counter':
        return this.counters?.get(integer) as IntegerValue;
      case 'variable':
        return exactly(unsigned(this.truths.pool.reference(integer), integer.variable.bits));
      case 'element':
        return this.read(integer);
      case 'arithmetic': {
        const [left, right] = integer.operands;
        return arithmetic.calculate(integer.operator, this.integer(left), this.integer(right), integer.at);
      }
      case 'conditional': {
        const [condition, first, second] = integer.operands;
        return arithmetic.select(this.truth(condition), this.integer(first), this.integer(second));
      }
      case 'wrap': {
        const { cases, failures } = this.integer(integer.operands[0]);
        return { cases: cases.map((each) => withTerm(each, wrapped(each, integer))), failures };
      }
      case 'result':
        throw callLeftIn();
      case 'total':
        return arithmetic.total(this.integer(integer.operands[0]));
      case 'checked':
        return arithmetic.within(this.integer(integer.operands[0]), integer.low, integer.high, integer.check);
    }
  }

  /** The values of an element's index that are in range. */
  index(element: form.Element): IntegerValue {
    const index = this.integer(checkedIndex(element));
    return element.isChecked ? this.arithmetic.total(index) : index;
  }

  /** The index must be in range. */
  cell({ first, cells }: ArrayVariable, index: Term, copy: Copy): Reference | Element {
    if (index.kind !== 'number') return { kind: 'element', elements: cells, first, index, copy };
    return this.truths.pool.reference({ variable: cells[Number(index.value) - first], copy });
  }

  private read(element: form.Element): IntegerValue {
    const { cases, failures } = this.index(element);
    const cellAt = (index: Term) => unsigned(this.cell(element.array, index, element.copy), element.array.bits);
    return { cases: cases.map((each) => withTerm(each, cellAt(each.term))), failures };
  }

  private expand(quantified: form.Quantified): Truth {
    const { truths, arithmetic } = this;
    const {
      counter,
      operands: [from, to, body],
      isUniversal,
      at,
    } = quantified;
    const [low, high] = [this.integer(from), this.integer(to)];
    const [first, last] = [constantIn(low), constantIn(high)];
    const [kind, neutral] = isUniversal ? (['and', TRUE] as const) : (['or', FALSE] as const);
    const locate = () => this.tables.reporter.locate(at);
    const copies: Truth[] = [];
    this.counters ??= new Map();
    this.expansion ??= new Expansion();
    if (first !== undefined && last !== undefined) {
      for (const offset of this.expansion.offsets(Math.max(0, Number(last - first + 1n)), locate)) {
        this.counters.set(counter, exactly(literal(first + BigInt(offset))));
        copies.push(this.truth(body));
        this.expansion.count(truths.canBeTrue(copies[offset]), locate);
      }
      return truths.chain(kind, copies);
    }

    // The copy for `low + offset` counts where that is at most `high`. No copy follows one that cannot go on, such as
    // one that reads past the end of an array, so the bounds may be wide.
    const [start, end] = [low, high].map(({ cases }) => ({ cases, failures: [] }));
    for (const offset of this.expansion.openOffsets(locate)) {
      const value = offset === 0 ? start : arithmetic.calculate('+', start, exactly(literal(BigInt(offset))), at);
      const isInRange = arithmetic.compare('<=', value, end, at);
      if (truths.canBeTrue(isInRange) === FALSE) break;
      this.counters.set(counter, value);
      const truth = this.truth(body);
      copies.push(truths.select(isInRange, truth, neutral));
      this.expansion.count(truths.canBeTrue(copies[offset]), locate);
      if (truths[isUniversal ? 'canBeTrue' : 'canBeFalse'](truth) === FALSE) break;
    }
    return truths.select(arithmetic.compare('<=', low, high, at), truths.chain(kind, copies), neutral);
  }
}

/** For expressions that share their parts, as those of a step that was executed symbolically do. None has a quantifier. */
export class SharingEvaluator extends Evaluator {
  private readonly known = new Map<form.Expression, Truth | IntegerValue>();

  override truth(condition: form.Condition): Truth {
    const [left, right] = condition.kind === 'compare' ? condition.operands : [];
    // Programs test the same variables against the same constants again and again. Such tests become one expression.
    if (left?.kind === 'variable' && right?.kind === 'number' && 'operator' in condition)
      return this.truths.pool.named(
        left.variable,
        `${condition.operator}${right.value}`,
        () => super.truth(condition) as Expression,
      );
    const truth = (this.known.get(condition) as Truth | undefined) ?? super.truth(condition);
    if ('operands' in condition) this.known.set(condition, truth);
    return truth;
  }

  override integer(integer: form.Integer): IntegerValue {
    const value = (this.known.get(integer) as IntegerValue | undefined) ?? super.integer(integer);
    if ('operands' in integer) this.known.set(integer, value);
    return value;
  }
}

function withTerm({ guard, size }: Case, { term, low, high }: Bounded): Case {
  return { term, low, high, guard, size };
}

function callLeftIn(): InternalError {
  return new InternalError('a call stands where it cannot become a step');
}

/** The one value that it has in every state, if there is one. */
export function constantIn({ cases }: IntegerValue): bigint | undefined {
  const [only] = cases;
  return cases.length === 1 && only.guard === TRUE && only.term.kind === 'number' ? only.term.value : undefined;
}
