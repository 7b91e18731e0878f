import { type Formula, holds, rangeOfWidth, type Term } from '@moped/prover';
import {
  type Term as Calculation,
  type ComparisonOperator,
  cached,
  calculate,
  type Element,
  type Expression,
  PRICES,
  positionIn,
  type Reference,
  type Scope,
  type Variable,
  wrap,
} from '@moped/system';
import { alwaysFits, variableIn } from './assignments.js';
import type { Environment, Later } from './environment.js';

export type Test = () => Formula;
export type Value = () => Term;

/** Thrown for a condition that only diagrams can decide. */
export class Inexpressible extends Error {}

/** Compiles the expressions of one scope to functions that evaluate them symbolically. */
export class Evaluator {
  private readonly tests = new Map<Expression, Test>();
  private readonly values = new Map<Calculation, Value>();
  private readonly definedness = new Map<Calculation, Test[]>();

  constructor(
    private readonly environment: Environment,
    private readonly scope: Scope,
  ) {}

  test(expression: Expression): Test {
    return cached(this.tests, expression, () => {
      this.environment.meter.spend(PRICES.compileNode);
      return this.compileTest(expression);
    });
  }

  /** It is arbitrary where the term is undefined. */
  value(term: Calculation): Value {
    return cached(this.values, term, () => {
      this.environment.meter.spend(PRICES.compileNode);
      const value = this.compileValue(term);
      return term.kind === 'number' || term.kind === 'variable' ? value : this.remembered(value);
    });
  }

  /** The term wrapped to a width. Within it, wrapping to at least as many bits makes no difference, and is left out. */
  wrapped(term: Calculation, bits: number, isSigned: boolean): Value {
    const { calculator } = this.environment;
    const width = { bits, isSigned };
    const range = rangeOfWidth(width);
    let inner = term;
    while (inner.kind === 'wrap' && inner.bits >= bits) inner = inner.operand;
    const variable = variableIn(inner);
    if (inner.kind === 'number') return this.value({ kind: 'number', value: wrap(inner.value, width) });
    const value = variable && variable.bits >= bits ? this.stored(inner as Reference | Element) : this.value(inner);
    if (variable?.bits === bits && (variable.isSigned ?? false) === isSigned) return value;
    return () => calculator.wrap(value(), width, range);
  }

  /** The term has a value where all of these hold. */
  whereDefined(term: Calculation): Test[] {
    return cached(this.definedness, term, () => [...new Set(this.compileDefinedness(term))]);
  }

  all(tests: readonly Test[]): Test {
    return this.junction('and', tests);
  }

  /** Is the index that of one of the elements? */
  inRange({ index, first, elements }: Pick<Element, 'index' | 'first' | 'elements'>): Test {
    const { formulas } = this.environment;
    const [value, range] = [this.value(index), [{ low: BigInt(first), high: BigInt(first + elements.length - 1) }]];
    return () => formulas.within(value(), range);
  }

  /** As the state holds it: a signed value with its sign. */
  stored(mentioned: Reference | Element): Value {
    const { environment } = this;
    if (mentioned.kind === 'element') return this.element(mentioned);
    const { variable, copy } = mentioned;
    if (copy !== 'current') return () => this.readLater(variable, copy);
    const position = positionIn(variable.isGlobal ? environment.globals : this.scope, variable) as number;
    return variable.isGlobal
      ? () => environment.read(environment.state.globals, position, variable)
      : () => environment.read(environment.state.locals, position, variable);
  }

  private readLater(variable: Variable, copy: 'next' | 'saved'): Term {
    const { environment } = this;
    const later = environment.later as Later;
    const { scope, values } = variable.isGlobal ? { scope: environment.globals, values: later.globals } : later[copy];
    return environment.read(values, positionIn(scope, variable) as number, variable);
  }

  private element({ elements, first, index, copy }: Element): Value {
    const { environment } = this;
    const { terms, calculator } = environment;
    const [low, high] = [BigInt(first), BigInt(first + elements.length - 1)];
    const indexValue = this.value(index);
    const cells: Value[] = [];
    const cellAt = (at: bigint) => {
      if (at < low || at > high) return terms.zero;
      const offset = Number(at) - first;
      cells[offset] ??= this.stored({ kind: 'variable', variable: elements[offset], copy });
      environment.nodes++;
      return cells[offset]();
    };
    return () => {
      const chosen = indexValue();
      if (!chosen.form) return cellAt(chosen.offset);
      const range = environment.state.conditions.rangeOf(chosen);
      const within = { low: range.low < low ? low : range.low, high: range.high > high ? high : range.high };
      return calculator.select(chosen, within, cellAt);
    };
  }

