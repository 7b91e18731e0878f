import { XMLParser } from 'fast-xml-parser';
import { describe, expect, test } from 'vitest';
import { TWO_RULES } from '../cli/harness.js';
import { listIn, task, workspaces } from './harness.js';

const workspace = workspaces();
const list = (files, ...args) => listIn(workspace(files), ...args);
const check = (formula) => `CHECK( init(main()), LTL(${formula}) )\n\n`;
const UNREACHED = '-r call(reach_error) --allow-absent-atoms';

describe('a task', () => {
  test('gives a case for each property, with the opposite verdict or none', async () => {
    const properties = [
      '../p/unreach-call true',
      '../p/unreach-call false',
      '../p/unreach-call',
      '../p/termination true',
      '../p/valid-memsafety true',
    ];
    expect(await list({ 'sub/a.yml': task("['a.i']", properties, 'language: C'), 'sub/a.i': 'int x;' })).toEqual({
      status: 0,
      cases: [
        `sub/a.i ${UNREACHED} => NO`,
        `sub/a.i ${UNREACHED} => YES`,
        `sub/a.i ${UNREACHED}`,
        'sub/a.i --termination => YES',
      ],
      stderr: 'note: 1 property skipped\n',
    });
  });

  test("has its property told from the file's content, whatever the name", async () => {
    const { cases, stderr } = await list({
      'a.yaml': task('a.c', ['termination true', 'unreach-call true', 'both true']),
      'termination.prp': 'CHECK(init(main()),\r\n  LTL(G !call(__VERIFIER_error())))',
      'unreach-call.prp': check('G ! data-race'),
      'both.prp': check('G ! call(f())') + check('G ! overflow'),
    });
    expect(cases).toEqual(['a.c -r call(__VERIFIER_error) --allow-absent-atoms => NO']);
    expect(stderr).toBe('note: 2 properties skipped\n');
  });

  test('lends its program to --query, and its properties to --filter', async () => {
    const files = { 'a.yml': task('b.c', ['unreach-call true', 'termination true', 'valid-memsafety true']) };
    expect(await list(files, '--query', '-r E')).toEqual({ status: 0, cases: ['b.c -r E'], stderr: '' });
    expect(await list(files, '--filter', 'reach_error')).toMatchObject({ cases: [expect.anything()], stderr: '' });
    expect(await list(files, '--filter', 'c valid')).toMatchObject({
      cases: [],
      stderr: 'note: 1 property skipped\n',
    });
  });

  const GOOD = task('a.c', ['unreach-call true']);
  test.each([
    [GOOD.replace('true', 'maybe'), 5, 'expected_verdict must be true or false'],
    [GOOD.replace('property_file', 'file'), 4, 'a property must name its property_file'],
    [GOOD.replace('unreach-call', 'mine'), 4, 'cannot read mine.prp'],
    [GOOD.replace('a.c', '[]'), 2, 'input_files must name a file'],
    [GOOD.replace('input_files', 'inputs'), 1, 'input_files must name a file'],
    [GOOD.replace('properties', 'propertes'), 1, 'must have a list of properties'],
    [GOOD.replace('{}', '{data_model: LP32}'), 6, 'data_model must be ILP32 or LP64'],
    [GOOD.replace('{}', '{language: [C]}'), 6, 'language must be a name'],
    [GOOD.replace('{}', 'ILP32'), 6, 'options must be a mapping'],
    [GOOD.replace('    expected', '\texpected'), 5, 'not valid YAML'],
    [GOOD.replace("'2.0'", "'2.0"), 7, 'not valid YAML'],
    [GOOD.replace('a.c', '*a'), 1, 'not valid YAML'],
    [`${GOOD}---\n${GOOD}`, 7, 'several documents'],
  ])('that is malformed is reported with its line: %#', async (text, line, message) => {
    const { status, cases, stderr } = await list({ 'a.yml': text, 'b.yml': GOOD });
    expect(stderr).toContain(message);
    expect(stderr).toContain(`--> a.yml:${line}:`);
    expect({ status, cases }).toEqual({ status: 2, cases: [`a.c ${UNREACHED} => NO`] });
  });

  test('is not overwritten by a report, nor is its property', async () => {
    const { suite, read } = workspace({ 'a.yml': task('a.c', ['end true']), 'end.prp': check('F end') });
    for (const name of ['a.yml', 'end.prp']) expect((await suite('.', '--json', name)).status).toBe(2);
    expect(read('end.prp')).toBe(check('F end'));
  });
});

