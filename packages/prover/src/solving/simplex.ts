import type { Range } from '@moped/system';
import { gcd, gcdOfAll, nearestToZero } from '../terms/integers.js';

/** The sum of the variables, each times its factor, is within the range. */
export interface Row extends Range {
  readonly factors: bigint[];
}

/** The denominator is positive. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** `denominator * basic` is the sum of the columns' variables, each times its factor. */
interface Equation {
  basic: number;
  denominator: bigint;
  factors: bigint[];
}

/**
 * Rational values that satisfy the rows, or undefined. This is the simplex method with bounds (Dutertre and de Moura,
 * CAV 2006), and Bland's rule. It starts at 0, so the values tend to be small. The rows must be in lowest terms, with
 * a positive first factor, and no two may have the same factors.
 */
export function solveOverRationals(
  rows: readonly Row[],
  width: number,
  spend: (operations: number) => void,
): Fraction[] | undefined {
  // Each row with several variables gets one more, which stands for its sum.
  const bounds = new Array<Range | undefined>(width).fill(undefined);
  const equations: Equation[] = [];
  for (const row of rows) {
    const first = row.factors.findIndex((factor) => factor !== 0n);
    if (first === row.factors.findLastIndex((factor) => factor !== 0n)) bounds[first] = row;
    else equations.push({ basic: bounds.push(row) - 1, denominator: 1n, factors: row.factors });
  }
  const columns = Array.from({ length: width }, (_, variable) => variable);
  const values = columns.map((variable) => nearestToZero(bounds[variable]?.low ?? 0n, bounds[variable]?.high ?? 0n));
  const numeratorOf = ({ factors }: Equation) =>
    factors.reduce((sum, factor, column) => (factor === 0n ? sum : sum + factor * values[column]), 0n);

  function firstViolation(): { equation: Equation; bound: bigint; mustRise: boolean } | undefined {
    let first: ReturnType<typeof firstViolation>;
    for (const equation of equations) {
      const range = bounds[equation.basic];
      if (!range || (first && first.equation.basic < equation.basic)) continue;
      const numerator = numeratorOf(equation);
      if (numerator < range.low * equation.denominator) first = { equation, bound: range.low, mustRise: true };
      else if (numerator > range.high * equation.denominator) first = { equation, bound: range.high, mustRise: false };
    }
    return first;
  }

  for (let violation = firstViolation(); violation; violation = firstViolation()) {
    spend(equations.length * width);
    const { equation, bound, mustRise } = violation;
    let entering = -1;
    for (const [column, factor] of equation.factors.entries()) {
      const range = bounds[columns[column]];
      const hasRoom = !range || values[column] !== (factor > 0n === mustRise ? range.high : range.low);
      if (factor !== 0n && hasRoom && (entering < 0 || columns[column] < columns[entering])) entering = column;
    }
    if (entering < 0) return undefined;
    pivot(equations, equation, entering);
    [equation.basic, columns[entering]] = [columns[entering], equation.basic];
    values[entering] = bound;
  }

  const solution = new Array<Fraction>(bounds.length);
  for (const [column, variable] of columns.entries())
    solution[variable] = { numerator: values[column], denominator: 1n };
  for (const equation of equations)
    solution[equation.basic] = { numerator: numeratorOf(equation), denominator: equation.denominator };
  return solution.slice(0, width);
}

/** Solves an equation for the variable of a column, which then stands for the former basic variable. */
function pivot(equations: readonly Equation[], solved: Equation, column: number): void {
  const sign = solved.factors[column] < 0n ? -1n : 1n;
  const denominator = sign * solved.factors[column];
  solved.factors = solved.factors.map((factor, at) => (at === column ? sign * solved.denominator : -sign * factor));
  solved.denominator = denominator;
  for (const equation of equations) {
    const multiple = equation.factors[column];
    if (equation === solved || multiple === 0n) continue;
    const factors = equation.factors.map(
      (factor, at) => (at === column ? 0n : denominator * factor) + multiple * solved.factors[at],
    );
    equation.denominator *= denominator;
    const common = equation.denominator === 1n ? 1n : gcd(equation.denominator, gcdOfAll(factors));
    equation.factors = common === 1n ? factors : factors.map((factor) => factor / common);
    equation.denominator /= common;
  }
}
