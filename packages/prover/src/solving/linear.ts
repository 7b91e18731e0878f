import { InternalError } from '@moped/system';
import { floorOf, gcdOfAll, larger, magnitude, smaller } from '../terms/integers.js';
import { unscaled } from '../terms/terms.js';
import { type Fraction, type Row, solveOverRationals } from './simplex.js';

/** Counts the work of a search, and throws to end one that goes too far. */
export interface Effort {
  spend(operations: number): void;
  descend(depth: number): void;
}

/** A row with no more values than this may be split even where its value is whole. */
const FEW_VALUES = 16n;

/**
 * Integers that satisfy the rows, or undefined. Every variable must have a row of its own, for its bounds. Equations
 * are eliminated as in Pugh's Omega test, and the rest is branch and bound.
 */
export function solveOverIntegers(
  given: readonly Row[],
  width: number,
  effort: Effort,
  depth = 0,
): bigint[] | undefined {
  effort.descend(depth);
  const undoings: Undoing[] = [];
  let rows = inLowestTerms(given);
  while (rows?.some(isEquation)) {
    effort.spend(rows.length * width);
    rows = withoutEquations(rows, undoings);
    rows &&= inLowestTerms(rows);
  }
  if (!rows) return undefined;
  effort.spend(rows.length * width);
  const relaxed = solveOverRationals(rows, width, effort.spend);
  if (!relaxed) return undefined;

  let values = relaxed.every(isWhole)
    ? relaxed.map(({ numerator, denominator }) => numerator / denominator)
    : undefined;
  for (const half of values ? [] : halves(rows, relaxed, depth))
    values ??= solveOverIntegers([...rows, half], width, effort, depth + 1);
  for (const undo of values ? undoings.reverse() : []) undo(values as bigint[]);
  return values;
}

/** Turns values of the variables after a substitution into those before it. */
type Undoing = (values: bigint[]) => void;

const isEquation = ({ low, high }: Row) => low === high;
const isWhole = ({ numerator, denominator }: Fraction) => numerator % denominator === 0n;

/** Divides each row by its common factor, rounds its bounds inwards, and joins parallel rows. Undefined if one is empty. */
function inLowestTerms(rows: readonly Row[]): Row[] | undefined {
  const byFactors = new Map<string, Row>();
  for (const row of rows) {
    const first = row.factors.find((factor) => factor !== 0n);
    if (first === undefined) {
      if (row.low > 0n || row.high < 0n) return undefined;
      continue;
    }
    const scale = first < 0n ? -gcdOfAll(row.factors) : gcdOfAll(row.factors);
    const factors = scale === 1n ? row.factors : row.factors.map((factor) => factor / scale);
    let { low, high } = scale === 1n ? row : unscaled(row, scale, 0n);
    let key = '';
    for (let at = 0; at < factors.length; at++) if (factors[at] !== 0n) key += `${at}*${Number(factors[at])} `;
    for (let known = byFactors.get(key); known; known = byFactors.get(key)) {
      // Large factors may differ though their keys agree.
      if (known.factors.some((factor, at) => factor !== factors[at])) key += '+';
      else {
        [low, high] = [larger(low, known.low), smaller(high, known.high)];
        break;
      }
    }
    if (low > high) return undefined;
    byFactors.set(key, { factors, low, high });
  }
  return [...byFactors.values()];
}

/** Each equation takes a variable with it. Undefined if one has no solution. */
function withoutEquations(given: readonly Row[], undoings: Undoing[]): Row[] | undefined {
  const rows = given.map(({ factors, low, high }) => ({ factors: [...factors], low, high }));
  for (const equation of rows.filter(isEquation)) {
    if (equation.factors.every((factor) => factor === 0n)) continue;
    const column = reduceToOneFactor(equation, rows, undoings);
    if (equation.low % equation.factors[column] !== 0n) return undefined;
    const value = equation.low / equation.factors[column];
    for (const row of rows) {
      if (row.factors[column] === 0n) continue;
      row.low -= value * row.factors[column];
      row.high -= value * row.factors[column];
      row.factors[column] = 0n;
    }
    undoings.push((values) => {
      values[column] = value;
    });
  }
  return rows;
}

/** Euclid's algorithm on the columns: changes the variables until the equation has only one. Returns its column. */
function reduceToOneFactor({ factors }: Row, rows: readonly Row[], undoings: Undoing[]): number {
  for (;;) {
    const used = [...factors.keys()].filter((column) => factors[column] !== 0n);
    const least = used.reduce((best, column) =>
      magnitude(factors[column]) <= magnitude(factors[best]) ? column : best,
    );
    if (used.length === 1) return least;
    const affected = rows.filter((row) => row.factors[least] !== 0n);
    for (const column of used) {
      if (column === least) continue;
      const quotient = factors[column] / factors[least];
      for (const row of affected) row.factors[column] -= quotient * row.factors[least];
      undoings.push((values) => {
        values[least] -= quotient * values[column];
      });
    }
  }
}

/**
 * Two rows, of which every integer solution satisfies one. Mostly they cut out the fractional value of the narrowest row
 * that has one. That alone can creep along a thin band for ever, so deep down a narrow row is halved now and then, until
 * it is an equation.
 */
function halves(rows: readonly Row[], relaxed: readonly Fraction[], depth: number): Row[] {
  const byWidth = rows.toSorted((a, b) => (a.high - a.low < b.high - b.low ? -1 : 1));
  const cut = (row: Row, at: bigint) => {
    const both = [
      { ...row, high: at },
      { ...row, low: at + 1n },
    ];
    return at < 0n ? both.reverse() : both;
  };
  const [narrowest] = byWidth;
  if (depth > 2 && depth % 2 === 1 && narrowest.high - narrowest.low < FEW_VALUES)
    return cut(narrowest, floorOf(narrowest.low + narrowest.high, 2n));
  for (const row of byWidth) {
    const value = valueOfRow(row, relaxed);
    if (!isWhole(value)) return cut(row, floorOf(value.numerator, value.denominator));
  }
  throw new InternalError('the rows do not determine their variables');
}

function valueOfRow({ factors }: Row, values: readonly Fraction[]): Fraction {
  let [numerator, denominator] = [0n, 1n];
  for (const [column, factor] of factors.entries()) {
    if (factor === 0n) continue;
    numerator = numerator * values[column].denominator + factor * values[column].numerator * denominator;
    denominator *= values[column].denominator;
  }
  return { numerator, denominator };
}
