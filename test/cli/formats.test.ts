import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { check } from '@moped/checker';
import Ajv from 'ajv';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { describe, expect, test } from 'vitest';
import { doublingCalls, inRepository, moped, scratchFolder, TWO_RULES } from './harness.js';

const { write, read, path } = scratchFolder();
const validate = new Ajv().compile(JSON.parse(readFileSync(inRepository('docs/result.schema.json'), 'utf8')));

async function json(...args) {
  const parsed = JSON.parse((await moped('--json', ...args)).stdout);
  expect(validate(parsed), JSON.stringify(validate.errors)).toBe(true);
  return parsed;
}

const NAMES = ['{a<b&&"c"}', '{</script>}', '{\\N &amp; ]]>}', '__proto__'];
const hostile = write(
  'a b#.bp',
  `decl ${NAMES.join(', ')};\nvoid main() begin\n  ${NAMES.join(', ')} := T, T, T, T;\n  SLIC_ERROR: skip;\nend`,
);

describe('--json', () => {
  test('has the stored form', async () => {
    const model = write('two.pds', TWO_RULES);
    expect(await json('-r', model, 'p:a', '-DN=3', '--shortest')).toEqual({
      version: 1,
      verdict: 'YES',
      query: { kind: 'reach', target: 'p:a' },
      model: { name: model, language: 'pds' },
      settings: { defines: { N: 3 } },
      trace: {
        kind: 'path',
        length: '2',
        weight: '2',
        steps: [
          { control: 'q', globals: {}, pop: 0, push: [{ name: 'a', locals: {} }] },
          {
            control: 'p',
            globals: {},
            pop: 1,
            push: ['b', 'a'].map((name) => ({ name, locals: {} })),
            rule: { label: 'r1', line: 2 },
          },
          { control: 'p', globals: {}, pop: 1, push: [], rule: { line: 3 } },
        ],
      },
      caveats: [],
      notes: expect.any(Array),
      statistics: expect.objectContaining({ rules: 2 }),
    });
  });

  test("gives the library's stacks when its changes are applied", async () => {
    const [model, formula] = [inRepository('examples/lock-error.bp'), '[]!error:E'];
    const { trace } = await json(model, formula);
    const expected = [...check(readFileSync(model, 'utf8'), { kind: 'ltl', formula }).trace.steps()];
    const names = (frame) => (frame ? [frame.name, ...names(frame.below)] : []);
    let stack = [];
    const stacks = trace.steps.map(({ pop, push }) => {
      stack = [...push.map(({ name }) => name), ...stack.slice(pop)];
      return stack;
    });
    expect(stacks).toEqual(expected.map(({ top }) => names(top)));
    expect(trace.steps.map(({ inLoop }) => inLoop === true)).toEqual(expected.map(({ inLoop }) => inLoop));
  });

  test('keeps large numbers exact', async () => {
    const model = write(
      'big.pds',
      `global int x(60), y(60);\n(q (x = ${2n ** 53n + 1n} & y = ${2n ** 53n - 1n}) <a>)\nq <a> --> q <b>`,
    );
    expect((await json('-r', model, 'q:a')).trace.steps[0].globals).toEqual({ x: '9007199254740993', y: 2 ** 53 - 1 });
    const { trace } = await json('-r', write('long.pds', doublingCalls(70)), 'q:done');
    expect(BigInt(trace.length)).toBe(2n ** 72n - 2n);
    expect(trace.steps.at(-1).folded).toBe(trace.length);
  });

  test('keeps any name', async () => {
    const { trace } = await json('-r', hostile);
    expect(Object.entries(trace.steps.at(-1).globals)).toEqual(NAMES.map((name) => [name, true]));
  });

  test('reports errors with their positions, and wrong usage', async () => {
    const model = write('e.bp', 'void main() begin\n  x := y;\nend');
    const location = { file: model, line: 2, column: 8, length: 1 };
    expect(await json('-r', model)).toMatchObject({ failure: 'input', errors: [{ location }] });
    expect(await json('--nonsense')).toMatchObject({ failure: 'input' });
  });

  test('covers sets and checkpoints', async () => {
    const { members } = await json('--set', 'predecessors', write('two.pds', TWO_RULES), 'p:b');
    expect(members).toContainEqual({ control: 'q', globals: {}, stack: [{ name: 'a', locals: {} }] });
    expect((await json('--redundant-checks', inRepository('examples/permissions.bp'))).checks).not.toEqual([]);
  });

  test('has a schema that refuses a wrong step', async () => {
    const result = await json('-r', hostile);
    result.trace.steps[0].pop = -1;
    expect(validate(result)).toBe(false);
  });
});

