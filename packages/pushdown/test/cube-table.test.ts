import { expect, test } from 'vitest';
import { CubeTable } from '../src/cubes/cube-table.js';

const placed = (values, clauses = [], place = {}) => ({
  context: undefined,
  control: 0,
  symbol: 0,
  cube: { values, clauses, choices: 9 },
  ...place,
});
const [a, b, c] = [2, 4, 6];

test.each([
  [
    'its choices have other numbers',
    placed(
      [c, a],
      [
        [a, c],
        [a, c ^ 1],
      ],
    ),
    true,
  ],
  [
    'its clauses are in another order',
    placed(
      [a, b],
      [
        [a ^ 1, b],
        [a, b],
      ],
    ),
    true,
  ],
  [
    'a value differs',
    placed(
      [a, b ^ 1],
      [
        [a, b],
        [a ^ 1, b],
      ],
    ),
    false,
  ],
  [
    'it has one more value',
    placed(
      [a, b, a],
      [
        [a, b],
        [a ^ 1, b],
      ],
    ),
    false,
  ],
  [
    'it repeats one clause, and lacks the other',
    placed(
      [a, b],
      [
        [a, b],
        [a, b],
      ],
    ),
    false,
  ],
  [
    'it is at another symbol',
    placed(
      [a, b],
      [
        [a, b],
        [a ^ 1, b],
      ],
      { symbol: 1 },
    ),
    false,
  ],
  [
    'it is in another context',
    placed(
      [a, b],
      [
        [a, b],
        [a ^ 1, b],
      ],
      { context: {} },
    ),
    false,
  ],
])('with the same hash, is a cube the same if %s?', (_, other, isSame) => {
  const one = placed(
    [a, b],
    [
      [a, b],
      [a ^ 1, b],
    ],
  );
  for (const [first, second] of [
    [one, other],
    [other, one],
  ]) {
    const table = new CubeTable();
    table.intern(first, 0);
    expect(table.intern(second, 0)).toBe(isSame ? first : second);
  }
});
