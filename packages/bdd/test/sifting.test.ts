import { expect, test } from 'vitest';
import { managerWith, range, seeded, separatedEquality } from './truth-tables.js';

function rootedEquality(bdds, bits) {
  const equal = separatedEquality(bdds, bits);
  bdds.addRoots((keep) => keep(equal));
  return equal;
}

function expectGroupsIntact(bdds, size) {
  const levels = range(bdds.variableCount).map((variable) => bdds.levelOf(variable));
  expect(levels).toEqual(levels.map((_, variable) => levels[variable - (variable % size)] + (variable % size)));
}

function groupedManager(count, size, options) {
  const bdds = managerWith(count, options);
  for (let first = 0; first < count; first += size) bdds.addGroup(first, size);
  return bdds;
}

test('sifting interleaves what is compared, and handles keep their meaning', () => {
  const bdds = managerWith(24);
  const equal = rootedEquality(bdds, 12);
  const xs = bdds.variableSet(range(6));
  const half = () => bdds.andAll(range(6, 6).map((x) => bdds.iff(bdds.literal(x), bdds.literal(x + 12))));
  expect(bdds.exists(equal, xs)).toBe(half());
  expect(bdds.size(equal)).toBeGreaterThan(10_000);
  bdds.sift();
  expect(bdds.size(equal)).toBe(35);
  expect(separatedEquality(bdds, 12)).toBe(equal);
  expect(bdds.exists(equal, xs)).toBe(half());
});

test('a group moves as one block', () => {
  const bdds = groupedManager(24, 3);
  const equal = rootedEquality(bdds, 12);
  bdds.sift();
  expect(bdds.size(equal)).toBeLessThan(100);
  expectGroupsIntact(bdds, 3);
});

test('groups that overlap become one, and variables that are apart make none', () => {
  const bdds = managerWith(12);
  for (const first of [0, 3, 6, 9]) {
    bdds.addGroup(first + 1, 2);
    bdds.addGroup(first, 2);
  }
  rootedEquality(bdds, 6);
  bdds.sift();
  expectGroupsIntact(bdds, 3);
  expect(() => bdds.addGroup(0, 12)).toThrow('no longer adjacent');
});

test.each(range(8))('sifting never adds nodes, and leaves no garbage, seed %i', (seed) => {
  const draw = seeded(seed);
  const bdds = groupedManager(24, 1 + (seed % 3));
  const cubes = range(40).map(() => range(5).map(() => [draw(22), draw(2) === 0]));
  const build = () => bdds.orAll(cubes.map((cube) => bdds.cube(cube)));
  const f = build();
  bdds.addRoots((keep) => keep(f));
  const before = bdds.size(f);
  bdds.sift();
  expect(bdds.size(f)).toBeLessThanOrEqual(before);
  expect(bdds.statistics().nodes).toBe(bdds.size(f));
  expect(build()).toBe(f);
});

test('a poll that throws ends sifting and leaves everything valid', () => {
  let pollsLeft = Number.POSITIVE_INFINITY;
  const bdds = groupedManager(28, 2, {
    poll() {
      if (--pollsLeft === 0) throw new Error('stop');
    },
  });
  const equal = rootedEquality(bdds, 14);
  for (const polls of [1, 2, 3]) {
    pollsLeft = polls;
    expect(() => bdds.sift()).toThrow('stop');
    expectGroupsIntact(bdds, 2);
    expect(separatedEquality(bdds, 14)).toBe(equal);
  }
});

test('sifting does what it can within the memory limit', () => {
  const bdds = groupedManager(24, 2, { maxBytes: 900_000 });
  const equal = rootedEquality(bdds, 12);
  bdds.sift();
  expect(bdds.statistics().bytes).toBeLessThanOrEqual(900_000);
  expectGroupsIntact(bdds, 2);
  expect(bdds.modelCount(equal, range(24))).toBe(4096n);
});

test('variables that no function ties to others are not moved one by one', () => {
  let polls = 0;
  const bdds = managerWith(50_000, { poll: () => polls++ });
  for (const variable of range(50_000)) bdds.literal(variable);
  const equal = rootedEquality(bdds, 6);
  bdds.sift();
  expect(bdds.size(equal)).toBe(17);
  expect(polls).toBeLessThan(3);
});

test.each([
  ['never', 14, false],
  ['whenLarge', 14, false],
  ['always', 8, false],
  ['always', 64, true],
])('autoSift %s on an equality of %i bits sifts: %s', (mode, bits, sifts) => {
  const bdds = managerWith(2 * bits);
  bdds.autoSift = mode;
  let equal = bdds.andAll([]);
  bdds.addRoots((keep) => keep(equal));
  for (const x of range(bits)) {
    equal = bdds.and(equal, bdds.iff(bdds.literal(x), bdds.literal(x + bits)));
    bdds.safePoint();
  }
  expect(bdds.statistics().siftings > 0).toBe(sifts);
  expect(bdds.size(equal) < 2 ** bits).toBe(sifts);
  expect(separatedEquality(bdds, bits)).toBe(equal);
});

test('autoSift whenLarge begins past three million live nodes', () => {
  const bdds = managerWith(40, {
    poll() {
      if (bdds.statistics().siftings > 0) throw new Error('sifting');
    },
  });
  bdds.autoSift = 'whenLarge';
  rootedEquality(bdds, 20);
  expect(() => bdds.safePoint()).toThrow('sifting');
});
