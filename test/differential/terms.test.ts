import { spawnSync } from 'node:child_process';
import { FALSE, TRUE } from '@moped/bdd';
import { Conditions, Prover } from '@moped/prover';
import { Sketch } from '@moped/pushdown';
import { Meter, reference, substitute, variablesOf } from '@moped/system';
import { expect, test } from 'vitest';
import { ExpressionWriter } from '../../packages/checker/src/certificate/expressions.js';
import { Environment } from '../../packages/pushdown/src/execution/environment.js';
import { Evaluator } from '../../packages/pushdown/src/execution/evaluator.js';
import { rangeOf, State } from '../../packages/pushdown/src/execution/state.js';
import { evaluate } from '../../packages/system/src/interpreter/evaluate.js';
import { testWithZ3 } from '../evidence/z3.js';
import { Random } from '../naive/random.js';

const integer = (name, bits) => ({ name, type: 'int', bits, isGlobal: true });
const SCALARS = [integer('x', 3), integer('y', 2), integer('z', 4)];
const CELLS = [0, 1, 2].map((at) => ({ ...integer(`a[${at}]`, 2), array: 'a' }));
const VARIABLES = [...SCALARS, ...CELLS];

/** Written without BigInt's own bitwise operators and `asIntN`, which the product uses. */
const modulo = (value, size) => ((value % size) + size) % size;
const digitwise = (combine) => (a, b) => {
  if ([a, b].every((each) => each === 0n || each === -1n)) return combine(a < 0n, b < 0n) ? -1n : 0n;
  const [p, q] = [a, b].map((each) => modulo(each, 2n));
  return 2n * digitwise(combine)((a - p) / 2n, (b - q) / 2n) + BigInt(combine(p === 1n, q === 1n));
};
const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '&': digitwise((p, q) => p && q),
  '|': digitwise((p, q) => p || q),
  '^': digitwise((p, q) => p !== q),
};

/** A term, with the function from values of the variables to its own. */
function randomTerm(random, depth) {
  const kind = random.pick(
    depth === 0
      ? ['number', 'variable', 'variable']
      : ['element', 'wrap', 'wrap', 'conditional', 'arithmetic', 'arithmetic', 'arithmetic'],
  );
  const below = () => randomTerm(random, random.chance(0.7) ? depth - 1 : 0);
  if (kind === 'number') {
    const value = BigInt(random.pick([-9, -8, -3, -1, 0, 1, 2, 5, 7, 8, 255]));
    return { term: { kind, value }, at: () => value };
  }
  if (kind === 'variable') {
    const variable = random.pick(SCALARS);
    return { term: reference(variable), at: (values) => values.get(variable) };
  }
  const [a, b] = [below(), below()];
  if (kind === 'element')
    return {
      term: { kind, elements: CELLS, first: 1, index: a.term, copy: 'current' },
      at: (values) => values.get(CELLS[Number(a.at(values)) - 1]),
    };
  if (kind === 'wrap') {
    const [bits, isSigned] = [random.pick([1, 2, 3, 4, 8]), random.chance(0.5)];
    const size = 2n ** BigInt(bits);
    const least = isSigned ? -size / 2n : 0n;
    const wrapped = (value) => (value === undefined ? undefined : modulo(value - least, size) + least);
    return { term: { kind, operand: a.term, bits, isSigned }, at: (values) => wrapped(a.at(values)) };
  }
  if (kind === 'conditional') {
    const [left, right] = [below(), below()];
    const condition = { kind: 'compare', operator: '<', left: left.term, right: right.term };
    return {
      term: { kind, condition, whenTrue: a.term, whenFalse: b.term },
      at: (values) => (left.at(values) < right.at(values) ? a : b).at(values),
    };
  }
  const operator = random.pick(Object.keys(OPERATORS));
  const combine = (p, q) => (p === undefined || q === undefined ? undefined : OPERATORS[operator](p, q));
  return { term: { kind, operator, left: a.term, right: b.term }, at: (values) => combine(a.at(values), b.at(values)) };
}

