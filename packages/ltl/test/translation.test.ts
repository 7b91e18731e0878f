import {
  accepts,
  acceptsGeneralised,
  holdsOn,
  isWeak,
  negation,
  sampleWord,
  stronglyConnectedComponents,
  toBuchi,
  translate,
} from '@moped/ltl';
import { expect, test } from 'vitest';
import { randomFormula, randomInts, randomWord, times } from './random.js';

const limits = { poll() {}, maxStates: 10_000 };
const [a, b] = times(2, (atom) => ({ kind: 'atom', atom }));
const unary = (operators, operand) =>
  [...operators].reduceRight((inner, operator) => ({ kind: 'unary', operator, operand: inner }), operand);
const binary = (left, operator, right) => ({ kind: 'binary', operator, left, right });
const letters = (text) =>
  text
    .split(' ')
    .filter(Boolean)
    .map((letter) => new Set([0, 1].filter((atom) => letter.includes('ab'[atom]))));

test.each([
  [binary(a, 'U', b), 'a a', 'b', true],
  [binary(a, 'U', b), '', 'a', false],
  [binary(a, 'W', b), '', 'a', true],
  [binary(a, 'W', b), 'a -', 'b', false],
  [binary(a, 'R', b), '', 'b', true],
  [binary(a, 'R', b), 'b a', 'b', false],
  [binary(a, 'M', b), '', 'b', false],
  [binary(a, 'M', b), 'b ab', '-', true],
  [unary('GF', a), '-', 'a - -', true],
  [unary('FG', a), 'a', 'a a -', false],
  [unary('XXXX', a), '-', '- a', true],
  [unary('G', binary(a, 'U', b)), '', 'a b a', true],
])('direct evaluation, case %#', (formula, stem, loop, holds) => {
  expect(holdsOn(formula, { stem: letters(stem), loop: letters(loop) })).toBe(holds);
});

/** Is there a cycle, within `states`, of states that do not accept? */
function hasRejectingCycle({ edges, accepting }, states) {
  const rejecting = new Set(states.filter((state) => !accepting[state]));
  const successors = (state) =>
    edges[state].map(({ to }) => to).filter((to) => rejecting.has(state) && rejecting.has(to));
  return stronglyConnectedComponents(edges.length, successors).some(
    (part) => part.length > 1 || successors(part[0]).includes(part[0]),
  );
}

test('automata of random formulas agree with direct evaluation, and are weak where they can be', () => {
  const below = randomInts(1);
  const seen = new Set();
  for (let round = 0; round < 1500; round++) {
    const atoms = 1 + below(4);
    const formula = randomFormula(below, 2 + below(16), atoms);
    const automaton = translate(formula, limits);
    const sample = sampleWord(automaton, 'scc', limits.poll);
    const words = [...times(12, () => randomWord(below, atoms)), ...(sample ? [sample] : [])];
    const verdicts = words.map((word) => holdsOn(formula, word));
    expect(
      words.map((word) => accepts(automaton, word)),
      JSON.stringify(formula),
    ).toEqual(verdicts);

    const { edges, accepting } = automaton;
    if (!sample) expect(automaton).toEqual({ initial: 0, accepting: [false], edges: [[]] });
    expect(edges.every((moves) => new Set(moves.map(({ to }) => to)).size === moves.length)).toBe(true);
    const components = stronglyConnectedComponents(edges.length, (state) => edges[state].map(({ to }) => to));
    const hasBothCycles = (states) => states.some((state) => accepting[state]) && hasRejectingCycle(automaton, states);
    expect(isWeak(automaton)).toBe(!components.some(hasBothCycles));
    seen.add(sample ? isWeak(automaton) : 'empty');
  }
  expect(seen.size).toBe(3);
});

test('no word is accepted by the automata of both a formula and its negation', () => {
  const below = randomInts(2);
  for (let round = 0; round < 400; round++) {
    const formula = randomFormula(below, 2 + below(12), 3);
    const [left, right] = [formula, negation(formula)].map((side) => translate(side, limits));
    const size = right.edges.length;
    const clash = (cube, other) => cube.some((x) => other.some((y) => x.atom === y.atom && x.positive !== y.positive));
    const successors = (pair) =>
      left.edges[Math.floor(pair / size)].flatMap((x) =>
        right.edges[pair % size]
          .filter((y) => x.guard.some((cube) => y.guard.some((other) => !clash(cube, other))))
          .map((y) => x.to * size + y.to),
      );
    const reached = new Set([0]);
    for (const pair of reached) for (const next of successors(pair)) reached.add(next);
    const common = stronglyConnectedComponents(left.edges.length * size, successors).filter(
      (pairs) =>
        reached.has(pairs[0]) &&
        successors(pairs[0]).some((next) => pairs.includes(next)) &&
        pairs.some((pair) => left.accepting[Math.floor(pair / size)]) &&
        pairs.some((pair) => right.accepting[pair % size]),
    );
    expect(common, JSON.stringify(formula)).toEqual([]);
  }
});

test('random generalised automata keep their language', () => {
  const below = randomInts(3);
  const guards = [
    a,
    b,
    negation(a),
    negation(b),
    binary(a, '<->', b),
    binary(a, '->', b),
    { kind: 'constant', value: true },
  ];
  const seen = new Set();
  for (let round = 0; round < 800; round++) {
    const size = 1 + below(6);
    const sets = () => [0, 1, 2].filter(() => below(2) === 0);
    const edges = times(size, () =>
      times(below(5), () => ({ guard: guards[below(guards.length)], to: below(size), sets: sets() })),
    );
    const automaton = { initial: times(below(3), () => below(size)), required: sets(), edges };
    const reduced = toBuchi(automaton, limits);
    const words = times(12, () => randomWord(below, 2));
    const verdicts = words.map((word) => acceptsGeneralised(automaton, word));
    expect(
      words.map((word) => accepts(reduced, word)),
      JSON.stringify(automaton),
    ).toEqual(verdicts);
    for (const verdict of verdicts) seen.add(verdict);
  }
  expect(seen.size).toBe(2);
});

test('a long word is evaluated without recursion', () => {
  const word = { stem: times(100_000, () => new Set([0])), loop: letters('a b') };
  const formula = unary('G', binary(a, 'U', b));
  expect([holdsOn(formula, word), accepts(translate(formula, limits), word)]).toEqual([true, true]);
});
