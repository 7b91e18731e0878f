import { describe, expect, test } from 'vitest';
import { LimitError } from '../src/index.js';
import { automatonOf, equivalent, satisfiable } from '../src/properties/formula-tools.js';

const statesOf = (formula) => automatonOf(formula).states.length;
const joined = (count, operator, part) => Array.from({ length: count }, (_, i) => part(i)).join(` ${operator} `);

/** Specification patterns, with the states that `spin -f` (Spin 6.5.2) gives for each and for its negation. */
const PATTERNS = [
  ['[]!p', 1, 2],
  ['(<>r) -> (!p U r)', 4, 3],
  ['[](q -> []!p)', 2, 3],
  ['[]((q && !r && (<>r)) -> (!p U r))', 7, 4],
  ['[]((q && !r) -> ((!p U r) || ([]!p)))', 8, 6],
  ['<>p', 2, 1],
  ['(!r U (p && !r)) || ([]!r)', 4, 5],
  ['([]!q) || (<>(q && <>p))', 5, 3],
  ['[]((q && !r) -> (!r U (p && !r)))', 4, 3],
  ['(<>r) -> (p U r)', 4, 3],
  ['[]((q && !r && (<>r)) -> (p U r))', 7, 4],
  ['(!p U s) || ([]!p)', 4, 5],
  ['(<>r) -> (!p U (s || r))', 4, 4],
  ['[]((q && !r && (<>r)) -> (!p U (s || r)))', 8, 5],
  ['[](p -> <>s)', 4, 2],
  ['(<>r) -> ((p -> (!r U (s && !r))) U r)', 5, 6],
  ['[](q -> [](p -> <>s))', 6, 3],
  ['[]((q && !r && (<>r)) -> ((p -> (!r U (s && !r))) U r))', 10, 7],
  ['([]<>p) -> ([]<>q)', 5, 3],
  ['([]<>p) -> ([](q -> <>r))', 7, 3],
];

describe('size of automata', () => {
  test.each(PATTERNS)("%s has no more states than Spin's", (formula, positive, negative) => {
    expect(statesOf(formula)).toBeLessThanOrEqual(positive);
    expect(statesOf(`!(${formula})`)).toBeLessThanOrEqual(negative);
  });

  test.each([5, 30])('%i fairness conditions need a state each', (count) => {
    expect(statesOf(`!((${joined(count, '&', (i) => `GF a${i}`)}) -> GF f)`)).toBe(count + 2);
  });

  test('a universal and an empty automaton have one state', () => {
    expect(automatonOf('G a -> F a').states).toEqual([{ accepting: true, edges: [{ guard: [[]], to: 0 }] }]);
    expect(automatonOf('GF a & FG !a').states).toEqual([{ accepting: false, edges: [] }]);
  });

  test('a violation of many invariants has short guards', () => {
    const { states } = automatonOf(`!G(${joined(40, '&', (i) => `(a${i} -> b${i})`)})`);
    expect(states.map(({ edges }) => edges.map(({ guard }) => guard.length))).toEqual([[1, 40], [1]]);
  });

  test('long and deep formulas are translated', () => {
    expect(statesOf(joined(20_000, '&', (i) => `G a${i % 50}`))).toBe(1);
    expect(statesOf(`G(${joined(2000, '&', (i) => `a${i}`)})`)).toBe(1);
    expect(statesOf(`${'X '.repeat(500)}a`)).toBe(502);
  });

  test.each([
    [`G(a -> ${'X'.repeat(30)} b)`, /more than 10000 states/],
    [joined(40, '&', (i) => `F a${i}`), /too many transitions/],
    [joined(40, '&', (i) => `(a${i} | b${i})`), /guard of more than/],
    [joined(2001, '|', (i) => `a${i}`), /more than 2000 propositions/],
  ])('a formula that blows up is refused, case %#', (formula, message) => {
    expect(() => automatonOf(formula)).toThrow(
      expect.objectContaining({ name: 'LimitError', message: expect.stringMatching(message) }),
    );
  });

  test('translation can be aborted', () => {
    expect(() => automatonOf('F a', { signal: { aborted: true } })).toThrow(LimitError);
  });
});

describe.each(['scc', 'nested-dfs'])('with %s', (cycles) => {
  test('a satisfiable formula has a sample word', () => {
    expect(satisfiable('a & X G({x > 1} & !a)', { cycles })).toEqual({
      verdict: 'YES',
      word: { stem: [['a']], loop: [['{x > 1}']] },
      notes: [],
    });
    expect(satisfiable('(a U b) & G !b', { cycles })).toEqual({ verdict: 'NO', notes: [] });
  });

  test.each([
    ['a W b', '(a U b) | G a'],
    ['a M b', '(a R b) & F a'],
    ['!(a U b)', '!a V !b'],
    ['GF(a | X b)', 'GF a | GF "b"'],
  ])('%s is equivalent to %s', (first, second) => expect(equivalent(first, second, { cycles }).verdict).toBe('YES'));

  test('a difference says which formula the word satisfies', () => {
    expect(equivalent('a W b', 'a U b', { cycles })).toMatchObject({ verdict: 'NO', satisfies: 'first' });
    expect(equivalent('false', 'G a', { cycles })).toMatchObject({
      verdict: 'NO',
      satisfies: 'second',
      word: { loop: [['a']] },
    });
  });
});

test('the precedence can be chosen', () => {
  expect(equivalent('[]p && q', '[](p && q)')).toMatchObject({ verdict: 'NO', notes: [{ severity: 'warning' }] });
  expect(equivalent('[]p && q', '[](p && q)', { ltlPrecedence: 'moped' })).toEqual({ verdict: 'YES', notes: [] });
});

test('a name that other tools read differently gets a warning', () => {
  const hints = automatonOf('GFa | 1 | Foo').notes.map(({ hint }) => hint);
  expect(hints).toEqual([expect.stringContaining("mean 'GF a'?"), expect.stringContaining("mean 'true'?")]);
});