test('-tX prints well-formed XML after the verdict, with names intact', async () => {
  const [verdict, ...lines] = (await moped('-rtX', hostile)).stdout.split('\n');
  expect(verdict).toBe('YES.');
  expect(XMLValidator.validate(lines.join('\n'))).toBe(true);
  const { trace } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' }).parse(lines.join('\n'));
  expect(trace.step[1].global).toEqual(NAMES.map((name) => ({ name, value: 'true' })));
  expect(trace.step[1].push).toMatchObject({ procedure: 'main', line: '4', label: { name: 'SLIC_ERROR' } });
});

describe('--sarif', () => {
  const runOf = async (...args) => {
    await moped(...args, '--sarif', path('out.sarif'));
    const log = JSON.parse(read('out.sarif'));
    expect(log.version).toBe('2.1.0');
    return log.runs[0];
  };

  test('has the trace as a code flow', async () => {
    const [finding] = (await runOf('-r', hostile)).results;
    const { artifactLocation, region } = finding.locations[0].physicalLocation;
    expect(artifactLocation.uri).toMatch(/^file:.*\/a%20b%23\.bp$/);
    expect(region.startLine).toBe(4);
    const flow = finding.codeFlows[0].threadFlows[0].locations.map(({ location }) => location);
    expect(flow.map(({ physicalLocation }) => physicalLocation.region.startLine)).toEqual([3, 4]);
    expect(flow[0].message.text).toContain(`{${NAMES[0]}}`);
  });

  test('has a result only for a fault', async () => {
    const lock = inRepository('examples/lock.bp');
    expect((await runOf('-r', lock, 'error:E')).results).toEqual([]);
    expect((await runOf(lock, '[]!error:E')).results).toEqual([]);
    expect((await runOf('-s0', lock, '<>error:E')).results).toMatchObject([{ ruleId: 'ltl', codeFlows: [{}] }]);
  });
});

describe('--dot', () => {
  const graphviz = (input) => spawnSync('dot', ['-Tjson'], { input, encoding: 'utf8' });
  const hasGraphviz = !graphviz('digraph {}').error;

  /** The texts that Graphviz draws. */
  async function drawn(...args) {
    const { stdout, stderr } = graphviz((await moped('--dot', ...args)).stdout);
    expect(stderr).toBe('');
    const { objects, edges } = JSON.parse(stdout);
    return [...objects, ...edges].flatMap(({ _ldraw_ = [] }) => _ldraw_.flatMap(({ text }) => text ?? []));
  }

  test.skipIf(!hasGraphviz)('draws names as they are', async () => {
    expect((await drawn('flow', hostile)).join('\n')).toContain(NAMES.join(', '));
  });

  test.skipIf(!hasGraphviz)('draws the automaton and the repeating heads, with a query or without', async () => {
    const plot = inRepository('examples/plot.pds');
    expect(await drawn('automaton', plot)).toContain('main1');
    expect(await drawn('automaton', '-r', plot, 'q:up0')).toContain('up0');
    expect(await drawn('heads', plot)).toContain('repeating component 1');
    expect(await drawn('heads', plot, '<>main1')).toContain('repeating component 1');
    expect(await drawn('automaton', '--set', 'reachable', plot)).toContain('main0');
  });
});

test('a label cannot steer the terminal or forge a line', async () => {
  const model = write('label.pds', `(q <a>)\nq <a> --> q <b> "\x1b[2J\u2028 [ x ]"\n# ${'padding '.repeat(9)}`);
  for (const format of ['pushdown', 'source', 'xml']) {
    expect((await moped('-r', model, 'q:b', '--trace-format', format)).stdout).toContain('\ufffd[2J\ufffd [ x ]');
  }
});
