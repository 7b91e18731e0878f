import { readFileSync } from 'node:fs';
import { check, replay, toJson } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';

const input = (name) => inRepository(`test/faults/inputs/${name}.bp`);
const { path, read, write } = scratchFolder();

test.each([
  ['init-recursive', 'YES'],
  ['init-recursive-safe', 'NO'],
  ['endinit-assume-false', 'YES'],
  ['endinit-call', 'YES'],
  ['endinit-assert', 'NO'],
])('--assertions %s is %s', async (name, verdict) => {
  expect(await moped('--assertions', input(name))).toMatchObject({ status: 0, stdout: `${verdict}.\n` });
});

test('an implicit assertion at endinit does not fail either', () => {
  const text = 'decl int n(1) := 1; void init() begin endinit: n := n + 1; end void thread() begin assert n = 1; end';
  expect(check(text, { kind: 'assertions' }).verdict).toBe('NO');
});

describe('a thread that fails an assertion is not held up', () => {
  const program = (body) =>
    `decl g := F; decl int n(2) := 3; void w() begin ${body} g := T; end void main() begin start_thread w(); L: goto L; end`;

  test.each([
    'assert g;',
    'n := n + 1;',
    'atomic_begin; skip; assert g; atomic_end;',
    'if n / (n - 3) = 1 then skip; fi',
  ])('%s', (body) => {
    const eventually = { kind: 'ltl', formula: '<>{g}' };
    expect(check(program(body), eventually, { fair: true }).verdict).toBe('YES');
    expect(check(program(body), eventually).verdict).toBe('NO');
    const ending = program(body).replace('L: goto L;', '');
    expect(check(ending, { kind: 'deadlock' }).verdict).toBe('NO');
    expect(check(ending, eventually, { finiteRuns: 'stutter' }).verdict).toBe('YES');
  });

  test('and replay rejects a trace that says so', () => {
    const saved = toJson(check(program('assume g;'), { kind: 'ltl', formula: '<>{g}' }, { fair: true }));
    expect(replay(program('assume g;'), saved).valid).toBe(true);
    expect(replay(program('assert g;'), saved).failure.reason).toContain('unfair to thread 1');
  });
});

test('an assertion whose condition never gets a value is never reached', async () => {
  const { stdout } = await moped('--assertions', '--each', input('holds-never-evaluated'));
  expect(stdout).toMatch(/assert a\[k \+ 2\] = 0; {2}never reached\n.*the index of 'a' is from 0 to 1 {2}can fail\n$/);
  const sometimes = readFileSync(input('holds-never-evaluated'), 'utf8').replace('a[k + 2] = 0', 'a[k + 1] < 2');
  expect(check(sometimes, { kind: 'assertions' }, { each: true }).assertions[0].status).toBe('holds');
});

describe('options that do nothing get a warning', () => {
  test('--deadlock without threads', async () => {
    expect(await moped('--deadlock', inRepository('examples/binary-search.bp'))).toMatchObject({
      stdout: 'YES.\n',
      stderr: expect.stringMatching(/^warning: the program starts no thread/),
    });
    expect((await moped('--deadlock', input('monitor-deadlock'))).stderr).not.toContain('starts no thread');
  });

  test.each([
    ['counting', 'bound-hides', true],
    ['cubes', 'bound-hides', true],
    ['forwards', 'two-threads', true],
    ['forwards', 'bound-hides', false],
    ['counting', 'two-threads', false],
  ])('--attempts %s on %s', async (attempt, name, isIdle) => {
    const { stderr } = await moped('--assertions', '-s0', '--attempts', attempt, input(name));
    expect(stderr.startsWith(`warning: the attempt '${attempt}' does not apply`)).toBe(isIdle);
  });
});

describe('a trace says who waits for what', () => {
  const ending = async (...args) =>
    (await moped(...args)).stdout
      .trim()
      .split('\n\n')
      .at(-1)
      .replace(/\(\S+\.bp:/g, '(')
      .split('\n');

  test('at a deadlock', async () => {
    expect(await ending('--deadlock', '-t', input('monitor-deadlock'))).toEqual([
      'thread 0, main, has ended',
      'thread 1, producer(i) with i = 0, is held up: assume !waiting[id];  (11)',
      'thread 2, producer(i) with i = 1, is held up: assume !waiting[id];  (11)',
      'thread 3, consumer(i) with i = 2, is held up: assume !waiting[id];  (11)',
    ]);
  });

  test('in a loop', async () => {
    expect(await ending(input('pruned-starves'), '<>served', '--fair')).toEqual([
      'thread 0, main, is held up: assume n < 3;  (6)',
    ]);
  });

  test.each([
    ['atomic_begin;\nskip;\nassume g;\natomic_end;', 'assume g;', 4],
    ['enforce !g;\nskip;\ng := T;', 'enforce !g;', 2],
    ['atomic_begin;\nL: goto L;', 'this atomic section never ends', 2],
  ])('inside %j', (body, condition, line) => {
    const text = `decl g := F; void w() begin\n${body}\nend void main() begin ASYNC_1: w(); end`;
    expect(JSON.parse(toJson(check(text, { kind: 'deadlock' }))).trace.stillThreads).toMatchObject([
      { thread: 0, startedWith: 'main', state: 'ended' },
      { thread: 1, startedWith: 'w()', state: 'blocked', condition, location: { line } },
    ]);
  });

  test('or that an unfair run passes a thread over', async () => {
    const model = write(
      'unfair.bp',
      'void w() begin done: goto done; end void main() begin start_thread w(); L: goto L; end',
    );
    expect(await ending(model, '<>done')).toEqual([
      'thread 1, w(), could move, but never gets a turn; --fair rules that out  (1)',
    ]);
  });

  test('in the viewer, which also has the options', async () => {
    await moped(input('pruned-starves'), '<>served', '--fair', '--threads', '2', '--html', path('a.html'));
    expect(read('a.html')).toMatch(/<h1>A fair run violates.*--fair.*--threads 2.*thread 0, main, is held up/s);
    await moped(inRepository('examples/peterson.bp'), '[]<>first:critical', '--fair', '--html', path('b.html'));
    expect(read('b.html')).toContain('<h1>Every fair run satisfies');
    await moped(
      '-r',
      inRepository('examples/quicksort.bp'),
      'sorted',
      '-DM=2',
      '--from',
      'sorted',
      '--html',
      path('c.html'),
    );
    expect(read('c.html')).toMatch(/<span>-DM=2<\/span> <span>--from sorted<\/span>/);
  });
});

test('SARIF has a thread flow for each thread, and every step names its own', async () => {
  const { runs } = JSON.parse((await moped('--assertions', input('two-threads'), '--sarif', '-')).stdout);
  const { threadFlows } = runs[0].results[0].codeFlows[0];
  expect(threadFlows.map(({ id }) => id)).toEqual(['thread 0', 'thread 1']);
  for (const { id, locations } of threadFlows)
    for (const { location } of locations) expect(location.message.text).toContain(`(${id}`);
  const steps = threadFlows.flatMap(({ locations }) => locations).sort((a, b) => a.executionOrder - b.executionOrder);
  expect(steps.map(({ executionOrder }) => executionOrder)).toEqual(steps.map((_, at) => at + 1));
  expect(steps.at(-1).location.message.text).toBe('l2: PC7: assert(!b0_s); (thread 0)');
});
