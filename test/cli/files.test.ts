import { linkSync, lstatSync, readdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { doublingCalls, ENDLESS, moped, mopedOn, scratchFolder, TWO_RULES } from './harness.js';

const { folder, path, read, write } = scratchFolder();
const model = write('two.pds', TWO_RULES);
const endless = write('endless.pds', ENDLESS);
const long = write('long.pds', doublingCalls(60));
const refusal = (status, reason) => ({ status, stdout: '', stderr: expect.stringContaining(reason) });

test('a model that cannot be read is bad input', async () => {
  expect(await moped('-r', folder)).toEqual(refusal(2, `cannot read ${folder}: it is a directory`));
  expect(await moped('-r', path('none.bp'))).toEqual(refusal(2, 'none.bp: no such file'));
  expect(await moped('-f', model, path('none'))).toEqual(refusal(2, 'none: no such file'));
});

test('bad destinations are refused before the run', async () => {
  const run = (...args) => moped('-r', endless, 'q:done', '--timeout', '5', ...args);
  symlinkSync(endless, path('soft'));
  linkSync(endless, path('hard'));
  for (const name of [endless, path('soft'), path('hard')]) {
    expect(await run('--html', name)).toEqual(refusal(2, 'it is an input'));
  }
  expect(await run('--sarif', path('no/out'))).toEqual(refusal(2, 'no such file or directory'));
  expect(await run('--sarif', folder)).toEqual(refusal(2, 'it is a directory'));
  expect(await run('--sarif', path('x'), '--html', `${folder}/./x`)).toEqual(refusal(2, 'two outputs'));
  expect(await run('--sarif', '-', '--html', '-')).toEqual(refusal(2, 'two outputs'));
  expect(read('endless.pds')).toBe(ENDLESS);
});

test('a file is replaced through its link, or left as it was', async () => {
  write('page.html', 'old');
  symlinkSync(path('page.html'), path('link.html'));
  expect((await moped('-r', endless, 'q:done', '--timeout', '0.05', '--html', path('link.html'))).status).toBe(3);
  expect(read('page.html')).toBe('old');
  expect((await moped('-r', model, 'p:b', '--html', path('link.html'))).stdout).toBe('YES.\n');
  expect(read('page.html')).toMatch(/^<!doctype html>/i);
  expect(lstatSync(path('link.html')).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('the file - takes the place of the verdict', async () => {
  expect(JSON.parse((await moped('-r', model, 'p:b', '--sarif', '-')).stdout).runs).toHaveLength(1);
});

test('a reachable target gets a warning instead of a certificate', async () => {
  const { stdout, stderr } = await moped('-r', model, 'p:b', '--certificate', path('proof.smt2'));
  expect([stdout, stderr]).toEqual(['YES.\n', expect.stringContaining('there is no certificate')]);
  expect(() => read('proof.smt2')).toThrow('ENOENT');
});

test('limits end a run without a verdict, and say how far it got', async () => {
  expect(await moped('-r', endless, 'q:done', '--timeout', '0.1')).toEqual(
    refusal(3, 'time limit of 0.1 s reached while'),
  );
  expect(await moped('-r', endless, 'q:done', '--memory', '1')).toEqual(
    refusal(3, 'memory limit of 1 MB reached while'),
  );
});

test.each([['-t'], ['--json']])('the time limit covers printing with %s', async (...output) => {
  const { status, stderr } = await moped('-r', ...output, long, 'q:done', '--max-steps', 'all', '--timeout', '1');
  expect({ status, stderr }).toEqual({ status: 3, stderr: expect.stringContaining('time limit') });
});

test('a terminal shows progress, and is clean before the message', async () => {
  const { stderr } = await mopedOn(
    { terminal: true, env: { NO_COLOR: '1' } },
    '-r',
    endless,
    'q:done',
    '--timeout',
    '2',
  );
  const lines = stderr.split('\r\x1b[K');
  expect(lines.at(-2)).toMatch(/: \d\.\d s, .*BDD nodes/);
  expect(lines.at(-1)).toMatch(/^error: time limit/);
});

test.each([
  [new RangeError('Array buffer allocation failed'), 3, 'out of memory'],
  [new RangeError('Maximum call stack size exceeded'), 3, 'out of stack'],
  [new TypeError('x is not a function'), 4, 'internal error: x is not a function'],
])('%s is reported without a stack trace', async (error, status, reason) => {
  const onOutput = () => {
    throw error;
  };
  const outcome = await mopedOn({ onOutput }, '-r', model, 'p:b');
  expect(outcome).toEqual(refusal(status, reason));
  expect(outcome.stderr).not.toMatch(/^\s+at /m);
});
