import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { inRepository, moped, scratchFolder, TWO_RULES } from './harness.js';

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

test('both answers fit the schema', async () => {
  const validate = new Ajv().compile(JSON.parse(readFileSync(inRepository('docs/result.schema.json'), 'utf8')));
  for (const args of [['--assertions', '--each'], ['--dead-code']]) {
    validate(JSON.parse((await moped(...args, '--json', PROGRAM)).stdout));
    expect(validate.errors).toBeNull();
  }
});

test.each([
  [['--each', PROGRAM], '--each needs --assertions'],
  [['--assertions', '--each', '-tX', PROGRAM], 'holds one trace'],
  [['--assertions', '--each', '-pB', PROGRAM], 'only post*'],
  [['--dead-code', PROGRAM, 'L'], 'takes no query'],
  [['--dead-code', write('two.pds', TWO_RULES)], 'only programs'],
  [['--dead-code', write('threads.bp', 'void main() begin start_thread skip; end'), '--from', 'true'], 'concurrent'],
])('refuses %j', async (args, message) => {
  const { status, stdout, stderr } = await moped(...args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});

const COUNTER = write(
  'counter.bp',
  `decl int i(8) := 0, a[4](2) := 0;
void main() begin
  while (i < 200) do i := (i + 1) % 256; od
  if (*) then a[i] := 1; elsif (*) then i := i / a[0]; elsif (*) then i := i << a[0] - 1; else i := 2 * i; fi
end
`,
);

test('implicit assertions are named, with traces through a loop that saturation skips', async () => {
  const { assertions } = JSON.parse((await moped('--assertions', '--each', '--json', COUNTER)).stdout);
  expect(assertions.map(({ kind, text, trace }) => [kind, text, trace.length])).toEqual([
    ['index', "the index of 'a' is from 0 to 3", '402'],
    ['division', 'the divisor is not 0', '403'],
    ['shift', 'the shift is not negative', '404'],
    ['overflow', "'i' gets a value from 0 to 255", '404'],
  ]);
});

test('--assertions says which implicit assertion fails, even without a trace', async () => {
  const model = write('divide.bp', 'void main() begin\n  decl int x(2), y(2);\n  x := x / y;\nend');
  const { stdout, stderr } = await moped('--assertions', model);
  expect(stdout).toBe('YES.\n');
  expect(stderr).toContain(
    `this implicit assertion can fail: it demands that the divisor is not 0\n --> ${model}:3:10`,
  );
  const { failedAssertion } = JSON.parse((await moped('--assertions', '--json', model)).stdout);
  expect(failedAssertion).toMatchObject({ kind: 'division', location: { line: 3, column: 10 } });
});
