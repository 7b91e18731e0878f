import { expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from './harness.js';

const scratch = scratchFolder();
const states = {
  p: {
    a: [
      { to: 'p', push: 'a', weight: -2 },
      { to: 'q', swap: 'b', weight: 5 },
    ],
  },
  q: {},
};
const system = scratch.write('system.json', JSON.stringify({ pda: { states } }));
const ends = (final) => ['--initial', scratch.write('initial', '<p, [a]>'), '--final', scratch.write('final', final)];

test.each([
  ['<q, [b] .*>', '--shortest', '-infinity'],
  ['<q, [b] .*>', '--longest', '5'],
  ['<q, [b] [a]? [a]?>', '--shortest', '1'],
])('separate files: to %s with %s, the weight is %s, and the trace replays', async (final, flag, weight) => {
  const { stdout } = await moped('-r', system, ...ends(final), flag, '--json');
  const { trace, notes } = JSON.parse(stdout);
  expect([trace.weight, notes.length]).toEqual([weight, weight.endsWith('infinity') ? 1 : 0]);
  expect((await moped('replay', system, scratch.write('trace.json', stdout), ...ends(final))).stdout).toMatch(/^VALID/);
});

test('the longest path of a .pds file takes no rule whose condition is false', async () => {
  const rules =
    '(p <a>)\np <a> --> p <b b> weight 2\np <a> --> p <a> (1 = 2)\np <b> --> p <> weight 3\np <b> --> q <c>\n';
  expect((await moped('-r', scratch.write('m.pds', rules), 'q:c', '--longest')).stdout).toContain('Total weight: 6');
  const looping = scratch.write('m.pds', rules.replace('1 = 2', '1 < 2'));
  expect((await moped('-r', looping, 'q:c', '--longest')).stdout).toContain('Total weight: infinity');
});

test('what cannot be weighed is refused', async () => {
  const refusal = (stderr) => ({ status: 2, stdout: '', stderr: expect.stringContaining(stderr) });
  const program = inRepository('examples/lock-error.bp');
  expect(await moped('-r', program, 'error:E', '--longest')).toEqual(refusal('only in models without variables'));
  expect(await moped(system, 'G p', ...ends('<q, >'), '--shortest')).toEqual(refusal('with negative weights'));
});

test('the search from both ends finds a path through nested calls and a return', async () => {
  const levels = 30;
  const choice = (n) => `p <s${n}> --> p <s${n + 1}>\np <s${n}> --> p <s${n + 1} r>\n`;
  const rules = `(p <s0>)\n${Array.from({ length: levels }, (_, n) => choice(n)).join('')}p <s${levels}> --> q <>\n`;
  const args = ['-r', scratch.write('m.pds', rules), 'q:r', '--attempts', 'both-ends', '--json'];
  const { verdict, statistics } = JSON.parse((await moped(...args)).stdout);
  expect([verdict, statistics.attempts]).toMatchObject(['YES', [{ name: 'both-ends', end: 'won' }]]);
});
