import {
  type Copy,
  checkBits,
  constant,
  type Element,
  type Expression,
  FALSE,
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
import type { ArrayVariable } from '../variables.js';
import type { Tables } from './actions.js';
import { Arithmetic, exactly } from './arithmetic.js';
import { EITHER, type IntegerValue, type Truth, type Truths } from './truths.js';

/** Works out what the expressions of one statement can yield, and where they fail. */
export class Evaluator {
  readonly truths: Truths;
  readonly arithmetic: Arithmetic;
  private readonly counters = new Map<form.Counter, bigint>();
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
        return exactly(literal(this.counters.get(integer) as bigint));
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
        return { cases: cases.map((each) => ({ ...each, ...wrapped(each, integer) })), failures };
      }
      case 'checked':
        return arithmetic.within(this.integer(integer.operands[0]), integer.low, integer.high, integer.check);
    }
  }

  /** The values of an element's index that are in range. */
  index({ array: { name, first, cells }, operands: [index], at }: form.Element): IntegerValue {
    const last = first + cells.length - 1;
    const text = `the index of '${name}' is from ${first} to ${last}`;
    return this.arithmetic.within(this.integer(index), BigInt(first), BigInt(last), { kind: 'index', at, text });
  }

  /** The index must be in range. */
  cell({ first, cells }: ArrayVariable, index: Term, copy: Copy): Reference | Element {
    if (index.kind !== 'number') return { kind: 'element', elements: cells, first, index, copy };
    return this.truths.pool.reference({ variable: cells[Number(index.value) - first], copy });
  }

  private read(element: form.Element): IntegerValue {
    const { cases, failures } = this.index(element);
    const cellAt = (index: Term) => unsigned(this.cell(element.array, index, element.copy), element.array.bits);
    return { cases: cases.map((each) => ({ ...each, ...cellAt(each.term) })), failures };
  }

  private expand({ counter, operands: [from, to, body], isUniversal, at }: form.Quantified): Truth {
    const { reporter } = this.tables;
    const [low, high] = [from, to].map((bound) => constantIn(this.integer(bound)));
    if (low === undefined || high === undefined) {
      reporter.error(at, "a quantifier's bound must be a constant", "use numbers, and names from 'define'");
      return FALSE;
    }
    const truths: Truth[] = [];
    const copy = (offset: number) => {
      this.counters.set(counter, low + BigInt(offset));
      truths.push(this.truth(body));
      return this.truths.canBeTrue(truths[offset]);
    };
    this.expansion ??= new Expansion();
    const count = Math.max(0, Number(high - low + 1n));
    this.expansion.expand(count, () => reporter.locate(at), copy);
    return this.truths.chain(isUniversal ? 'and' : 'or', truths);
  }
}

/** The one value that it has in every state, if there is one. */
export function constantIn({ cases }: IntegerValue): bigint | undefined {
  const [only] = cases;
  return cases.length === 1 && only.guard === TRUE && only.term.kind === 'number' ? only.term.value : undefined;
}
