import { check } from '@moped/checker';
import { THREAD_ATTEMPT_NAMES } from '@moped/threads';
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

test.each([['satabs-function-print.bp'], ['satabs-passive-guard.bp', '--all-threads', '--threadbound', '5']])(
  '%s is answered',
  async (name, ...flags) =>
    expect(await moped('satabs', ...flags, input(name))).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^VERIFICATION FAILED\n/),
      stderr: '',
    }),
);

const NAMES = `print F T true false begin end skip decl bool then elsif fi od assume enforce constrain schoose dead dfs define
stack A E _ start_thread end_thread atomic_begin atomic_end ASYNC_1`;

test.each(NAMES.split(/\s/))('a function may be called %s', async (name) => {
  const callee = `void ${name}() begin\n PC0: b0 := 1;\n PC1: skip;\nend\n`;
  const main = `void main() begin\n b0 := 0;\n PC2: ${name}();\n PC3: assert(!b0);\n PC4: skip;\nend\n`;
  for (const procedures of [callee + main, main + callee])
    expect((await satAbs(`decl b0;\n${procedures}`)).stdout).toMatch(/^VERIFICATION FAILED\n.*PC2.*\n.*PC0.*\n.*PC3/);
});

test('without such a function, print() does nothing', async () =>
  expect((await satAbs('// void print() begin\nvoid main() begin print(); end')).stdout).toBe(
    'VERIFICATION SUCCESSFUL\n',
  ));

/** `main` has `l` true, and starts threads that keep the given values of it. */
const withOthers = (values, body) => `decl int n(2) := 0; void main() begin decl l;
  ${values.map((value) => `l := ${value}; start_thread goto Wait;`).join(' ')}
  l := T; ${body} assume F;
  Wait: assume F;
end`;

test.each([
  [[], 'YES', 'YES'],
  [['T'], 'YES', 'NO'],
  [['F'], 'NO', 'YES'],
  [['T', 'T'], 'YES', 'NO'],
  [['T', 'F'], 'NO', 'NO'],
])('with the others at %j, a condition on l$ can hold: %s, and fail: %s', (values, holds, fails) => {
  const cases = [
    ['l := l constrain l & l$; assert F;', holds],
    ['assume l & l$; assert F;', holds],
    ["constrain 'l = l & l$; assert F;", holds],
    ['if schoose[l & l$, !l$] then assert F; fi', holds],
    ['if schoose[l & l$, !l$] then else assert F; fi', fails],
    ['if !l then elsif l$ then else assert F; fi', fails],
    ['while n = 0 & l$ do assert F; od', holds],
    ['while n + 1 > 0 & l$ do assume F; od assert F;', fails],
    ['assume !l & l$; assert F;', 'NO'],
  ];
  for (const [body, verdict] of cases)
    for (const attempt of THREAD_ATTEMPT_NAMES) {
      const program = `${withOthers(values, body)} void unused() begin start_thread skip; end`;
      expect(check(program, { kind: 'assertions' }, { attempts: [attempt] }).verdict, `${body} ${attempt}`).toBe(
        verdict,
      );
    }
});

test('an assertion speaks of one thread', () =>
  expect(() => check(withOthers(['T'], 'assert l$;'), { kind: 'assertions' })).toThrow("'l$' can stand only in"));
