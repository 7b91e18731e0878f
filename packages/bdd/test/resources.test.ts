import { BddLimitError, FALSE, TRUE } from '@moped/bdd';
import { expect, test } from 'vitest';
import { managerWith, range, seeded, separatedEquality } from './truth-tables.js';

function expectUsable(bdds) {
  bdds.collect();
  expect(bdds.modelCount(separatedEquality(bdds, 8), range(16))).toBe(256n);
}

test('a collection keeps exactly the roots and the literals', () => {
  const bdds = managerWith(20);
  const equal = separatedEquality(bdds, 10);
  const size = bdds.size(equal);
  const remove = bdds.addRoots((keep) => keep(bdds.not(equal)));
  bdds.collect();
  expect(bdds.statistics().nodes).toBe(size + 19);
  expect(separatedEquality(bdds, 10)).toBe(equal);
  remove();
  bdds.collect();
  expect(bdds.statistics()).toMatchObject({ nodes: 20, collections: 2 });
  expect(bdds.statistics().peakNodes).toBeGreaterThan(size);
});

test('the cache keeps results whose nodes survive a collection', () => {
  const bdds = managerWith(20);
  const operands = [separatedEquality(bdds, 10), separatedEquality(bdds, 9)];
  const union = bdds.or(...operands);
  bdds.addRoots((keep) => [union, ...operands].forEach(keep));
  bdds.collect();
  const before = bdds.steps;
  expect(bdds.or(...operands)).toBe(union);
  expect(bdds.steps).toBe(before);
});

test.each([Number.POSITIVE_INFINITY, 1_000_000])('safe points bound the garbage, with maxBytes %d', (maxBytes) => {
  const draw = seeded(1);
  const bdds = managerWith(30, { maxBytes });
  const values = range(40_000).map(() => draw(2 ** 30));
  const minterm = (value) => bdds.cube(range(30).map((variable) => [variable, ((value >> variable) & 1) === 1]));
  let recent = FALSE;
  bdds.addRoots((keep) => keep(recent));
  values.forEach((value, index) => {
    recent = bdds.or(recent, minterm(value));
    if (index >= 100) recent = bdds.andNot(recent, minterm(values[index - 100]));
    bdds.safePoint();
  });
  expect(recent).toBe(bdds.orAll(values.slice(-100).map(minterm)));
  expect(bdds.statistics().collections).toBeGreaterThan(1);
  expect(bdds.statistics().bytes).toBeLessThanOrEqual(Math.min(maxBytes, 30_000_000));
});

test('intersects builds no nodes', () => {
  const bdds = managerWith(20);
  const equal = separatedEquality(bdds, 10);
  const different = bdds.xor(bdds.literal(9), bdds.literal(19));
  const { nodes } = bdds.statistics();
  expect([bdds.intersects(equal, different), bdds.intersects(bdds.not(equal), different)]).toEqual([false, true]);
  expect(bdds.statistics().nodes).toBe(nodes);
});

test('the memory limit is an error to recover from', () => {
  const bdds = managerWith(60, { maxBytes: 3_000_000 });
  expect(() => separatedEquality(bdds, 30)).toThrow(BddLimitError);
  expect(bdds.statistics().bytes).toBeLessThanOrEqual(3_000_000);
  expectUsable(bdds);
});

test('too many variables are refused', () => {
  expect(() => managerWith(1_000_000_000)).toThrow(BddLimitError);
});

test('operations go through 65,536 levels in linear work', () => {
  const levels = 65_536;
  const bdds = managerWith(levels);
  const evens = range(levels / 2).map((half) => 2 * half);
  const odds = evens.map((even) => even + 1);
  const allOf = (variables) => bdds.cube(variables.map((variable) => [variable, true]));
  const equal = bdds.andAll(evens.map((even) => bdds.iff(bdds.literal(even), bdds.literal(even + 1))));
  const [allEven, allOdd, all] = [evens, odds, range(levels)].map(allOf);
  const evenSet = bdds.variableSet(evens);
  const oddToEven = bdds.renaming(odds.map((odd) => [odd, odd - 1]));

  expect(bdds.and(allEven, equal)).toBe(all);
  expect(bdds.xor(allEven, all)).toBe(bdds.andNot(allEven, allOdd));
  expect(bdds.ite(allEven, allOdd, equal)).toBe(equal);
  expect([bdds.intersects(equal, allOdd), bdds.intersects(all, bdds.not(equal))]).toEqual([true, false]);
  expect(bdds.exists(equal, evenSet)).toBe(TRUE);
  expect(bdds.relationalProduct(allEven, equal, evenSet, oddToEven)).toBe(allEven);
  expect(bdds.cofactor(equal, allEven)).toBe(allOdd);
  expect(bdds.steps).toBeLessThan(40 * levels);

  bdds.addRoots((keep) => keep(all));
  expectUsable(bdds);
  expect(bdds.support(all)).toHaveLength(levels);
  expect(bdds.modelCount(all, range(levels))).toBe(1n);
  expect(bdds.toDot(all).match(/->/g)).toHaveLength(2 * levels + 1);
});

test('a deep operation can be abandoned', () => {
  const bdds = managerWith(10_000);
  const allOf = (count) => bdds.cube(range(count).map((variable) => [variable, true]));
  const extend = () => bdds.and(allOf(9999), bdds.literal(9999));
  expect(bdds.withStepBudget(12_000, extend)).toBeUndefined();
  bdds.collect();
  expect(extend()).toBe(allOf(10_000));
});

test('functions stay unique when the stack overflows while the tables grow', () => {
  const bdds = managerWith(24);
  const literals = range(24).map((variable) => bdds.literal(variable));
  const build = () => literals.slice(12).reduce((f, y, x) => bdds.and(f, bdds.iff(literals[x], y)), TRUE);
  let attempts = 0;
  /** Tries at the very end of the stack, then with one frame more each time. */
  const buildAtStackLimit = () => {
    try {
      return buildAtStackLimit();
    } catch {
      attempts++;
      return build();
    }
  };
  const equal = buildAtStackLimit();
  expect(attempts).toBeGreaterThan(1);
  expect(bdds.size(equal)).toBe(3 * 2 ** 12 - 4);
  expect(separatedEquality(bdds, 12)).toBe(equal);
});

test('poll interrupts one long operation with its own error', () => {
  const stop = new RangeError('stop');
  const bdds = managerWith(80, {
    poll() {
      if (bdds.steps > 100_000) throw stop;
    },
  });
  expect(() => separatedEquality(bdds, 40)).toThrow(stop);
  expect(bdds.steps).toBeLessThan(100_000 + 2 ** 16);
  expectUsable(bdds);
});

test('a step budget abandons only the work that exceeds it', () => {
  const bdds = managerWith(80);
  const endless = () => separatedEquality(bdds, 40);
  expect(bdds.withStepBudget(5000, endless)).toBeUndefined();
  expect(bdds.steps).toBe(5001);
  expect(bdds.withStepBudget(0, () => TRUE)).toBe(TRUE);
  expect(bdds.withStepBudget(5000, () => bdds.withStepBudget(100, endless) ?? 'inner')).toBe('inner');
  expect(bdds.withStepBudget(100, () => bdds.withStepBudget(5000, endless) ?? 'inner')).toBeUndefined();
  expect(bdds.steps).toBe(5203);
  expectUsable(bdds);
});
