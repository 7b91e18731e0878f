import { BddManager } from '@moped/bdd';
import { Meter } from '@moped/system';
import { expect, test } from 'vitest';
import { seededTest } from '../../../test/differential/campaign.js';
import { Calculator, Conditions, Evaluation, Prover, Substitution } from '../src/index.js';
import { CaseSearch } from '../src/solving/cases.js';
import { solveByDiagrams } from '../src/solving/diagrams.js';

const OPERATIONS = {
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? 0n : a / b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};
const COMPARISONS = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

/** Random terms and formulas, each with a plain function from the unknowns' values to its own. */
function generator(random, { terms, formulas }, unknowns) {
  const calculator = new Calculator(formulas);
  const small = () => BigInt(random.between(-9, 9));
  const both = (depth, make, mean) => {
    const [a, b] = [term(depth - 1), term(depth - 1)];
    return [make(a[0], b[0]), (values) => mean(a[1](values), b[1](values))];
  };
  const one = (depth, make, mean) => {
    const [operand, meaning] = term(depth - 1);
    return [make(operand), (values) => mean(meaning(values))];
  };
  function term(depth) {
    const [at, value, divisor] = [random.between(0, unknowns.length - 1), small(), BigInt(random.between(2, 9))];
    const [operator, bits, isSigned] = [random.pick(Object.keys(OPERATIONS)), random.between(1, 5), random.chance(0.5)];
    const wrap = (a) => (isSigned ? BigInt.asIntN(bits, a) : BigInt.asUintN(bits, a));
    const deep = depth > 0 ? 1 : 0;
    return random.oneOf(
      [2, () => [terms.of(unknowns[at]), (values) => values[at]]],
      [1, () => [terms.constant(value), () => value]],
      [
        3 * deep,
        () =>
          both(
            depth,
            (a, b) => terms.sum(a, b, value),
            (a, b) => a + value * b,
          ),
      ],
      [2 * deep, () => both(depth, (a, b) => calculator.apply(operator, a, b), OPERATIONS[operator])],
      [
        deep,
        () =>
          one(
            depth,
            (a) => calculator.apply(operator, a, terms.constant(value)),
            (a) => OPERATIONS[operator](a, value),
          ),
      ],
      [
        deep,
        () =>
          one(
            depth,
            (a) => terms.sum(a, calculator.apply('/', a, terms.constant(divisor)), -divisor),
            (a) => a % divisor,
          ),
      ],
      [
        deep,
        () =>
          one(
            depth,
            (a) => calculator.floor(a, divisor),
            (a) => BigInt(Math.floor(Number(a) / Number(divisor))),
          ),
      ],
      [2 * deep, () => one(depth, (a) => calculator.wrap(a, { bits, isSigned }), wrap)],
      [
        deep,
        () => {
          const [condition, first, second] = [formula(depth - 1), term(depth - 1), term(depth - 1)];
          const meaning = (values) => (condition[1](values) ? first : second)[1](values);
          return [formulas.conditional(condition[0], first[0], second[0]), meaning];
        },
      ],
    );
  }
  function formula(depth) {
    const operator = random.pick(Object.keys(COMPARISONS));
    if (depth === 0 || random.chance(0.7))
      return both(depth + 1, (a, b) => formulas.compare(operator, a, b), COMPARISONS[operator]);
    const [a, b] = [formula(depth - 1), formula(depth - 1)];
    return random.chance(0.5)
      ? [formulas.or(a[0], b[0]), (values) => a[1](values) || b[1](values)]
      : [formulas.not(formulas.or(a[0], formulas.not(b[0]))), (values) => !a[1](values) && b[1](values)];
  }
  return { term, formula };
}

function randomSetting(random) {
  const prover = new Prover(new Meter());
  const unknowns = random.several(1, 3, (index) => {
    const low = BigInt(random.pick([0, random.between(-12, 4)]));
    return prover.terms.unknown(index, { low, high: low + BigInt(random.between(1, 12)) });
  });
  const valuesOf = ({ low, high }) => Array.from({ length: Number(high - low) + 1 }, (_, at) => low + BigInt(at));
  const points = unknowns.reduce(
    (all, unknown) => all.flatMap((point) => valuesOf(unknown).map((value) => [...point, value])),
    [[]],
  );
  const evaluationAt = (values) => new Evaluation(new Map(unknowns.map((unknown, at) => [unknown, values[at]])));
  return { prover, unknowns, points, evaluationAt, ...generator(random, prover, unknowns) };
}

seededTest(
  'terms in normal form have their values, within their bounds, and keep them under substitution',
  1500,
  (random) => {
    const { prover, unknowns, points, evaluationAt, term } = randomSetting(random);
    const [made, meaning] = term(3);
    const [fixed] = random.pick(points);
    const partial = new Substitution(prover.formulas, (atom) =>
      atom === unknowns[0] ? prover.terms.constant(fixed) : undefined,
    );
    const isRight = (values) => {
      const value = meaning(values);
      const instance = values[0] === fixed ? partial.term(made) : made;
      return [made, instance].every(
        (each) => evaluationAt(values).term(each) === value && each.low <= value && value <= each.high,
      );
    };
    return points.every(isRight) ? [] : ['a term has a wrong value'];
  },
  () => {},
);

const answers = { true: 0, false: 0 };

seededTest(
  'the prover, and each of its methods, agree with trying all values',
  2000,
  (random) => {
    const { prover, unknowns, points, formula } = randomSetting(random);
    const parts = random.several(2, 5, () => formula(random.between(0, 2)));
    const isSolution = (values) => parts.every(([, meaning]) => meaning(values));
    const expected = points.some(isSolution);
    answers[expected]++;
    const conditions = new Conditions(prover.formulas);
    const stepwise = parts.every(([part]) => prover.admits(conditions, part) && conditions.assume(part));
    const found = { stepwise };
    const conjuncts = parts.map(([part]) => part).filter((part) => part !== true);
    const holdsOf = (solution) =>
      solution !== undefined &&
      (isSolution(unknowns.map((each) => new Evaluation(solution).atom(each))) || 'no solution');
    if (!conjuncts.includes(false)) {
      found.cases = holdsOf(new CaseSearch(prover.formulas, { spend() {}, descend() {} }).solve(conjuncts));
      found.diagrams = holdsOf(solveByDiagrams(conjuncts, new BddManager()));
    }
    return Object.entries(found).flatMap(([method, answer]) => (answer === expected ? [] : `${method} says ${answer}`));
  },
  () => expect(Math.min(answers.true, answers.false)).toBeGreaterThan(400),
);

test('linear conditions on 64 bits take little work', () => {
  const meter = new Meter();
  const prover = new Prover(meter);
  const { terms, formulas } = prover;
  const calculator = new Calculator(formulas);
  const [x, y, z] = [0, 1, 2].map((index) => terms.of(terms.unknown(index, { low: 0n, high: 2n ** 64n - 1n })));
  const wrapped = (term, bits = 64) => calculator.wrap(term, { bits, isSigned: false });
  const conditions = new Conditions(formulas);
  conditions.assume(formulas.compare('=', wrapped(terms.sum(x, y)), z));
  conditions.assume(formulas.equals(wrapped(z, 1), 1n));
  expect(prover.admits(conditions, formulas.compare('=', x, y))).toBe(false);
  expect(prover.admits(conditions, formulas.compare('!=', wrapped(terms.difference(z, y)), x))).toBe(false);
  expect(prover.admits(conditions, formulas.compare('<', z, x))).toBe(true);
  expect(meter.work).toBeLessThan(20_000);
});
