import type { Frame, Stack } from '../semantics/configurations.js';
import { matches } from '../semantics/patterns.js';
import { range, type Values } from '../semantics/values.js';
import type { Arithmetic, Comparison, Expression } from './tree.js';

export interface Environment {
  /** Both are indexed by the number of primes. */
  readonly globals: readonly Values[];
  readonly frames: readonly (Frame | undefined)[];
  readonly stack?: Stack;
  readonly bound?: Values;
}

/** Undefined after a division by zero, a negative shift or an index out of range. */
type Integer = bigint | undefined;

const ARITHMETIC: Record<Arithmetic, (a: bigint, b: bigint) => Integer> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '<<': (a, b) => (b < 0n ? undefined : a * 2n ** b),
};

const COMPARISONS: Record<Comparison, (a: bigint, b: bigint) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

function integerOf(term: Expression, environment: Environment): Integer {
  if (term.op === 'number') return BigInt(term.value);
  if (term.op === 'bound') return BigInt(environment.bound[term.name]);
  if (!('operands' in term)) throw new Error(`'${term.op}' is not a term`);
  const operands = term.operands.map((operand) => integerOf(operand, environment));
  if (operands.includes(undefined)) return undefined;
  if (term.op === 'negate') return -operands[0];
  if (term.op !== 'variable') return ARITHMETIC[term.op as Arithmetic](operands[0], operands[1]);
  const frame = environment.frames[term.primes];
  const values = frame?.scope.includes(term.name) ? frame.locals : environment.globals[term.primes];
  const value = values[operands.length > 0 ? `${term.name}[${operands[0]}]` : term.name];
  return value === undefined ? undefined : BigInt(value);
}

/** A missing expression is true. */
export function isTrue(expression: Expression | undefined, environment: Environment): boolean {
  if (!expression) return true;
  switch (expression.op) {
    case 'boolean':
      return expression.value;
    case 'variable':
      return integerOf(expression, environment) === 1n;
    case 'stack':
      return matches(expression.pattern, environment.stack);
    case 'A':
    case 'E': {
      const holdsFor = (value: number) =>
        isTrue(expression.operands[0], { ...environment, bound: { ...environment.bound, [expression.name]: value } });
      const values = range(...expression.range);
      return expression.op === 'A' ? values.every(holdsFor) : values.some(holdsFor);
    }
    case 'number':
    case 'bound':
      throw new Error(`'${expression.op}' is not Boolean`);
  }
  const [a, b] = expression.operands;
  switch (expression.op) {
    case '!':
      return !isTrue(a, environment);
    case '&':
      return isTrue(a, environment) && isTrue(b, environment);
    case '|':
      return isTrue(a, environment) || isTrue(b, environment);
    case '=>':
      return !isTrue(a, environment) || isTrue(b, environment);
    case '^':
      return isTrue(a, environment) !== isTrue(b, environment);
    case '==':
      return isTrue(a, environment) === isTrue(b, environment);
  }
  const left = integerOf(a, environment);
  const right = integerOf(b, environment);
  return left !== undefined && right !== undefined && COMPARISONS[expression.op as Comparison](left, right);
}
