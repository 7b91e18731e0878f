import { variablesOf } from '@moped/system';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { contextWith, evaluate, initialConfigurations, load, operate, steps, texts } from './support.js';

/** A random expression is its text, how tightly that binds, and its meaning. */
const LEVELS = [
  ['A'],
  ['=>'],
  ['==', '<=>'],
  ['^'],
  ['|', '||'],
  ['&', '&&'],
  ['!'],
  ['<', '<=', '=', '!=', '>=', '>'],
  ['+', '-'],
  ['*', '/'],
  ['<<'],
];
const levelOf = (operator) => LEVELS.findIndex((level) => level.includes(operator));
const atom = (text, value) => ({ text, level: 99, value });
const within = ({ text, level }, needed) => (level < needed ? `(${text})` : text);

function infix([left, operator, right], apply) {
  const level = levelOf(operator);
  const text = `${within(left, level)} ${operator} ${within(right, level + 1)}`;
  return { text, level, value: (env) => apply(operator, left.value(env), right.value(env)) };
}

function connect(operator, left, right) {
  const [a, b] = [Boolean(left), Boolean(right)];
  return [!a || b, a === b, a !== b, a || b, a && b][levelOf(operator) - 1];
}

const named = (...names) => fc.constantFrom(...names).map((name) => atom(name, (env) => env[name]));
const { condition } = fc.letrec((tie) => ({
  leaf: fc.oneof(
    named('x', "x'", 'i'),
    fc.nat(3).map((n) => atom(`${n}`, () => BigInt(n))),
  ),
  term: fc.oneof(
    { maxDepth: 3 },
    tie('leaf'),
    fc.tuple(tie('term'), fc.constantFrom('+', '-', '-', '*', '/'), tie('term')).map((parts) => infix(parts, operate)),
    fc.tuple(tie('term'), fc.constant('<<'), tie('leaf')).map((parts) => infix(parts, operate)),
    tie('term').map((term) => atom(`- ${within(term, 99)}`, (env) => operate('-', 0n, term.value(env)))),
    tie('term').map((term) => atom(`{${term.text}}`, term.value)),
  ),
  condition: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(named('b', "b'", 'true', 'false'), fc.constant(atom("x' = x", (env) => env["x'"] === env.x))),
    fc.tuple(tie('term'), fc.constantFrom(...LEVELS[7]), tie('term')).map((parts) => infix(parts, operate)),
    fc
      .tuple(fc.constantFrom('a', "a'"), tie('term'))
      .map(([array, index]) => atom(`${array}[${index.text}]`, (env) => env[array][Number(index.value(env)) - 1])),
    tie('condition').map((operand) => ({
      text: `!${within(operand, 6)}`,
      level: 6,
      value: (env) => !operand.value(env),
    })),
    {
      weight: 4,
      arbitrary: fc
        .tuple(tie('condition'), fc.constantFrom(...LEVELS.slice(1, 6).flat(), '&', '&'), tie('condition'))
        .map((parts) => infix(parts, connect)),
    },
    fc
      .tuple(fc.constantFrom('A', 'E'), fc.nat(2), fc.nat(2), tie('condition'))
      .map(([quantifier, low, high, body]) => ({
        text: `${quantifier} i (${low}, ${high}) ${body.text}`,
        level: 0,
        value: (env) =>
          [0n, 1n, 2n]
            .filter((i) => low <= i && i <= high)
            [quantifier === 'A' ? 'every' : 'some']((i) => body.value({ ...env, i })),
      })),
  ),
}));

function actionOf(expression, rule = 'p <s> --> p <t>') {
  const { system } = load(
    `global bool b, c, a[2]; int x(2), y(2), z(3); local (s, t) int l(2); (p <s>) ${rule} (${expression})`,
  );
  const { writes, constraints } = system.actions[system.rules.action[0]];
  return {
    writes: writes.map(({ name }) => name).join(' '),
    defines: constraints.map(({ defines }) => defines?.variable.name),
  };
}

const holds = (expression) => load(`(p <s>) p <s> --> p <t> (${expression})`).system.rules.count === 1;

