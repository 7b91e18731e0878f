import { readdirSync, readFileSync } from 'node:fs';
import { check, LimitError } from '@moped/checker';
import { expect, test } from 'vitest';
import { readModel, saturationSteps } from '../../packages/checker/src/inspection/index.js';
import { caseOf } from '../../packages/cli/src/suite/cases/case.js';
import { questionCommand } from '../../packages/playground/src/question/command.js';
import { questionsIn } from '../../packages/playground/src/question/comments.js';
import { inRepository } from '../cli/harness.js';

const example = (name: string) => ({ name, content: readFileSync(inRepository(`examples/${name}`), 'utf8') });

test.each(readdirSync(inRepository('examples')).filter((name) => /\.(bp|pds)$/.test(name)))(
  'the page asks the questions of %s as the suite does',
  (name) => {
    const model = example(name).content;
    const questions = questionsIn(model);
    expect(questions).toHaveLength(model.match(/moped:/g)?.length ?? 0);
    for (const { text, question } of questions) {
      const { query, options } = caseOf(name, { arguments: text }).request;
      const { trace, noteFiniteRuns, ...meaning } = options;
      expect(questionCommand({ name, model, ...question }).request).toMatchObject({ query, options: meaning });
    }
  },
);

test.each(['lock.bp', 'lock.pds', 'permissions.bp'])('the targets offered for %s can be asked for', (name) => {
  const { targets } = readModel(example(name), {});
  expect(targets.length).toBeGreaterThan(2);
  expect(check(example(name), { kind: 'reach', target: targets.join(' || ') }).verdict).toBe('YES');
});

test.each([
  ['plot.pds', 'main1'],
  ['lock-error.bp', 'error:E'],
  ['exceptions.pds', 'main_catch && {open}'],
])('the steps on %s build the automaton, each from earlier ones', (name, target) => {
  for (const method of ['post', 'pre'] as const) {
    const query = { kind: 'reach', target } as const;
    const { graph, steps } = saturationSteps(example(name), query, { method });
    expect(graph).toEqual(check(example(name), query, { method, graph: 'automaton', trace: false }).graph);
    const added = new Set<number>();
    for (const { edge, premises } of steps) {
      expect(premises.filter((premise) => !added.has(premise))).toEqual([]);
      added.add(edge);
    }
    expect(added.size).toBe(graph.edges.filter(({ label }) => label !== '.').length);
  }
});

test('a label reads as a condition', () => {
  const content = `global bool g; global int n(2);
(q (n = 2) <a>)
q <a> --> q <f b> ((g' == g) & n' = n)
q <f> --> q <> ((g' == g) & n' = n + 1)`;
  const conditions = (method: 'post' | 'pre') => {
    const options = { method, liveRanges: false, modRef: false };
    const { graph, steps } = saturationSteps({ content }, { kind: 'reach', target: 'b' }, options);
    return Object.fromEntries(steps.map(({ edge, condition }) => [graph.edges[edge].label, condition]));
  };
  expect(conditions('post')).toMatchObject({ a: 'n=2', f: 'g = g@entry, n=2 & n@entry=2', b: 'n=3' });
  expect(conditions('pre').f).toBe('g = g@exit, n=0 & n@exit=1 | n=1 & n@exit=2 | n=2 & n@exit=3');
});

test('a label that nobody could read gives its size', () => {
  const content = 'global int x(4), y(4), z(8);\n(q (z = x * y) <a>)\nq <a> --> q <a>';
  const { steps } = saturationSteps({ content }, { kind: 'reach', target: 'a' }, { liveRanges: false });
  expect(steps[0].condition).toMatch(/^\(a condition of \d+ BDD nodes\)$/);
});

test('too many steps are refused', () => {
  const content = "global int n(10);\n(q (n = 0) <a>)\nq <a> --> q <a> (n' = n + 1)";
  const watch = () => saturationSteps({ content }, { kind: 'reach', target: '{n = 1023}' }, {});
  expect(watch).toThrow(LimitError);
  expect(watch).toThrow('too large to draw');
});
