import { readdirSync, readFileSync } from 'node:fs';
import { automatonOf, check, LimitError } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { readModel, saturationSteps } from '../../packages/checker/src/inspection/index.js';
import { caseOf } from '../../packages/cli/src/suite/cases/case.js';
import { questionCommand } from '../../packages/playground/src/question/command.js';
import { mistakesInComments, questionsIn } from '../../packages/playground/src/question/comments.js';
import { inRepository } from '../cli/harness.js';

const example = (name: string) => ({ name, content: readFileSync(inRepository(`examples/${name}`), 'utf8') });

test.each(readdirSync(inRepository('examples')).filter((name) => /\.(bp|pds|c)$/.test(name)))(
  'the page asks the questions of %s as the suite does',
  (name) => {
    const model = example(name).content;
    const questions = questionsIn({ name, model });
    expect(questions).toHaveLength(model.match(/moped:/g)?.length ?? 0);
    for (const { text, question } of questions) {
      const { query, options } = caseOf(name, { arguments: text }).request;
      const { trace, noteFiniteRuns, ...meaning } = options;
      expect(questionCommand({ name, model, ...question }).request).toMatchObject({ query, options: meaning });
    }
  },
);

describe('a moped: comment', () => {
  const PROGRAM = 'void main() begin E: skip; end';
  const fileWith = (comment) => ({ name: 'm.bp', model: `${comment}\n${PROGRAM}` });

  test.each([
    ['// moped: -rt E => YES', { kind: 'reach', query: 'E', options: '' }],
    ['// moped: -brs0 -D N=1 E => YES', { query: 'E', options: '--language=bp --verbosity=0 -D N=1' }],
    ['// moped: -r E --from E => YES', { query: 'E', options: '--from E' }],
    ['/* moped: --assertions --each -DN=2 => NO */', { kind: 'each', options: '-DN=2' }],
  ])('%s fills the form', (comment, fields) => {
    expect(questionsIn(fileWith(comment))).toMatchObject([{ question: fields }]);
    expect(mistakesInComments(fileWith(comment))).toEqual([]);
  });

  test.each(['// moped: --reech E => YES', '// moped: -r E', '// moped: -r E => PERHAPS'])(
    '%s is a mistake',
    (comment) => {
      expect(questionsIn(fileWith(comment))).toEqual([]);
      expect(mistakesInComments(fileWith(`\n${comment}`))).toMatchObject([
        { severity: 'error', location: { line: 2 } },
      ]);
    },
  );
});

describe('the names in drawings', () => {
  test('tell apart the steps of one line', () => {
    const { graph } = saturationSteps(example('lock-error.bp'), { kind: 'reach', target: 'false' }, {});
    const transitions = graph.edges.map(({ from, label, to }) => `${from} ${label} ${to}`);
    expect(new Set(transitions).size).toBe(transitions.length);
    expect(graph.edges.map(({ label }) => label)).toEqual(
      expect.arrayContaining(['visit:29.1', 'visit:29.2', 'visit:30']),
    );
  });

  test.each(['[](up0 -> <>down0)', '[]<>up0 -> []<>down0', '[](up0 -> X(!down0 U right0))'])(
    'have the states of the automaton of the negation of %s',
    (formula) => {
      const { nodes, edges } = check(example('plot.pds'), { kind: 'ltl', formula }, { graph: 'heads' }).graph;
      const { states } = automatonOf(`!(${formula})`);
      const stateOf = (node) => Number(/^q\/(\d+)/.exec(nodes[node].label)[1]);
      expect(new Set(nodes.map(({ label }) => label)).size).toBe(nodes.length);
      expect(new Set(nodes.map((_, node) => stateOf(node))).size).toBeGreaterThan(1);
      for (const { from, to } of edges.filter(({ kind }) => kind !== 'summary'))
        expect(states[stateOf(from)].edges.map((edge) => edge.to)).toContain(stateOf(to));
    },
  );

  test.each([
    [
      'm.bp',
      'void main() begin decl a;\nif a then\nskip; fi\nwhile a do\nskip; od\nend',
      ['2 3 true', '2 4 false', '4 5 true', '4 6 false'],
    ],
    ['m.c', 'int f(void); int main(void) { int a = f();\nif (!a)\nreturn 1;\nreturn 0; }', ['2 3 true', '2 4 false']],
  ])('say which way a branch of %s goes', (name, content, expected) => {
    const { nodes, edges } = check({ name, content }, { kind: 'ltl', formula: 'true' }, { graph: 'flow' }).graph;
    const lineOf = (node) => Number.parseInt(nodes[node].label, 10);
    const branches = edges.flatMap(({ from, to, label }) => (label ? `${lineOf(from)} ${lineOf(to)} ${label}` : []));
    expect(branches.sort()).toEqual(expected);
  });
});

test('a branch on one operand of a condition shows that operand', () => {
  const content = 'int f(void), g; int main(int n) {\nif (!(n > 1 || f()))\ng = 3;\n}';
  const { nodes, edges } = check({ name: 'm.c', content }, { kind: 'ltl', formula: 'true' }, { graph: 'flow' }).graph;
  const into = edges.filter(({ to }) => nodes[to].label === '3: g = 3;');
  expect(into.map(({ from, label }) => [nodes[from].label, label])).toEqual([['2: f()', 'false']]);
});

test.each([
  'int f(int begin , int end) { if (begin > end) begin = end; return 0; }',
  'void f(int x) {\n  assert(x % 2 == 0);\n}',
  'int f(int (*g)(int), int x) { return x; }',
])('%j is known for C by its text', (content) => {
  expect(check(content, { kind: 'assertions' }, { entry: 'f' }).model.language).toBe('c');
});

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
    expect(steps[0].cause).toBe('given');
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
