import { check, LimitError } from '@moped/checker';
import { expect, test } from 'vitest';
import { ENDLESS, inRepository, moped, scratchFolder } from '../cli/harness.js';

const { write } = scratchFolder();
const json = async (...args) => JSON.parse((await moped('--json', ...args)).stdout);

test.each([
  ['-r', 'examples/quicksort-array.pds', 'q:error'],
  ['--assertions', 'examples/deadline.c'],
  ['--deadlock', 'examples/philosophers-error.bp'],
])('%s %s gives its verdict with exactly the work that it takes, and not with less', async (flag, file, ...rest) => {
  const args = [flag, inRepository(file), ...rest, '-s0', '--no-trace'];
  const { verdict, statistics } = await json(...args);
  expect(await json(...args, '--max-work', `${statistics.work}`)).toMatchObject({
    verdict,
    statistics: { work: statistics.work },
  });
  expect(await json(...args, '--max-work', `${statistics.work - 1}`)).toMatchObject({ failure: 'limit' });
});

test('the limit is named, and a run stops at the same point every time', async () => {
  const args = ['-r', write('endless.pds', ENDLESS), 'q:done', '--max-work', '300k'];
  expect(await moped(...args)).toMatchObject({
    status: 3,
    stdout: '',
    stderr: expect.stringMatching(/^error: work limit of 300000 steps reached while (?!reading)/),
  });
  const [first, second] = [await json(...args), await json(...args)];
  expect(first.statistics.attempts.length).toBeGreaterThan(1);
  expect({ ...second.statistics, seconds: 0 }).toEqual({ ...first.statistics, seconds: 0 });
});

test('the search for caveats does not cost the verdict, unless it is strict', () => {
  const text = `decl int x(40), y(40);
    void main() begin assert x < 2 | y < 2 | x * y != ${2n ** 61n - 1n}; if F then L: skip; fi end`;
  const ask = (strict) =>
    check(text, { kind: 'reach', target: 'L' }, { attempts: ['refinement'], maxWork: 5e5, strict });
  expect(ask(false)).toMatchObject({ verdict: 'NO', notes: [{ message: expect.stringContaining('not settled') }] });
  expect(() => ask(true)).toThrow(LimitError);
});

test.each(['0', '-1', 'much', '4T'])('--max-work %s is refused', async (amount) => {
  expect(await moped('-r', 'model.bp', '--max-work', amount)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('positive number of steps'),
  });
});
