import { Arithmetic, BddLimitError, FALSE, TRUE } from '@moped/bdd';
import { expect, test } from 'vitest';
import { managerWith, ROWS, range, seeded, VARIABLES, valueIn } from './truth-tables.js';

const OPERATIONS = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => (b === 0n ? undefined : a / b),
  minimum: (a, b) => (a - b < 0n ? a : b),
  shiftLeft: (a, b) => (b < 0n ? undefined : a << b),
};
const COMPARISONS = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

const bdds = managerWith(VARIABLES.length);
const arithmetic = new Arithmetic(bdds);
const holds = (f, row) => bdds.evaluate(f, (variable) => valueIn(row, variable));

/* A term is paired with its value in each row of the truth table. */
const constant = (value) => ({ term: arithmetic.constant(BigInt(value)), values: ROWS.map(() => BigInt(value)) });
const unsigned = (first, width) => ({
  term: arithmetic.unsigned(range(width, first).map((variable) => bdds.literal(variable))),
  values: ROWS.map((row) => BigInt((row >> first) % (1 << width))),
});
const rowwise = (combine, a, b) =>
  a.values.map((x, row) => (x === undefined || b.values[row] === undefined ? undefined : combine(x, b.values[row])));
const apply = (name, a, b) => ({ term: arithmetic[name](a.term, b.term), values: rowwise(OPERATIONS[name], a, b) });

function check({ term, values }, name) {
  const actual = ROWS.map((row) => {
    if (!holds(term.defined, row)) return undefined;
    const digits = term.bits.reduceRight((value, bit) => 2n * value + BigInt(holds(bit, row)), 0n);
    return BigInt.asIntN(term.bits.length, digits);
  });
  expect(actual.join(), name).toBe(values.join());
  expect(values.filter((value) => value < term.min || value > term.max)).toEqual([]);
}

function checkComparisons(a, b) {
  for (const [operator, compare] of Object.entries(COMPARISONS)) {
    const f = arithmetic.compare(operator, a.term, b.term);
    expect(ROWS.map((row) => holds(f, row)).join(), operator).toBe(rowwise(compare, a, b).map(Boolean).join());
  }
}

function operands(first, widths) {
  const shifted = (width) => [-9, -4, -1, 0, 3].map((offset) => apply('add', unsigned(first, width), constant(offset)));
  return [...[-8, -3, -1, 0, 1, 2, 7].map(constant), ...widths.flatMap(shifted)];
}

test('every operation agrees with bigint on all small operands', () => {
  for (const a of operands(0, [1, 2, 4])) {
    for (const b of operands(4, [1, 3])) {
      for (const name of Object.keys(OPERATIONS)) check(apply(name, a, b), name);
      checkComparisons(a, b);
    }
  }
});

test.each(range(5))('nested terms, partly undefined, agree with bigint, seed %i', (seed) => {
  const draw = seeded(seed);
  const pool = [...operands(0, [3]), ...operands(3, [2]), ...operands(5, [2])];
  const any = () => pool[draw(pool.length)];
  const selection = (index) => {
    const first = draw(9) - 5;
    const elements = range(draw(8)).map(any);
    const terms = elements.map(({ term }) => term);
    return {
      term: arithmetic.select(index.term, first, terms),
      values: index.values.map((value, row) => elements[Number(value) - first]?.values[row]),
    };
  };
  for (let round = 0; round < 300; round++) {
    const name = [...Object.keys(OPERATIONS), 'select'][draw(6)];
    const result = name === 'select' ? selection(any()) : apply(name, any(), any());
    check(result, name);
    checkComparisons(result, any());
    const value = BigInt(draw(9) - 4);
    const equal = arithmetic.equalsConstant(result.term, value);
    expect(ROWS.filter((row) => holds(equal, row))).toEqual(ROWS.filter((row) => result.values[row] === value));
    if (result.term.bits.length < 8 && result.term.defined !== FALSE) pool.push(result);
  }
});

test('interleaved 32-bit integers are cheap to add and compare', () => {
  const wide = managerWith(96);
  const terms = new Arithmetic(wide);
  const [x, y, z] = range(3).map((copy) => terms.unsigned(range(32).map((bit) => wide.literal(93 - 3 * bit + copy))));
  const sum = terms.compare('=', z, terms.add(x, y));
  expect(wide.modelCount(sum, range(96))).toBe((2n ** 32n * (2n ** 32n + 1n)) / 2n);
  expect(wide.intersects(sum, terms.compare('<', z, x))).toBe(false);
  expect(wide.steps).toBeLessThan(10_000);
});

test('a term that is too wide is refused before any work', () => {
  const one = arithmetic.constant(1n);
  const huge = arithmetic.shiftLeft(unsigned(0, 3).term, arithmetic.constant(4000n));
  const before = bdds.steps;
  expect(() => arithmetic.shiftLeft(one, arithmetic.constant(1_000_000_000n))).toThrow(BddLimitError);
  expect(() => arithmetic.multiply(huge, huge)).toThrow(BddLimitError);
  expect(() => arithmetic.constant(1n << 4096n)).toThrow(BddLimitError);
  expect(() => arithmetic.unsigned(range(4097).map(() => TRUE))).toThrow(BddLimitError);
  expect(bdds.steps).toBe(before);
});
