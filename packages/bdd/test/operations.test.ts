import { FALSE, TRUE } from '@moped/bdd';
import { describe, expect, test } from 'vitest';
import { fromTable, managerWith, ROWS, range, seeded, tableOf, VARIABLES, valueIn } from './truth-tables.js';

const maskOf = (variables) => variables.reduce((mask, variable) => mask | (1 << variable), 0);

function existsTable(table, variables) {
  return variables.reduce((rest, variable) => ROWS.map((row) => rest[row] || rest[row ^ (1 << variable)]), table);
}

function renameTable(table, pairs) {
  const targets = new Map(pairs);
  return ROWS.map((row) => table[maskOf(VARIABLES.filter((v) => valueIn(row, targets.get(v) ?? v)))]);
}

/** Each operation on random operands, as the BDD and the truth table that it should have. */
function randomOperations(bdds, draw, [f, g, h]) {
  const some = () => VARIABLES.filter(() => draw(3) === 0);
  const quantified = some();
  const set = bdds.variableSet(quantified);
  const pairs = some().map((from) => [from, draw(VARIABLES.length)]);
  const renaming = bdds.renaming(pairs);
  const fixed = some();
  const values = draw(ROWS.length) & maskOf(fixed);
  const cube = bdds.cube(fixed.map((variable) => [variable, valueIn(values, variable)]));
  const rowwise = (combine) => ROWS.map((row) => combine(f.table[row], g.table[row], h.table[row]));
  const both = rowwise((a, b) => a && b);
  const notF = rowwise((a) => !a);
  return {
    not: [bdds.not(f.bdd), notF],
    and: [bdds.and(f.bdd, g.bdd), both],
    or: [bdds.or(f.bdd, g.bdd), rowwise((a, b) => a || b)],
    andNot: [bdds.andNot(f.bdd, g.bdd), rowwise((a, b) => a && !b)],
    xor: [bdds.xor(f.bdd, g.bdd), rowwise((a, b) => a !== b)],
    iff: [bdds.iff(f.bdd, g.bdd), rowwise((a, b) => a === b)],
    ite: [bdds.ite(f.bdd, g.bdd, h.bdd), rowwise((a, b, c) => (a ? b : c))],
    andAll: [bdds.andAll([f.bdd, g.bdd, h.bdd]), rowwise((a, b, c) => a && b && c)],
    orAll: [bdds.orAll([f.bdd, g.bdd, h.bdd]), rowwise((a, b, c) => a || b || c)],
    exists: [bdds.exists(f.bdd, set), existsTable(f.table, quantified)],
    forall: [bdds.forall(f.bdd, set), existsTable(notF, quantified).map((value) => !value)],
    rename: [bdds.rename(f.bdd, renaming), renameTable(f.table, pairs)],
    andExists: [bdds.andExists(f.bdd, g.bdd, set), existsTable(both, quantified)],
    product: [bdds.relationalProduct(f.bdd, g.bdd, set, renaming), renameTable(existsTable(both, quantified), pairs)],
    cube: [cube, ROWS.map((row) => (row & maskOf(fixed)) === values)],
    cofactor: [bdds.cofactor(f.bdd, cube), ROWS.map((row) => f.table[(row & ~maskOf(fixed)) | values])],
  };
}

function checkQueries(bdds, { bdd, table }, other) {
  const support = VARIABLES.filter((variable) => ROWS.some((row) => table[row] !== table[row ^ (1 << variable)]));
  expect(bdds.support(bdd)).toEqual(support);
  expect(bdds.modelCount(bdd, VARIABLES)).toBe(BigInt(table.filter(Boolean).length));
  expect(bdds.intersects(bdd, other.bdd)).toBe(ROWS.some((row) => table[row] && other.table[row]));
  expect(fromTable(bdds, table)).toBe(bdd);

  const restricted = bdds.restrict(bdd, other.bdd);
  expect(bdds.and(restricted, other.bdd)).toBe(bdds.and(bdd, other.bdd));
  expect(support).toEqual(expect.arrayContaining(bdds.support(restricted)));

  const model = bdds.pickModel(bdd);
  if (bdd === FALSE) expect(model).toBeUndefined();
  else expect(bdds.cofactor(bdd, bdds.cube(model))).toBe(TRUE);
  if (support.length > 0) {
    expect(bdds.ite(bdds.literal(bdds.topVariable(bdd)), bdds.high(bdd), bdds.low(bdd))).toBe(bdd);
  }
}

/** Leaves operations only the results that they keep outside the cache. */
function forgetfulWithRoom(bdds, room) {
  bdds.kernel.calls.room = room;
  bdds.kernel.cache.find = () => -1;
}