test('other YAML is passed over in a folder, and is an error if it is named', async () => {
  const others = {
    'ci.yml': 'jobs:\n  check:\n    with:\n      input_files: a.c\n      properties: []\n',
    'witness.yml': "- metadata:\n    format_version: '2.0'\n    task:\n      input_files: [a.c]\n",
    'template.yaml': 'input_files: {{ unclosed\n',
    'empty.yml': '',
  };
  const space = workspace({ ...others, 'a.bp': '// moped: -r => NO' });
  expect(await listIn(space)).toEqual({ status: 0, cases: ['a.bp -r => NO'], stderr: '' });
  for (const name of Object.keys(others))
    expect(await listIn(space, space.path(name))).toMatchObject({ status: 2, stderr: expect.stringContaining(name) });
  expect((await listIn(space, space.path('ci.yml'))).stderr).toContain('ci.yml is not an SV-COMP task');
});

describe('skipped properties', () => {
  const TASKS = {
    'a.yml': task('a.c', ['valid-memsafety true', 'coverage-branches']),
    'b.yml': task('b.c', ['valid-memsafety false']),
    'java.yml': task('[common/, Main/]', ['assert_java true'], 'language: Java'),
    'two.yml': task('[a.c, b.c]', ['unreach-call true']),
  };
  const FILES = { ...TASKS, 'm.pds': `# moped: -r p:b => YES\n${TWO_RULES}` };

  test('are counted in each report, and leave the exit code alone', async () => {
    const { suite, json, read } = workspace(FILES);
    const { status, stdout, stderr } = await suite('.', '--json', 'r.json', '--junit', 'r.xml', '--html', 'r.html');
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout.slice(stdout.indexOf('skipped')).split('\n')).toEqual([
      'skipped  reason',
      '      2  the property in valid-memsafety.prp is not checked',
      '      1  the property in coverage-branches.prp is not checked',
      '      1  the language is not C',
      '      1  the task has several input files',
      '',
      '1 case: 1 passed; 5 properties skipped',
      '',
    ]);
    expect(json('r.json')).toMatchObject({ version: 1, selection: { cases: 1 }, cases: [{ model: 'm.pds' }] });
    expect(json('r.json').skipped[4]).toEqual({
      number: 5,
      model: 'two.yml',
      property: 'unreach-call.prp',
      reason: 'the task has several input files',
      origin: { file: 'two.yml', line: 4 },
    });
    const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' });
    const { testsuite } = parser.parse(read('r.xml')).testsuites;
    expect(testsuite).toMatchObject({ tests: '6', skipped: '5', errors: '0' });
    expect(testsuite.testcase[4]).toMatchObject({ file: 'java.yml', skipped: { message: 'the language is not C' } });
    expect(read('r.html')).toMatch(/5 properties skipped.*the language is not C/s);
  });

  test('are dealt out to the shards, and whole again when those are merged', async () => {
    const { suite, json } = workspace(FILES);
    await suite('.', '--json', 'whole.json');
    const shards = await Promise.all(
      [1, 2].map((index) => suite('.', '--shard', `${index}/2`, '--json', `${index}.json`)),
    );
    expect(shards[1]).toMatchObject({ status: 0, stderr: '' });
    expect(shards[1].stdout).toContain('0 cases in shard 2/2; 2 properties skipped');
    const merged = await suite('--merge', '2.json', '1.json', '--json', 'merged.json');
    expect(merged.stdout).toContain('1 case: 1 passed; 5 properties skipped');
    expect(json('merged.json').skipped).toEqual(json('whole.json').skipped);
    await suite('m.pds', 'a.yml', '--shard', '2/2', '--json', 'other.json');
    expect((await suite('--merge', '1.json', 'other.json')).stderr).toContain('shards of different suites');
  });

  test('get a warning if they are all there is', async () => {
    const { suite } = workspace(TASKS);
    const expected = {
      status: 0,
      stdout: expect.stringMatching(/\n0 cases; 5 properties skipped\n$/),
      stderr: 'warning: every property is skipped, so nothing was checked\n',
    };
    expect(await suite('.', '--json', 'r.json')).toEqual(expected);
    expect(await suite('--merge', 'r.json')).toEqual(expected);
  });
});
