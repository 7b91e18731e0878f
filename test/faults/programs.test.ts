import { check } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { inRepository, moped } from '../cli/harness.js';

const input = (name) => inRepository(`test/faults/inputs/${name}`);
const assertions = (text) => check(text, { kind: 'assertions' });
const notesOf = ({ notes }) => notes.map(({ message }) => message);

test.each([
  ['-r', 'label-twice.bp', 'YES.\n'],
  ['--assertions', 'initial-values.bp', 'NO.\n'],
  ['--assertions', 'atomic-alone.bp', 'NO.\n'],
])('%s %s is answered', async (flag, name, stdout) => {
  expect(await moped(flag, input(name))).toEqual({ status: 0, stdout, stderr: '' });
});

describe("Getafix's convention", () => {
  test.each(['getafix-threads.bp', 'getafix-no-main.bp'])('%s is checked with its threads', async (name) => {
    expect(await moped('-r', input(name))).toMatchObject({ status: 0, stdout: 'YES.\n' });
  });

  const program = (globals, init, main) =>
    `decl ${globals}; void INIT() begin ${init} end void Thread_a() begin assert F; end void main() begin ${main} end`;

  test('the label endinit is enough, and the procedures may have any letter case', () => {
    expect(assertions(program('g', 'endinit: skip;', '')).verdict).toBe('YES');
  });

  test.each([
    ['g', 'skip;', '', 'NO'],
    ['g', 'skip;', 'endinit: skip;', 'NO'],
    ['atomic', 'skip;', 'INIT();', 'NO'],
    ['atomic', 'skip;', 'Thread_a();', 'YES'],
  ])('with the global %s, init "%s" and main "%s", a program is sequential', (globals, init, main, verdict) => {
    expect(assertions(program(globals, init, main)).verdict).toBe(verdict);
  });
});

describe('a value after each name of a declaration', () => {
  test.each([
    ['decl x := 1, y := !x, z := y;', 'x & !y & !z', 'NO'],
    ['decl w, x := 1, y, z := 0;', 'x & !z', 'NO'],
    ['decl w, x := 1, y, z := 0;', 'w', 'YES'],
    ['decl x := 1, y;', '!y', 'YES'],
    ['decl x := *, y := x;', 'x = y', 'NO'],
    ['decl x, y := 1, 0;', 'x & !y', 'NO'],
  ])('after "%s", whether %s can fail is %s', (declaration, condition, verdict) => {
    expect(assertions(`${declaration} void main() begin assert ${condition}; end`).verdict).toBe(verdict);
    expect(assertions(`void main() begin ${declaration} assert ${condition}; end`).verdict).toBe(verdict);
  });

  test('the last value of a local may be a call, and each is a step', () => {
    const { trace } = assertions(
      'bool f(p) begin return p; end void main() begin decl x := 1, y := f(x); assert !y; end',
    );
    const statements = [...trace.steps()].map(({ top }) => top.statement);
    expect(statements).toEqual(['decl x := 1', 'y := f(x)', 'return p;', 'assert !y;']);
  });

  test.each(['decl x, y := 1, 0, z := 1;', 'decl x := 1 := 0;'])('"%s" is refused', (declaration) => {
    expect(() => assertions(`${declaration} void main() begin end`)).toThrow('unclear which variable gets which value');
  });
});

describe('a verdict that says nothing gets a note', () => {
  test('no assertion is reached', async () => {
    expect((await moped('--assertions', input('vacuous.bp'))).stderr).toBe('note: no assertion is ever reached\n');
    const guarded = (guard) =>
      notesOf(assertions(`decl x; void main() begin x := T; if (${guard}) then assert x; fi end`));
    expect(guarded('!x')).toEqual(['no assertion is ever reached']);
    expect(guarded('x')).toEqual([]);
    expect(notesOf(assertions('void main() begin end'))).toEqual([
      'no assertion is ever reached: the program has none',
    ]);
  });

  test.each([[['false', '--finite-runs', 'stutter']], [['false']], [['--ctl', 'AG false']]])(
    'there is no run for %s',
    async (query) => {
      const { stdout, stderr } = await moped(input('vacuous.bp'), ...query);
      expect(stdout).toBe('YES.\n');
      expect(stderr).toContain('caveat: there is no run');
    },
  );

  test('one run is enough to go without', () => {
    const result = check(
      'void main() begin if (*) then assume F; fi end',
      { kind: 'ltl', formula: 'true' },
      { finiteRuns: 'stutter' },
    );
    expect(notesOf(result)).toEqual([]);
  });
});

test.each(['slow-roles-loop.bp', 'slow-roles-policy.bp'])('%s does not depend on the order of work', async (name) => {
  const { verdict, statistics } = JSON.parse((await moped('-r', '--json', input(name))).stdout);
  expect(verdict).toBe('YES');
  expect(statistics.attempts.reduce((sum, { work }) => sum + work, 0)).toBeLessThan(2e7);
});

test('a program whose only variable is an array of Booleans gets its turns', () => {
  const text = 'decl seen[4]; void main() begin seen[1] := T; assert seen[1] & seen[2]; end';
  expect(check(text, { kind: 'assertions' }).verdict).toBe('YES');
});
