import { expect, test } from 'vitest';
import { moped, scratchFolder } from './harness.js';

const scratch = scratchFolder();
const satAbs = (program, ...flags) => moped('satabs', ...flags, scratch.write('cegar_tmp_abstract.bp', program));

const PROGRAM = `decl b0_x;
void f() begin
  decl b1_y;
  b1_y := 1;
PC0: b0_x := !b0_x;
PC1: skip; // closes f; and has no line
end
void main() begin
  decl b1_y;
  b0_x, b1_y := 0, 0;
l1: PC2: f();
PC3: if b0_x then /* once; */ goto l1; fi;
  goto l2;
l2: PC4: skip;
PC5: assert(CLAIM);
PC6: skip;
end
`;

test.each(['--compact-trace --por --loop-detection', '--stats -t --threadbound 5'])(
  'with %s, a failure has a line for each labelled statement',
  async (flags) =>
    expect(await satAbs(PROGRAM.replace('CLAIM', 'b0_x'), ...flags.split(' '))).toEqual({
      status: 0,
      stderr: '',
      stdout: `VERIFICATION FAILED
TRACE t=0 PC2 b0_x=0 b1_y=0
TRACE t=0 PC0 b0_x=0 b1_y=1
TRACE t=0 PC3 b0_x=1 b1_y=0 TAKEN=1
TRACE t=0 PC2 b0_x=1 b1_y=0
TRACE t=0 PC0 b0_x=1 b1_y=1
TRACE t=0 PC3 b0_x=0 b1_y=0 TAKEN=0
TRACE t=0 PC4 b0_x=0 b1_y=0
TRACE t=0 PC5 b0_x=0 b1_y=0
`,
    }),
);

test('a safe program has the verdict alone', async () =>
  expect(await satAbs(PROGRAM.replace('CLAIM', '!b0_x'))).toMatchObject({
    status: 0,
    stdout: 'VERIFICATION SUCCESSFUL\n',
  }));

test('bad input gives no verdict', async () =>
  expect(await satAbs(PROGRAM)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining('.bp:15:13') }));

test('nor does a limit that strikes while the trace is listed', async () => {
  const level = (n) => `void f${n}() begin PC${n}: f${n + 1}(); f${n + 1}(); end\n`;
  const levels = Array.from({ length: 40 }, (_, n) => level(n)).join('');
  const program = `${levels}void f40() begin skip; end\nvoid main() begin f0(); assert(0); end\n`;
  expect(await satAbs(program, '--timeout', '0.2')).toMatchObject({ status: 3, stdout: '' });
});

const RACE = `decl b0_x := 0;
void main() begin decl b1_y := 0;
PC0: start_thread goto l1;
PC1: b1_y, b0_x := 1, 1;
PC2: assume(0);
l1: PC3: if !b0_x then goto l2; fi;
PC4: assert(b1_y);
l2: PC5: skip;
end`;

test("with threads, a line names its own and has that one's locals", async () =>
  expect((await satAbs(RACE, '--threadbound', '2')).stdout).toBe(`VERIFICATION FAILED
threadbound=2
TRACE t=0 PC0 b0_x=0 b1_y=0
TRACE t=0 PC1 b0_x=0 b1_y=0
TRACE t=1 PC3 b0_x=1 b1_y=0 TAKEN=0
TRACE t=1 PC4 b0_x=1 b1_y=0
`));

test('--all-threads gives the locals of each thread that has been created', async () =>
  expect((await satAbs(RACE, '--all-threads', '--threadbound', '2')).stdout).toBe(`VERIFICATION FAILED
threadbound=2
TRACE t=0 PC0 b0_x=0 b1_y=0
TRACE t=0 PC1 b0_x=0 b1_y=0 b1_y=0
TRACE t=1 PC3 b0_x=1 b1_y=1 b1_y=0 TAKEN=0
TRACE t=1 PC4 b0_x=1 b1_y=1 b1_y=0
`));

test('the bound on threads is kept', async () =>
  expect((await satAbs(RACE, '--threadbound', '1')).stdout).toBe('VERIFICATION SUCCESSFUL\n'));
