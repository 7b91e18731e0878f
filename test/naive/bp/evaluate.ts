import type { Stack } from '../semantics/configurations.js';
import { matches } from '../semantics/patterns.js';
import { range, type Values } from '../semantics/values.js';
import type { Expression, Operator } from './tree.js';

export interface Environment {
  /** The variables in scope, before and after the statement. */
  readonly now: Values;
  readonly next?: Values;
  readonly stack?: Stack;
}

/** The kind of an implicit assertion that has failed. */
export type Failure = 'overflow' | 'index' | 'division' | 'shift';

export const EITHER = [0, 1];

const STRICT: Partial<Record<Operator, (a: number, b: number) => number | boolean | Failure>> = {
  '!': (a) => 1 - a,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '^': (a, b) => a ^ b,
  '&.': (a, b) => a & b,
  '^.': (a, b) => a ^ b,
  '|.': (a, b) => a | b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
  minus: (a) => -a,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*.': (a, b) => a * b,
  '/': (a, b) => (b === 0 ? 'division' : Math.trunc(a / b)),
  '%': (a, b) => (b === 0 ? 'division' : a % b),
  '<<': (a, b) => (b < 0 ? 'shift' : a * 2 ** b),
  '>>': (a, b) => (b < 0 ? 'shift' : Math.floor(a / 2 ** b)),
};

export const isFailure = (result: unknown): result is Failure => typeof result === 'string';

/** Goes on from each result that is no failure. */
export function andThen<A, B>(results: (A | Failure)[], next: (value: A) => (B | Failure)[]): (B | Failure)[] {
  return [...new Set(results.flatMap((result) => (isFailure(result) ? [result] : next(result))))];
}

/** One result of each, from left to right, as far as the first failure. */
export function inTurn<T>(lists: (T | Failure)[][]): (T[] | Failure)[] {
  return lists.reduce<(T[] | Failure)[]>(
    (done, list) => andThen<T[], T[]>(done, (prefix) => andThen<T, T[]>(list, (item) => [[...prefix, item]])),
    [[]],
  );
}

/** The ways in which an evaluation can end. Each `*` is chosen afresh, so its operands are independent. */
export function results(expression: Expression, environment: Environment): (number | Failure)[] {
  const { now, next } = environment;
  switch (expression.op) {
    case 'constant':
    case 'number':
      return [Number(expression.value)];
    case 'variable': {
      const values = expression.primed ? next : now;
      const { name, index } = expression;
      return index
        ? andThen(results(index, environment), (at) => [values[`${name}[${at}]`] ?? 'index'])
        : [values[name]];
    }
    case '*':
      return range(0, 2 ** (expression.bits ?? 1) - 1);
    case 'stack':
      return [Number(matches(expression.pattern, environment.stack))];
    case 'A':
    case 'E': {
      const [low, high, body] = expression.operands;
      const goesOn = Number(expression.op === 'A');
      const bodyAt = (value: number) => results(body, { ...environment, now: { ...now, [expression.name]: value } });
      return andThen(inTurn([results(low, environment), results(high, environment)]), ([from, to]: number[]) =>
        range(from, to).reduce<(number | Failure)[]>(
          (done, value) => andThen(done, (truth) => (truth === goesOn ? bodyAt(value) : [truth])),
          [goesOn],
        ),
      );
    }
  }
  const { op } = expression;
  const operands = expression.operands.map((operand) => results(operand, environment));
  const [first, second, third] = operands;
  if (op === '&') return andThen(first, (a) => (a ? second : [0]));
  if (op === '|') return andThen(first, (a) => (a ? [1] : second));
  if (op === '=>') return andThen(first, (a) => (a ? second : [1]));
  if (op === '?:') return andThen(first, (a) => (a ? second : third));
  if (op === 'schoose') return andThen(first, (a) => (a ? [1] : andThen(second, (b) => (b ? [0] : EITHER))));
  return andThen<number[], number>(inTurn(operands), ([a, b]) => {
    const result = STRICT[op](a, b);
    // Adding 0 turns -0 into 0.
    return [isFailure(result) ? result : Number(result) + 0];
  });
}

/** The values that an expression can have. */
export function outcomes(expression: Expression, environment: Environment): number[] {
  return results(expression, environment).filter((result) => typeof result === 'number');
}

/** A missing expression is true. */
export function canHold(expression: Expression | undefined, environment: Environment): boolean {
  return !expression || outcomes(expression, environment).includes(1);
}
