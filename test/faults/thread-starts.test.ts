import { check } from '@moped/checker';
import { THREAD_ATTEMPT_NAMES } from '@moped/threads';
import { describe, expect, test } from 'vitest';
import { inRepository, moped } from '../cli/harness.js';

const input = (name) => inRepository(`test/faults/inputs/${name}`);

describe('threads that are started with the same text', () => {
  test('an assertion fails where its thread was started', async () => {
    const { stdout, stderr } = await moped('--assertions', '-t', input('same-text-line.bp'));
    expect(stdout).toMatch(/^YES.*same-text-line\.bp:6/s);
    expect(stdout + stderr).not.toMatch(/\.bp:4/);
  });

  const twice = (statement) => `decl g := F; decl int n(2) := 3;
void f() begin if g then f(); fi assert g; end
void main() begin
  if F then start_thread ${statement}; fi
  start_thread ${statement};
  L: assume g; M: assert g;
end`;
  const linesOf = ({ trace }) =>
    [...trace.steps()].flatMap(({ stacks }) => stacks.flatMap((top) => [top?.line, top?.below?.line]));

  test.each(['f()', 'assert g', 'n := n + 1', 'goto L, M'])('no frame of %s shows the other place', (statement) => {
    for (const attempt of THREAD_ATTEMPT_NAMES) {
      const result = check(twice(statement), { kind: 'assertions' }, { attempts: [attempt] });
      const lines = linesOf(result);
      expect(lines.slice(lines.indexOf(5)), attempt).not.toContain(4);
      expect(result.failedAssertion?.location.line, attempt).not.toBe(4);
    }
  });

  test('each has its own place in a loop, and they are still only counted', () => {
    const starts = 'start_thread work();\n'.repeat(24);
    const program = `decl g := F; void work() begin while T do g := !g; od end\nvoid main() begin\n${starts}end`;
    const ask = (formula) => check(program, { kind: 'ltl', formula }, { fair: true, timeoutSeconds: 20 });
    expect(ask('[]<>{g}').verdict).toBe('YES');
    const [last] = [...(ask('<>[]{g}').trace?.steps() ?? [])].slice(-1);
    expect(last.stacks?.slice(1).map((top) => top?.below?.line)).toEqual(Array.from({ length: 24 }, (_, n) => n + 3));
  });
});

describe('what cannot be a thread', () => {
  const REFUSAL = "'ASYNC_1' starts a thread, so a simple statement must follow";

  test('async-if.bp', async () =>
    expect(await moped('--assertions', input('async-if.bp'))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(REFUSAL),
    }));

  test.each([
    ['ASYNC_1: decl z;', REFUSAL],
    ['ASYNC_1: L: while x do od', REFUSAL],
    ['if x then ASYNC_1: elsif x then else fi', REFUSAL],
    ['if x then ASYNC_1: else fi', REFUSAL],
    ['while x do ASYNC_1: od', REFUSAL],
    ['ASYNC_1: start_thread skip;', REFUSAL],
    ['ASYNC_1: enforce x;', REFUSAL],
    ['ASYNC_1:', REFUSAL],
    ['start_thread enforce x;', "a thread cannot be started with 'enforce'"],
  ])('%s', (body, message) =>
    expect(() => check(`decl x; void main() begin ${body} end`, { kind: 'assertions' })).toThrow(message),
  );
});