describe('expressions', () => {
  test('a rule relates exactly the states that satisfy its expression', () => {
    const states = Array.from({ length: 32 }, (_, n) => [n & 1, (n >> 1) & 3, (n >> 3) & 1, n >> 4].map(BigInt));
    const property = fc.property(condition, fc.constantFrom(...states), ({ text, value }, [b, x, ...a]) => {
      const model = load(`define i 1 global bool b; int x(2); bool a[1,2]; (p <s>) p <s> --> p <t> (${text})`);
      const allows = (next) =>
        value({ true: true, false: false, i: 1n, b, x, a, "b'": next[0], "x'": next[1], "a'": next.slice(2) });
      const from = { control: 0, globals: [b, x, ...a], stack: [{ symbol: 0, locals: [] }] };
      expect(texts(steps(model, from)), text).toEqual(
        states
          .filter(allows)
          .map((next) => `p ${next} <t>`)
          .sort(),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 700 });
  });

  test.each([
    ['2 * 1 << 1 + 1 = 5', true],
    ['!1 = 2', true],
    ['false & A i (1, 0) false | true', false],
    ['!A i (1, 0) false | true', false],
    ['E i (1, 0) true', false],
    ['A i (0, 3) E j (0, i) j = i', true],
    ['-7 / 2 = -3', true],
    ['1 / 0 != 5', false],
    ['!(1 << -1 = 0)', true],
    ['false => false => false', false],
    ['(true == 1) & (0 == false)', true],
    ['1 << 100 > 1 << 99', true],
  ])('%s is %s', (expression, truth) => expect(holds(expression)).toBe(truth));

  test('a local hides a global in its own frame only', () => {
    const model = load(`global bool g; local (s) int g(2); (p (g) <s (g = 2)>) p <s> --> p <t> (g = 2 & !g')`);
    const [start] = initialConfigurations(model).values();
    expect(texts(initialConfigurations(model))).toEqual(['p 1 <s:2>']);
    expect(texts(steps(model, start))).toEqual(['p 0 <t>']);
  });

  test('the first definition counts, and -D comes before all', () => {
    const text = 'define N 2 define N 3 define M (N << 1) - 1 global int x(M); (p <s>)';
    expect(load(text).system.globals[0].bits).toBe(3);
    expect(load(text, 'm.pds', contextWith({ N: 4n })).system.globals[0].bits).toBe(7);
  });
});

describe('actions', () => {
  test('what a rule keeps is neither written nor constrained', () => {
    expect(actionOf("x' = x & y = y' & (b' == b) & l' = l & A i (0, 1) a[i] == a'[i]")).toEqual({
      writes: 'c z',
      defines: [],
    });
  });

  test('a push keeps locals in its lower frame, and only there', () => {
    expect(actionOf("l'' = l", 'p <s> --> p <t t>').writes).not.toContain('l');
    expect(actionOf("l' = l", 'p <s> --> p <t t>')).toEqual({ writes: 'b c a[0] a[1] x y z l', defines: ['l'] });
  });

  test.each([
    ["(b' == x < y) & !c' & x' = 3 & z' = y", ['b', 'c', 'x', 'z']],
    ["x' = 4 & y' = z & z' = x + 7 & l' = -1", [undefined, undefined, undefined, undefined]],
    ["x' = 1 & x' = y", [undefined, undefined]],
    ["x' = x & x' = 1", [undefined]],
    ["(b' == c') & (a'[0] == (a'[0] & b)) & x' = x'", [undefined, undefined, undefined]],
    ["a'[0] & a'[x]", [undefined, undefined]],
  ])('only an assignment that cannot block defines: %s', (expression, defines) => {
    expect(actionOf(expression).defines).toEqual(defines);
  });

  test('equal locals, scopes and actions are shared', () => {
    const { system } = load(`local (a) int n(2); local g (b) int n(2); local (c) bool m; int n(2); (p <a>)
      p <a> --> p <a> (n' = n + 1)   p <b> --> p <b> (n' = n+1)   p <a> --> p <b> (n' = n)`);
    expect(system.scopes.map((scope) => scope.length)).toEqual([0, 1, 2]);
    expect(system.scopes[2][1]).toBe(system.scopes[1][0]);
    expect([...system.rules.action.subarray(0, 3)]).toEqual([1, 1, 0]);
  });

  test('a long sum is shallow, and keeps its signs', () => {
    const terms = Array.from({ length: 30_000 }, (_, i) => (i % 3 === 0 ? ' - x' : ' + x')).join('');
    const { system } = load(`global int x(2); (p <s>) p <s> --> p <s> (x${terms} = 20002)`);
    const [{ condition: equation }] = system.actions[1].constraints;
    expect([1n, 2n].map((x) => evaluate(equation, () => x))).toEqual([false, true]);
  });

  test('a conjunction may have 100,000 terms', () => {
    const terms = Array.from({ length: 100_000 }, (_, i) => `x != ${i}`).join(' & ');
    const { constraints } = load(`global int x(20); (p <s>) p <s> --> p <s> (${terms})`).system.actions[1];
    expect(constraints).toHaveLength(100_000);
    expect(variablesOf(constraints[99_999].condition).map(({ name }) => name)).toEqual(['x']);
  });
});
