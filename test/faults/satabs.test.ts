import { expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';

const scratch = scratchFolder();
const input = (name) => inRepository(`test/faults/inputs/${name}`);
const satAbs = (program, ...flags) => moped('satabs', ...flags, scratch.write('abstract.bp', program));

test.each([
  ['--timeout', '0.5'],
  ['--memory', String(Math.ceil(process.memoryUsage().rss / 2 ** 20) + 100), '--timeout', '5'],
])('a trace that %s cuts short is said to exist', async (...limit) =>
  expect(await moped('satabs', input('satabs-long.bp'), ...limit)).toEqual({
    status: 3,
    stdout: '',
    stderr: expect.stringMatching(/an assertion fails, but its trace is too long.*limit of/s),
  }),
);

test.each([
  [['--threadbound', '5'], 'threadbound=5'],
  [[], 'threadbound=2'],
])('with %j, a trace with threads begins with their bound', async (flags, line) => {
  const program = 'void main() begin PC0: start_thread goto l1; PC1: assume(0); l1: PC2: assert(0); end';
  expect((await satAbs(program, ...flags)).stdout.split('\n', 2)).toEqual(['VERIFICATION FAILED', line]);
});