describe.each([
  { name: 'safe points', pause: 'safePoint', seeds: 6 },
  { name: 'collections', pause: 'collect', seeds: 6 },
  { name: 'sifting', pause: 'sift', seeds: 6 },
  { name: 'no cache and hardly any stack', pause: 'collect', seeds: 3, isCramped: true },
])('with $name', ({ pause, seeds, isCramped }) => {
  test.each(range(seeds))('random formulas agree with their truth tables, seed %i', (seed) => {
    const draw = seeded(seed);
    const bdds = managerWith(VARIABLES.length);
    if (isCramped) forgetfulWithRoom(bdds, 1 + seed);
    if (seed % 2 === 1) bdds.addGroup(seed - 1, 3);
    const atoms = [FALSE, TRUE, ...VARIABLES.map((variable) => bdds.literal(variable))];
    const pool = [...atoms, ...atoms].map((bdd) => ({ bdd, table: tableOf(bdds, bdd) }));
    bdds.addRoots((keep) => {
      for (const { bdd } of pool) keep(bdd);
    });
    for (let round = 0; round < 200; round++) {
      const operands = range(3).map(() => pool[draw(pool.length)]);
      const results = Object.entries(randomOperations(bdds, draw, operands));
      for (const [name, [bdd, table]] of results) {
        expect(tableOf(bdds, bdd).join(), name).toBe(table.join());
        if (bdds.size(bdd) > 1 && draw(4) === 0) pool[atoms.length + draw(atoms.length)] = { bdd, table };
      }
      checkQueries(bdds, operands[0], operands[1]);
      if (draw(3) === 0) bdds[pause]();
    }
  });
});

test('equal sets and renamings are one object', () => {
  const bdds = managerWith(4);
  expect(bdds.variableSet([2, 0, 2])).toBe(bdds.variableSet(new Set([0, 2])));
  const renaming = (targets) => bdds.renaming(targets.entries());
  expect(renaming([1, 0, 2])).toBe(bdds.renaming(new Map().set(1, 0).set(0, 1)));
  expect(renaming([1, 0])).not.toBe(renaming([1, 2]));
});

test('a set stays right when variables are added', () => {
  const bdds = managerWith(2);
  const set = bdds.variableSet([0]);
  expect(bdds.exists(bdds.and(bdds.literal(0), bdds.literal(1)), set)).toBe(bdds.literal(1));
  const last = bdds.addVariables(100) + 99;
  const f = bdds.and(bdds.literal(0), bdds.literal(last));
  expect(bdds.relationalProduct(f, TRUE, set, bdds.renaming([[last, 1]]))).toBe(bdds.literal(1));
});

test('a cube may repeat or contradict a literal', () => {
  const bdds = managerWith(2);
  const cubeOf = (...values) => bdds.cube(values.map((value) => [1, value]));
  expect([cubeOf(), cubeOf(true, true), cubeOf(true, false, true)]).toEqual([TRUE, bdds.literal(1), FALSE]);
});

test('restrict drops what the care set decides', () => {
  const bdds = managerWith(3);
  const [x, y, z] = range(3).map((variable) => bdds.literal(variable));
  expect(bdds.restrict(bdds.ite(y, z, bdds.not(z)), bdds.and(x, y))).toBe(z);
});

test('models are counted exactly, and picked preferring false', () => {
  const bdds = managerWith(200);
  const any = bdds.orAll(range(200).map((variable) => bdds.literal(variable)));
  expect(bdds.modelCount(any, range(200))).toBe(2n ** 200n - 1n);
  expect([...bdds.pickModel(any)].filter(([, value]) => value)).toEqual([[199, true]]);
});

test.each([
  ['ascending', (i) => i],
  ['descending', (i) => 99_999 - i],
  ['scattered', (i) => (i * 7919) % 100_000],
])('100,000 %s operands take linear work', (_, place) => {
  const bdds = managerWith(100_001);
  const literals = range(100_000).map((i) => bdds.literal(1 + place(i)));
  expect(bdds.size(bdds.orAll(literals))).toBe(100_000);
  expect(bdds.size(bdds.andAll(literals.map((literal) => bdds.or(bdds.literal(0), literal))))).toBe(100_001);
  expect(bdds.steps).toBeLessThan(500_000);
});

test('misuse is refused', () => {
  const bdds = managerWith(2);
  expect(() => bdds.literal(2)).toThrow('no BDD variable 2');
  expect(() => bdds.variableSet([-1])).toThrow('no BDD variable -1');
  expect(() => bdds.renaming([0, 1].map((to) => [0, to]))).toThrow('renamed twice');
  expect(() => bdds.modelCount(bdds.literal(1), [0])).toThrow('depends on BDD variable 1');
  expect(() => bdds.cofactor(TRUE, bdds.or(bdds.literal(0), bdds.literal(1)))).toThrow('needs a cube');
  expect(() => bdds.cofactor(TRUE, FALSE)).toThrow('needs a cube');
  expect(() => bdds.topVariable(TRUE)).toThrow('no top variable');
});

test('DOT shows each node, and names stay text', () => {
  const bdds = managerWith(2);
  const dot = bdds.toDot(bdds.iff(bdds.literal(0), bdds.literal(1)), (variable) => ['a"]\\', '&lt;\n'][variable]);
  expect(dot).toContain('[label="a\\"]\\\\"];');
  expect(dot).toContain('[label="&amp;lt;\\n"];');
  expect(dot.match(/->/g)).toHaveLength(5);
  expect(dot.match(/odot/g)).toHaveLength(3);
});
