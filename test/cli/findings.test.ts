import { expect, test } from 'vitest';
import { moped, scratchFolder, TWO_RULES } from './harness.js';

const { write, read, path } = scratchFolder();

const PROGRAM = write(
  'four.bp',
  `decl g := F;
void unused() begin
  assert g;
  skip;
end
void main() begin
  assert !g;
  if (g) then unused(); fi
  g := *;
  if (*) then assert g; else assert !g; fi
end
`,
);
const relative = (text: string) => text.replaceAll(PROGRAM, 'four.bp');

test('--each prints the verdict, then the assertions in source order', async () => {
  const { stdout, status } = await moped('--assertions', '--each', PROGRAM);
  expect(status).toBe(0);
  expect(relative(stdout)).toBe(`YES.
four.bp:3:3: assert g;  never reached
four.bp:7:3: assert !g;  holds
four.bp:10:15: assert g;  can fail
four.bp:10:30: assert !g;  can fail
`);
});

test('each failing assertion has its own trace in the text, the JSON and the SARIF', async () => {
  const text = await moped('--assertions', '--each', '-t', PROGRAM, '--sarif', path('four.sarif'));
  expect(text.stdout.match(/can fail\n\n--- START ---/g)).toHaveLength(2);
  const { results } = JSON.parse(read('four.sarif')).runs[0];
  const ends = results.map(({ codeFlows }) => codeFlows[0].threadFlows[0].locations.at(-1).location);
  expect(ends.map(({ physicalLocation }) => physicalLocation.region.startColumn)).toEqual([15, 30]);
  const { assertions } = JSON.parse((await moped('--assertions', '--each', '--json', PROGRAM)).stdout);
  expect(assertions.map(({ trace }) => trace?.steps.at(-1).globals.g)).toEqual([undefined, undefined, false, true]);
});

test('--dead-code lists ranges of lines and one-way conditions', async () => {
  expect(
    relative((await moped('--dead-code', PROGRAM)).stdout),
  ).toBe(`four.bp:3-4: 2 statements in unused  never reached
four.bp:8:3: if (g) then  always false
four.bp:8: 1 statement in main  never reached
`);
  const { unreached, conditions } = JSON.parse((await moped('--dead-code', '--json', PROGRAM)).stdout);
  expect([unreached.length, conditions.length]).toEqual([2, 1]);
  expect((await moped('--dead-code', write('live.bp', 'void main() begin skip; end'))).stdout).toBe(
    'No code is dead.\n',
  );
});

test.each([
  [['--each', PROGRAM], '--each needs --assertions'],
  [['--assertions', '--each', '-tX', PROGRAM], 'holds one trace'],
  [['--assertions', '--each', '-pB', PROGRAM], 'only post*'],
  [['--dead-code', PROGRAM, 'L'], 'takes no query'],
  [['--dead-code', write('two.pds', TWO_RULES)], 'only Boolean Programs'],
  [['--dead-code', write('threads.bp', 'void main() begin start_thread skip; end')], 'concurrent'],
])('refuses %j', async (args, message) => {
  const { status, stdout, stderr } = await moped(...args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});
