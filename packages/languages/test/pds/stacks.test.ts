import { stackTestsOf, TRUE } from '@moped/system';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { initialConfigurations, load, steps, texts, words } from './support.js';

const firstSteps = (model, depth = undefined) =>
  texts(steps(model, [...initialConfigurations(model).values()][0], depth));
const column = ({ system }, of) => Array.from({ length: system.rules.count }, (_, rule) => of(rule));

describe('long words', () => {
  const header = 'global int g(2); local (a, b) int n(2); local (c) bool f[2];';

  test('every frame of a right side gets its values in one step', () => {
    const model = load(`${header} (p (g = 1) <a (n = 2)>)
      p <a> --> q <b c d a b> "long" (g' = 3 & n' = g & f''[g] & !f''[0] & n'''' + n' > 2 & n''''' = n) weight 7`);
    expect(firstSteps(model)).toEqual(['q 3 <b:1 c:0,1 d a:2 b:2>', 'q 3 <b:1 c:0,1 d a:3 b:2>']);
    expect(column(model, model.weightOf)).toEqual([7n, 0n, 0n, 0n]);
    expect(column(model, model.describeRule)).toEqual([{ line: 2, label: 'long' }, {}, {}, {}]);
  });

  test('frames that the rule does not mention are arbitrary', () => {
    const model = load(`local (a) bool v; (p <a (v)>) p <a> --> p <a a a>`);
    expect(firstSteps(model)).toHaveLength(8);
  });

  test.each([
    ['(p (g = 2) <a (n = g) d b (n < 2) a (n = 3)>)', ['p 2 <a:2 d b:0 a:3>', 'p 2 <a:2 d b:1 a:3>']],
    ['(p (g = 0) <a (n = 1) b (n = 2)>)', ['p 0 <a:1 b:2>']],
    ['(p (g > 1) <>)', ['p 2 <>', 'p 3 <>']],
    ['(p <d (false) d>)', []],
  ])('%s', (initial, expected) => expect(texts(initialConfigurations(load(`${header} ${initial}`)))).toEqual(expected));

  test('short words need nothing hidden', () => {
    expect(load('(p <a>) p <a> --> p <a b>').system.symbolCount).toBe(2);
  });
});

describe('regular rewriting', () => {
  /** Patterns over a, b and c that are also JavaScript's, once their spaces are gone. */
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', 'b', 'c', '.', '[a b]', '[^a]', '[^a b c]', '()'),
      fc.tuple(tie('pattern'), tie('pattern')).map((parts) => parts.join(' ')),
      fc.tuple(tie('pattern'), tie('pattern')).map((parts) => `(${parts.join(' | ')})`),
      fc.tuple(tie('pattern'), fc.constantFrom('*', '+', '?')).map(([body, operator]) => `(${body})${operator}`),
    ),
  }));
  const matches = (text, word) => new RegExp(`^(${text.replaceAll(' ', '')})$`).test(word);
  const spaced = (word) => [...word].join(' ');

  test('replaces each matching prefix by each word of the right side', () => {
    const stacks = fc.constantFrom(...words('abc', 3).slice(1));
    const property = fc.property(pattern, pattern, stacks, (left, right, stack) => {
      const model = load(`(p <${spaced(stack)}>) p <${left}> ==> q <${right}> r <a> --> r <b c>`);
      const rests = [0, 1, 2, 3].filter((cut) => matches(left, stack.slice(0, cut))).map((cut) => stack.slice(cut));
      const results = words('abc', 4).flatMap((word) => (matches(right, word) ? rests.map((rest) => word + rest) : []));
      const expected = results.filter(({ length }) => length <= 4).map((word) => `q <${spaced(word)}>`);
      expect(firstSteps(model, 4)).toEqual([...new Set(expected)].sort());
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  test('the expression sees the old top; frames below keep their values, and new ones are arbitrary', () => {
    const header = 'global int g(2); local (a, b) bool v; (p (g = 0) <a (v) a (!v) b (v)>)';
    expect(firstSteps(load(`${header} p <a a> ==> q <b> (v & g' = g + 1)`))).toEqual([
      'q 1 <b:0 b:1>',
      'q 1 <b:1 b:1>',
    ]);
    expect(firstSteps(load(`${header} p <a a> ==> q <b> (!v)`))).toEqual([]);
    expect(firstSteps(load(`${header} p<>==>q<c>(g' = g)`))).toEqual(['q 0 <c a:1 a:0 b:1>']);
  });

  test('only first rules have the label, the weight and the demand on the stack', () => {
    const model = load('(p <a>) p <a> --> p <a>\np <a # a comment\n b> ==> q <> "r" weight 5');
    const [plain, ...rest] = column(model, (rule) => [
      model.describeRule(rule),
      model.weightOf(rule),
      model.appliesWhen(rule),
    ]);
    expect(plain).toEqual([{ line: 1 }, 1n, TRUE]);
    expect(rest.filter(([, weight]) => weight === 0n).map(([info, , demand]) => [info, demand])).toEqual([
      [{}, TRUE],
      [{}, TRUE],
    ]);
    expect(rest.find(([, weight]) => weight > 0n)).toMatchObject([{ line: 2, label: 'r' }, 5n, { kind: 'stack' }]);
  });

  test('a rewriting that can write nothing has no rules', () => {
    expect(load('(p <a>) p <a> ==> p <a [^a]>').system.rules.count).toBe(0);
  });
});

test('each stack(…) is one test, and stack and weight are still names', () => {
  const { system } = load(`global bool stack, a[2]; int weight(1); (weight <stack>)
    weight <stack> --> weight <> (stack & (A i (0, 1) a[i] | stack(.* (later | stack))) & !stack(stack) & weight = 1)
    weight <later> --> weight <>`);
  const tests = system.actions[1].constraints.flatMap(({ condition }) => stackTestsOf(condition));
  expect([tests.length, new Set(tests).size, system.rules.count]).toEqual([3, 2, 2]);
});
