import { accepts, holdsOn, negation, sampleWord, translate } from '@moped/ltl';
import { expect, test } from 'vitest';
import { randomFormula, randomInts, randomWord, times } from './random.js';

const limits = { poll() {}, maxStates: 10_000 };
const atom = (atom) => ({ kind: 'atom', atom });
const [X, F, G] = ['X', 'F', 'G'].map((operator) => (operand) => ({ kind: 'unary', operator, operand }));
const [U, W, implies] = ['U', 'W', '->'].map((operator) => (left, right) => ({
  kind: 'binary',
  operator,
  left,
  right,
}));
const and = (...operands) => ({ kind: 'junction', operator: '&&', operands });
const shared = atom(0);

/** Wraps `stage` around itself. Each stage draws its own propositions. */
const nested = (stage) => (size, fresh) => times(size, () => stage).reduce((rest, wrap) => wrap(rest, fresh), fresh());
const sequence = nested((rest, p) => F(and(p(), X(and(shared, X(rest))))));
const EXPONENTIAL = undefined;

/** With the states that each further stage may add, for the formula and for its negation. */
const FAMILIES = [
  ['F(a & X(q & X F …))', sequence, 2, 2],
  ['F(a & X(b & X F …))', nested((rest, p) => F(and(p(), X(and(p(), X(rest)))))), 2, 2],
  ['F(a & X(b & X(c & X F …)))', nested((rest, p) => F(and(p(), X(and(p(), X(and(p(), X(rest)))))))), 3, 4],
  ['F(a & F …)', nested((rest, p) => F(and(p(), rest))), 1, 1],
  ['F(a & X F …)', nested((rest, p) => F(and(p(), X(rest)))), 1, 1],
  ['F(a & X q & F …)', nested((rest, p) => F(and(p(), X(shared), rest))), 2, 2],
  ['F(a & X(b U (c & X F …)))', nested((rest, p) => F(and(p(), X(U(p(), and(p(), X(rest))))))), 2, 2],
  ['q U (a & q & X …)', nested((rest, p) => U(shared, and(p(), shared, X(rest)))), 1, 1],
  ['a U (b & X …)', nested((rest, p) => U(p(), and(p(), X(rest)))), 1, EXPONENTIAL],
  ['G of a sequence', (size, p) => G(sequence(size, p)), 7, 2],
  ['a sequence in response', (size, p) => G(implies(p(), sequence(size, p))), 9, 2],
  ['a U (b U …)', nested((rest, p) => U(p(), rest)), 1, 1],
  ['a W (b W …)', nested((rest, p) => W(p(), rest)), 1, 1],
  ['(… U b) U a', nested((rest, p) => U(rest, p())), EXPONENTIAL, 1],
  ['responses', (size, p) => and(...times(size, () => G(implies(p(), F(p()))))), EXPONENTIAL, 1],
  ['fairness', (size, p) => implies(and(...times(size, () => G(F(p())))), G(F(p()))), 1, 1],
];

/** Each automaton's own word, and random ones that are long enough to get through a sequence. */
function expectRightLanguage(formula, atoms, below) {
  const automata = [formula, negation(formula)].map((side) => translate(side, limits));
  const samples = automata.flatMap((automaton) => sampleWord(automaton, 'scc', limits.poll) ?? []);
  const longWord = () => {
    const { stem, loop } = randomWord(below, atoms);
    return { stem: [...times(below(6), () => randomWord(below, atoms).loop).flat(), ...stem], loop };
  };
  const words = [...samples, ...times(20, longWord)];
  expect(
    words.map((word) => automata.map((automaton) => accepts(automaton, word))),
    JSON.stringify(formula),
  ).toEqual(words.map((word) => holdsOn(formula, word)).map((holds) => [holds, !holds]));
}

test.each(FAMILIES)('%s grows linearly where it can', (_, family, ...slopes) => {
  for (const size of [4, 10]) {
    let atoms = 1;
    const formula = family(size, () => atom(atoms++));
    for (const [index, side] of [formula, negation(formula)].entries()) {
      if (slopes[index] === EXPONENTIAL) continue;
      const automaton = translate(side, limits);
      expect(automaton.edges.length).toBeLessThanOrEqual(slopes[index] * size + 4);
      expect(holdsOn(side, sampleWord(automaton, 'scc', limits.poll))).toBe(true);
    }
  }
});

test.each(FAMILIES)('%s keeps its language, whatever its parts are', (_, family) => {
  const below = randomInts(4);
  for (let round = 0; round < 8; round++) {
    const part = () => (below(6) === 0 ? randomFormula(below, 2, 4) : atom(below(4)));
    expectRightLanguage(family(2 + below(3), part), 4, below);
  }
});

test('an eventuality that only the formula around it implies is still checked', () => {
  const [a, b] = [atom(0), atom(1)];
  const automaton = translate(G(and(a, X(U(a, and(b, X(F(b))))))), limits);
  expect(accepts(automaton, { stem: [], loop: [new Set([0])] })).toBe(false);
  expect(accepts(automaton, { stem: [], loop: [new Set([0]), new Set([0, 1])] })).toBe(true);
});
