import { findAcceptingCycle, stronglyConnectedComponents } from '@moped/ltl';
import { describe, expect, test } from 'vitest';
import { randomInts, times } from './random.js';

function* randomGraphs(seed) {
  const below = randomInts(seed);
  for (let round = 0; round < 2000; round++) {
    const size = 1 + below(12);
    const lists = times(size, () => times(below(4), () => below(size)));
    const accepting = times(size, () => below(4) === 0);
    // By at least one edge.
    const reaches = lists.map((first) => {
      const reached = new Set(first);
      for (const node of reached) for (const next of lists[node]) reached.add(next);
      return reached;
    });
    yield { lists, accepting, reaches, roots: times(1 + below(3), () => below(size)) };
  }
}

test('components are the classes of mutual reachability, successors first', () => {
  for (const { lists, reaches } of randomGraphs(1)) {
    const components = stronglyConnectedComponents(lists.length, (node) => lists[node]);
    const indices = lists.map((_, node) => components.findIndex((members) => members.includes(node)));
    expect(components.flat().sort((a, b) => a - b)).toEqual([...lists.keys()]);
    const isRight = (a, b) =>
      (indices[a] === indices[b]) === (a === b || (reaches[a].has(b) && reaches[b].has(a))) &&
      (!reaches[a].has(b) || indices[b] <= indices[a]);
    expect(lists.every((_, a) => lists.every((_, b) => isRight(a, b)))).toBe(true);
  }
});

test('a component may be a million nodes deep', () => {
  expect(stronglyConnectedComponents(1e6, (node) => [(node + 1) % 1e6]).map(({ length }) => length)).toEqual([1e6]);
});

describe.each(['scc', 'nested-dfs'])('%s', (algorithm) => {
  const search = (roots, successors, isAccepting, poll = () => {}) =>
    findAcceptingCycle({ roots, successors, isAccepting }, algorithm, poll);

  test('finds a lasso exactly where there is one', () => {
    for (const { lists, accepting, reaches, roots } of randomGraphs(2)) {
      const lasso = search(
        roots.values(),
        (node) => lists[node],
        (node) => accepting[node],
      );
      const isReached = (node) => roots.some((root) => root === node || reaches[root].has(node));
      expect(lasso !== undefined).toBe(
        accepting.some((accepts, node) => accepts && isReached(node) && reaches[node].has(node)),
      );
      if (!lasso) continue;
      const path = [...lasso.stem, ...lasso.loop, lasso.loop[0]];
      const isConnected = path.slice(1).every((node, index) => lists[path[index]].includes(node));
      expect([roots.includes(path[0]), accepting[lasso.loop[0]], isConnected]).toEqual([true, true, true]);
    }
  });

  test('shortens the loop', () => {
    const lists = [[1, 3], [2], [3], [0]];
    expect(
      search(
        [0],
        (node) => lists[node],
        (node) => node === 0,
      ),
    ).toEqual({ stem: [], loop: [0, 3] });
  });

  test('stops early in an infinite graph', () => {
    const successors = (node) => (node === 5 ? [4, 6] : [node + 1]);
    expect(search([0], successors, (node) => node === 4)).toEqual({ stem: [0, 1, 2, 3], loop: [4, 5] });
  });

  test('follows a path of a million nodes', () => {
    expect(
      search(
        [0],
        (node) => [(node + 1) % 1e6],
        (node) => node === 7,
      ).loop,
    ).toHaveLength(1e6);
  });

  test('can be stopped', () => {
    let polls = 0;
    const poll = () => {
      if (++polls === 3) throw new Error('stop');
    };
    expect(() =>
      search(
        [0],
        (node) => [node + 1],
        () => false,
        poll,
      ),
    ).toThrow('stop');
  });
});
