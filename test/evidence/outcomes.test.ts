import { loadModel } from '@moped/languages';
import { findPath } from '@moped/pushdown';
import { Diagnostics, Meter } from '@moped/system';
import { findFault, Program } from '@moped/threads';
import { describe, expect, test } from 'vitest';
import { certifying } from '../../packages/checker/src/certificate/certificate.js';

const load = (content) =>
  loadModel({ name: 'model.bp', content }, { diagnostics: new Diagnostics(), defines: new Map() });

/** Any number of workers. `inside` is true only from `leave` to its own reset. */
const LOCK = `decl locked, inside := F, F;
main() begin
  spawn: while * do start_thread worker(); od
end
worker() begin
  decl mine;
  wait: locked := T constrain !locked;
  enter: assert !inside;
  mark: inside, mine := T, T;
  leave: inside := !mine;
  release: locked := F;
end`;

const LOCK_STATES = {
  reached: [
    ['spawn', { locked: 0, inside: 0 }],
    ['spawn', { locked: 1, inside: 1 }],
    ...[0, 1].flatMap((mine) => [
      ['wait', { locked: 0, inside: 0, mine }],
      ['wait', { locked: 1, inside: 0, mine }],
      ['wait', { locked: 1, inside: 1, mine }],
      ['enter', { locked: 1, inside: 0, mine }],
      ['mark', { locked: 1, inside: 0, mine }],
    ]),
    ['leave', { locked: 1, inside: 1, mine: 1 }],
    ['release', { locked: 1, inside: 0, mine: 1 }],
  ],
  excluded: [
    ['enter', { locked: 1, inside: 1, mine: 0 }],
    ['leave', { locked: 1, inside: 1, mine: 0 }],
  ],
};

/** The count only grows, and stops at 2. */
const COUNTER = `decl int count(2) := 0;
main() begin
  spawn: while * do start_thread worker(); od
end
worker() begin
  add: count := count < 2 ? count + 1 : count;
  test: assert count = 1 | count = 2;
end`;

const COUNTER_STATES = {
  reached: [
    ...[0, 1, 2].flatMap((count) => ['spawn', 'add'].map((label) => [label, { count }])),
    ...[1, 2].map((count) => ['test', { count }]),
  ],
  excluded: [
    ['test', { count: 0 }],
    ['add', { count: 3 }],
  ],
};

describe.each([
  ['thread-modular', COUNTER, COUNTER_STATES],
  ['coverability', COUNTER, COUNTER_STATES],
  ['coverability', LOCK, LOCK_STATES],
])('the invariant of %s (%#)', (attempt, text, { reached, excluded }) => {
  function prove() {
    const model = load(text);
    const outcome = findFault({
      program: new Program(model, model.threads),
      question: { kind: 'assertions' },
      bounds: {},
      symmetry: true,
      partialOrder: false,
      attempts: [attempt],
      strategy: { certifies: true },
      meter: new Meter(),
    });
    return { model, outcome };
  }

  test('is plain data', () => {
    const { outcome } = prove();
    expect(outcome).toMatchObject({ found: false, attempts: [{ name: attempt, end: 'won' }] });
    expect(outcome.invariant.length).toBeGreaterThan(1);
    expect(structuredClone(outcome)).toStrictEqual(outcome);
  });

  test('covers the states that are reached, and not those that would fail', () => {
    const { model, outcome } = prove();
    const admits = (valuation, values) => [...valuation].every(([{ name }, value]) => Number(value) === values[name]);
    const isCovered = ([label, values]) =>
      structuredClone(outcome).invariant.some(
        ({ globals, stacks }) =>
          admits(globals, values) &&
          stacks.some(
            ([top]) => top && model.describeSymbol(top.symbol).labels?.includes(label) && admits(top.locals, values),
          ),
      );
    expect(reached.filter((state) => !isCovered(state))).toEqual([]);
    expect(excluded.filter(isCovered)).toEqual([]);
  });
});

test('a sequential outcome with an invariant is plain data', () => {
  const model = load(`decl int g(2) := 0;
    int(2) down(int n(2)) begin return n = 0 ? g : down(n - 1); end
    main() begin g := 2; assert down(*) = 2; end`);
  const { system, failingAssertions: marked } = model;
  const outcome = findPath({ system, marked, strategy: certifying({ abstraction: false }), meter: new Meter() });
  expect(outcome.found).toBe(false);
  expect(outcome.invariant.claims.length).toBeGreaterThan(0);
  expect(outcome.invariant.nodes.size).toBeGreaterThan(0);
  expect(structuredClone(outcome)).toStrictEqual(outcome);
});
