import type { Random } from '../random.js';
import { range } from '../semantics/values.js';
import { type Expression, operation, type Range, type Variable } from './tree.js';

/** A variable as a rule sees it. */
export interface Visible extends Variable {
  readonly primes: number;
}

function number(value: number): Expression {
  return { op: 'number', value };
}

function read({ name, primes }: Visible, index?: Expression): Expression {
  return { op: 'variable', name, primes, operands: index ? [index] : [] };
}

/** The variable itself, or each of its elements. */
export function elementsOf(variable: Visible): Expression[] {
  return variable.indices ? range(...variable.indices).map((index) => read(variable, number(index))) : [read(variable)];
}

export function conjunction(parts: readonly Expression[]): Expression | undefined {
  return parts.length > 0 ? parts.reduce((a, b) => operation('&', a, b)) : undefined;
}

/** Says that an element has this value. */
export function pinned(variable: Variable, element: Expression, value: number): Expression {
  if (variable.bits) return operation('=', element, number(value));
  return value ? element : operation('!', element);
}

/** Makes expressions over some variables. */
export class Expressions {
  private readonly booleans: Visible[];
  private readonly integers: Visible[];

  constructor(
    private readonly random: Random,
    private readonly variables: readonly Visible[],
    private readonly bound: readonly string[] = [],
  ) {
    this.booleans = variables.filter(({ bits }) => !bits);
    this.integers = variables.filter(({ bits }) => bits);
  }

  condition(depth: number): Expression {
    const { random } = this;
    const numeric = this.integers.length + this.bound.length;
    if (depth <= 0) {
      return random.oneOf<Expression>(
        [this.booleans.length * 3, () => this.element(random.pick(this.booleans))],
        [numeric * 4 + 0.1, () => this.comparison(random.pick([0, 0, 1, 1, 2]))],
        [0.2, () => ({ op: 'boolean', value: random.chance(0.7) })],
      );
    }
    const operand = () => this.condition(random.between(0, depth - 1));
    return random.oneOf(
      [3, () => operation('!', operand())],
      [7, () => operation(random.pick(['&', '&', '|', '|', '^', '==', '=>']), operand(), operand())],
      [0.5, () => operation('==', operand(), { op: 'boolean', value: random.chance(0.5) })],
      [this.variables.some(({ indices }) => indices) ? 3 : 0.5, () => this.quantified(depth)],
    );
  }

  comparison(depth: number): Expression {
    const op = this.random.pick(['<', '<=', '=', '=', '!=', '>=', '>']);
    return operation(op, this.term(depth), this.term(this.random.between(0, depth)));
  }

  /** Gives each element of a variable a new value. */
  assignment(target: Visible): Expression[] {
    const { random } = this;
    return elementsOf(target).map((element) => {
      if (random.chance(0.35)) return pinned(target, element, random.between(0, 2 ** (target.bits ?? 1) - 1));
      if (!target.bits) return operation(random.pick(['==', '==', '^']), element, this.condition(random.between(0, 1)));
      return operation(random.pick(['=', '=', '=', '=', '<=', '!=']), element, this.term(random.between(0, 1)));
    });
  }

  /** Says that a variable keeps its value, in one of the ways that people write it, or nearly says so. */
  preservation(target: Visible): Expression[] {
    const { random } = this;
    const kept = (index?: Expression) => {
      const sides = random.sample([read(target, index), read({ ...target, primes: 0 }, index)], 2);
      return operation(target.bits ? '=' : '==', ...sides);
    };
    if (!target.indices) return [random.chance(0.05) ? operation('|', kept(), this.condition(0)) : kept()];
    if (random.chance(0.4)) return range(...target.indices).map((index) => kept(number(index)));
    const [from, to] = target.indices;
    const k: Expression = { op: 'bound', name: 'k' };
    const body = random.chance(0.25) ? operation('|', operation('=', k, this.term(0)), kept(k)) : kept(k);
    const covered: Range = random.chance(0.8) ? [from, to] : [from + random.between(0, 1), to + random.between(0, 1)];
    return [{ op: random.chance(0.05) ? 'E' : 'A', name: 'k', range: covered, operands: [body] }];
  }

  private quantified(depth: number): Expression {
    const { random } = this;
    const name = `k${this.bound.length}`;
    const from = random.between(0, 2);
    const body = new Expressions(random, this.variables, [...this.bound, name]).condition(depth - 1);
    return {
      op: random.pick(['A', 'E']),
      name,
      range: [from, Math.max(0, from + random.between(-1, 2))],
      operands: [body],
    };
  }

  private term(depth: number): Expression {
    const { random } = this;
    if (depth <= 0) {
      return random.oneOf<Expression>(
        [this.integers.length > 0 ? 5 : 0, () => this.element(random.pick(this.integers))],
        [this.bound.length * 3, () => ({ op: 'bound', name: random.pick(this.bound) })],
        [3, () => number(random.pick([0, 0, 1, 1, 1, 2, 2, 3, 5]))],
      );
    }
    const operand = () => this.term(random.between(0, depth - 1));
    const distance = () => (random.chance(0.3) ? operation('-', this.term(0), number(1)) : this.term(0));
    return random.oneOf(
      [8, () => operation(random.pick(['+', '+', '-', '-', '*', '/']), operand(), operand())],
      [1, () => operation('<<', operand(), distance())],
      [0.5, () => operation('negate', operand())],
    );
  }

  private element(variable: Visible): Expression {
    const { random } = this;
    if (!variable.indices) return read(variable);
    const others = this.variables.filter((each) => each !== variable);
    const index = random.oneOf<Expression>(
      [4, () => number(random.between(...variable.indices))],
      [this.bound.length * 6, () => ({ op: 'bound', name: random.pick(this.bound) })],
      [3, () => new Expressions(random, others, this.bound).term(random.pick([0, 0, 1]))],
    );
    return read(variable, index);
  }
}