  private compileValue(term: Calculation): Value {
    const { terms, formulas, calculator } = this.environment;
    switch (term.kind) {
      case 'number': {
        const constant = terms.constant(term.value);
        return () => constant;
      }
      case 'variable':
      case 'element':
        return this.wrapped(term, (term.kind === 'variable' ? term.variable : term.elements[0]).bits, false);
      case 'wrap':
        return this.wrapped(term.operand, term.bits, term.isSigned);
      case 'conditional': {
        const [test, first, second] = [
          this.test(term.condition),
          this.value(term.whenTrue),
          this.value(term.whenFalse),
        ];
        return () => {
          const condition = this.environment.state.conditions.simplified(test());
          if (typeof condition === 'boolean') return condition ? first() : second();
          return formulas.conditional(condition, first(), second());
        };
      }
      case 'arithmetic': {
        const { operator } = term;
        const [leftValue, rightValue] = [this.value(term.left), this.value(term.right)];
        return () => {
          const left = leftValue();
          const right = rightValue();
          if (!left.form && !right.form) return terms.constant(calculate(operator, left.offset, right.offset) ?? 0n);
          if (operator === '+' || operator === '-') return terms.sum(left, right, operator === '+' ? 1n : -1n);
          if (operator === '<<') return calculator.apply('*', left, calculator.power(right));
          if (operator === 'min') return formulas.conditional(formulas.compare('<', left, right), left, right);
          return calculator.apply(operator, left, right);
        };
      }
    }
  }

  private compileDefinedness(term: Calculation): Test[] {
    const { formulas, terms } = this.environment;
    switch (term.kind) {
      case 'number':
      case 'variable':
        return [];
      case 'element':
        return [...this.whereDefined(term.index), this.inRange(term)];
      case 'wrap':
        return this.whereDefined(term.operand);
      case 'conditional': {
        const [first, second] = [this.whereDefined(term.whenTrue), this.whereDefined(term.whenFalse)];
        if (first.length + second.length === 0) return [];
        const [condition, whenTrue, whenFalse] = [this.test(term.condition), this.all(first), this.all(second)];
        return [this.remembered(() => formulas.either(condition(), whenTrue(), whenFalse()))];
      }
      case 'arithmetic': {
        const tests = [...this.whereDefined(term.left), ...this.whereDefined(term.right)];
        const demand = term.operator === '/' ? '!=' : term.operator === '<<' ? '>=' : undefined;
        if (!demand || (term.right.kind === 'number' && holds(demand, term.right.value, 0n))) return tests;
        const right = this.value(term.right);
        return [...tests, () => formulas.compare(demand, right(), terms.zero)];
      }
    }
  }

  private compileTest(expression: Expression): Test {
    const { formulas, calculator } = this.environment;
    switch (expression.kind) {
      case 'constant':
        return () => expression.value;
      case 'variable':
      case 'element': {
        const value = this.value(expression);
        return this.all([...this.whereDefined(expression), () => formulas.equals(value(), 1n)]);
      }
      case 'bit': {
        const [value, place] = [this.value(expression.of), 1n << BigInt(expression.position)];
        return () =>
          formulas.equals(calculator.wrap(calculator.floor(value(), place), { bits: 1, isSigned: false }), 1n);
      }
      case 'not': {
        const operand = this.test(expression.operand);
        return () => formulas.not(operand());
      }
      case 'and':
      case 'or':
        return this.junction(
          expression.kind,
          expression.operands.map((operand) => this.test(operand)),
        );
      case 'xor': {
        const operands = expression.operands.map((operand) => this.test(operand));
        return this.remembered(() =>
          operands.reduce<Formula>(
            (parity, operand) => formulas.either(operand(), formulas.not(parity), parity),
            false,
          ),
        );
      }
      case 'compare': {
        const { operator, left, right } = expression;
        const comparison = this.comparison(operator, left, right);
        return this.all([...this.whereDefined(left), ...this.whereDefined(right), comparison]);
      }
      default:
        throw new Inexpressible();
    }
  }

  private comparison(operator: ComparisonOperator, left: Calculation, right: Calculation): Test {
    const { formulas } = this.environment;
    // Bits are equal with a sign if they are without, and a signed variable is then read as it is held.
    const bits = [left, right].map(variableIn).find((variable) => variable?.isSigned)?.bits;
    const takesSign =
      bits && (operator === '=' || operator === '!=') && alwaysFits(left, bits) && alwaysFits(right, bits);
    const [leftValue, rightValue] = [left, right].map((side) =>
      takesSign ? this.wrapped(side, bits, true) : this.value(side),
    );
    let latestLeft: Term | undefined;
    let latestRight: Term | undefined;
    let latest: Formula;
    return () => {
      const first = leftValue();
      const second = rightValue();
      if (first === latestLeft && second === latestRight) return latest;
      latest = formulas.compare(operator, first, second);
      latestLeft = first;
      latestRight = second;
      return latest;
    };
  }

  private junction(kind: 'and' | 'or', tests: readonly Test[]): Test {
    const { environment } = this;
    const neutral = kind === 'and';
    if (tests.length < 2) return tests[0] ?? (() => neutral);
    return this.remembered(() => {
      let first: Formula = neutral;
      let all: Formula[] | undefined;
      for (let at = 0; at < tests.length; at++) {
        environment.nodes++;
        const operand = tests[at]();
        if (operand === neutral) continue;
        if (operand === !neutral) return operand;
        if (first === neutral) first = operand;
        else if (all) all.push(operand);
        else all = [first, operand];
      }
      return all ? environment.formulas.junction(kind, all) : first;
    });
  }

  /** Expressions share their parts, and the rules of one head share their expressions. */
  private remembered<T>(evaluate: () => T): () => T {
    const { environment } = this;
    let epoch = -1;
    let result: T;
    return () => {
      if (epoch !== environment.epoch) {
        environment.nodes++;
        result = evaluate();
        epoch = environment.epoch;
      }
      return result;
    };
  }
}