/** Comparisons of random terms with values near their own, each with the values of the variables and its truth. */
const CLAIMS = Array.from({ length: 400 }, (_, seed) => {
  const random = new Random(seed);
  const { term, at } = randomTerm(random, 3);
  return ['=', '!=', '<', '='].map((operator) => {
    const values = new Map(VARIABLES.map((each) => [each, BigInt(random.pick([...Array(2 ** each.bits).keys()]))]));
    const value = at(values);
    const right = (value ?? 0n) + BigInt(random.pick([0, 0, 1]));
    const truth = value !== undefined && { '=': value === right, '!=': value !== right, '<': value < right }[operator];
    return {
      seed,
      random,
      values,
      truth,
      condition: { kind: 'compare', operator, left: term, right: { kind: 'number', value: right } },
    };
  });
}).flat();

const wrongSeeds = (judge) => CLAIMS.filter((claim) => judge(claim) !== claim.truth).map(({ seed }) => seed);
const exactly = (values) => ({ rangeOf: (variable) => ({ low: values.get(variable), high: values.get(variable) }) });

test('the claims about random terms are of both kinds', () => {
  for (const kind of [true, false]) expect(CLAIMS.filter(({ truth }) => truth === kind).length).toBeGreaterThan(300);
});

test('the interpreter gives terms their values, also after some are substituted', () => {
  expect(wrongSeeds(({ condition, values }) => evaluate(condition, exactly(values)))).toEqual([]);
  const partly = ({ condition, values }) =>
    substitute(condition, { value: (variable) => (variable.name === 'y' ? undefined : values.get(variable)) });
  expect(wrongSeeds((claim) => evaluate(partly(claim), exactly(claim.values)))).toEqual([]);
});

test('over ranges that hold the values, it is right or undecided', () => {
  const around = ({ values, random }) => {
    const spread = () => BigInt(random.pick([0, 0, 1, 3]));
    const ranges = new Map(
      [...values].map(([variable, value]) => [variable, { low: value - spread(), high: value + spread() }]),
    );
    return { rangeOf: (variable) => ranges.get(variable) };
  };
  expect(wrongSeeds((claim) => evaluate(claim.condition, around(claim)) ?? claim.truth)).toEqual([]);
});

test('the diagrams give terms their values', () => {
  const judge = ({ condition, values }) => {
    const sketch = new Sketch([condition], new Meter());
    const set = sketch.encoder().encode(condition);
    if (set === TRUE || set === FALSE) return set === TRUE;
    const digits = new Map(
      variablesOf(condition).flatMap((variable) =>
        sketch
          .digitsOf(variable, 'current')
          .map((digit, at) => [digit, ((values.get(variable) >> BigInt(at)) & 1n) === 1n]),
      ),
    );
    return sketch.bdd.evaluate(set, (digit) => digits.get(digit));
  };
  expect(wrongSeeds(judge)).toEqual([]);
});

test.each(['constants', 'unknowns'])('symbolic execution gives terms their values, over %s', (form) => {
  const judge = ({ condition, values }) => {
    const prover = new Prover(new Meter());
    const { terms, formulas } = prover;
    const state = new State(0, 0, undefined, [], [], new Conditions(formulas));
    const constants = VARIABLES.map((variable) => terms.constant(values.get(variable)));
    state.globals = form === 'constants' ? constants : VARIABLES.map((each) => state.choose(terms, rangeOf(each)));
    const equations = state.globals.map((term, at) => formulas.compare('=', term, constants[at]));
    const environment = new Environment(prover, VARIABLES);
    environment.enter(state);
    const formula = new Evaluator(environment, []).test(condition)();
    return prover.admits(
      state.conditions,
      equations.reduce((all, each) => formulas.and(all, each), formula),
    );
  };
  expect(wrongSeeds(judge)).toEqual([]);
});

testWithZ3('certificates give terms their values', () => {
  const checks = CLAIMS.map(({ condition, values }) => {
    const cells = { value: (variable) => `(_ bv${values.get(variable)} ${variable.bits})` };
    const definitions = [];
    const name = (sort, text) => `d${definitions.push(`(define-fun d${definitions.length + 1} () ${sort} ${text})`)}`;
    const text = new ExpressionWriter(cells, name).truthOf(condition);
    return `(push 1) ${definitions.join(' ')} (assert ${text}) (check-sat) (pop 1)`;
  });
  const { stdout } = spawnSync('z3', ['-in'], { input: checks.join('\n'), encoding: 'utf8' });
  expect(stdout.trim().split('\n')).toEqual(CLAIMS.map(({ truth }) => (truth ? 'sat' : 'unsat')));
});
