import { check, configurations, LimitError, replay, toJson } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';
import { ask, holds, outcomeOf, reach, source } from './harness.js';

const { write } = scratchFolder();
const TERMINATION = { kind: 'termination' };
const kindsOf = ({ caveats }) => caveats.map(({ kind }) => kind);

describe('at 32 bits', () => {
  test.each([
    ['two counters', 'int n = any(), k = 0, i; assume(n >= 0); for (i = n; i > 0; i--) k++; assert(k == n);', 'safe'],
    ['one too few', 'int n = any(), k = 0, i; assume(n > 0); for (i = n; i > 1; i--) k++; assert(k == n);', 'assert'],
    ['parity survives wrapping', 'unsigned x = 0; while (any()) x += 2; assert(x % 2 == 0);', 'safe'],
    [
      'two stores in one step',
      'int a[4] = {0}, i = any() & 3, j = any() & 3; a[i] = 1, a[j] += 2; assert(a[i] & 1);',
      'safe',
    ],
    [
      'a store that may be skipped',
      'int a[2] = {5, 6}, i = any(); i >= 0 && i < 2 && (a[i] = 1); assert(a[0] == (i ? 5 : 1));',
      'safe',
    ],
    ['a sum overflows', 'int a = any(), b = any(); assume(0 <= a && a <= b); return (a + b) / 2;', 'overflow'],
    [
      'a summary relates a result to the arguments',
      `int add(int m, int n) { return n == 0 ? m : add(m + 1, n - 1); }
       int main(void) {
         int m = any(), n = any();
         assume(0 <= m && m < 1 << 30 && 0 <= n && n < 1 << 30);
         assert(add(m, n) == m + n);
       }`,
      'safe',
    ],
  ])('%s', (_, text, outcome) => expect(outcomeOf(text)).toBe(outcome));
});

describe('buffers that diagrams cannot encode', () => {
  const copying = (count) => `unsigned char from[4096], to[4096], spare[4096];
    int main(void) {
      int at = any();
      assume(0 <= at && at < 4096);
      from[at] = any();
      spare[at] = 1;
      memcpy(to, from, ${count});
      assert(to[at] == from[at] && spare[at]);
    }`;

  test('are checked', () => {
    expect(ask(copying(4096), { kind: 'assertions' }, { noteFiniteRuns: false }).verdict).toBe('NO');
    const result = ask(copying(4095), { kind: 'assertions' });
    expect(result.failedAssertion.kind).toBe('assert');
    expect(replay(source(copying(4095)), toJson(result)).valid).toBe(true);
  });

  test('can be filled in a loop, and the trace of one step too many replays', () => {
    const text = 'char b[2100]; int main(void) { for (int i = 0; i <= 2100; i++) b[i] = i; }';
    const { failedAssertion, trace } = ask(text, { kind: 'assertions' });
    expect([failedAssertion.kind, trace.length > 6300n]).toEqual(['index', true]);
  });

  test('are refused where only diagrams will do', () => {
    expect(() => configurations(source(copying(1)), { set: 'reachable' })).toThrow(/more than 16384 bits/);
    expect(() => ask(copying(1), { kind: 'assertions' }, { method: 'post' })).toThrow(/more than 16384 bits/);
  });
});

describe('termination', () => {
  test.each([
    ['a counter', 'int n = any(); while (n > 0) n--;', 'YES', []],
    ['one that counts up', 'int n = any(); for (int i = 0; i < n; i++);', 'YES', []],
    ['one that wraps until it meets another', 'unsigned t = any(), h = any(); while (t != h) t++;', 'YES', []],
    ['a step that may be 0', 'int n = any(), k = any(); assume(k >= 0); while (n > 0) n -= k;', 'NO', []],
    ['two counters in turn', 'unsigned a = any(), b = any(); while (a) if (b) b--; else a--, b = any();', 'YES', []],
    ['an odd number never meets 0', 'unsigned char x = 1; while (x) x += 2;', 'NO', []],
    ['counters that nothing stops', 'unsigned w = any(), x = w; while (any()) w++, x++; assert(w == x);', 'NO', []],
    ['an overflow is no run', 'int x = any(); while (x > 0) x++;', 'YES', ['failed-assertion']],
    ['nor is a path that is cut off', 'for (int i = 0; ; i++) assume(i < 3);', 'YES', ['cut-off']],
    ['a recursion', 'int f(int n) { return n < 1 ? 0 : f(n - 1); } int main(void) { f(any()); }', 'YES', []],
    ['an endless one', 'int f(int n) { return n == 0 ? 0 : f(n / 2 | 1); } int main(void) { f(any()); }', 'NO', []],
  ])('%s', (_, text, verdict, caveats) => {
    const result = ask(text, TERMINATION, { strict: true });
    expect([result.verdict, kindsOf(result)]).toEqual([verdict, caveats]);
    expect(result.trace?.kind).toBe(verdict === 'NO' ? 'lasso' : undefined);
    if (result.trace) expect(replay(source(text), toJson(result)).valid).toBe(true);
  });

  test('the command prints the lasso, and replays it', async () => {
    const file = write('spin.c', 'int main(void) { int x = 1; while (x) x = -x; }');
    expect((await moped('--termination', file)).stdout).toMatch(/^NO\.\n.*--- LOOP ---.*x = -1/s);
    const saved = write('spin.json', (await moped('--termination', file, '--json')).stdout);
    expect((await moped('replay', file, saved)).stdout).toMatch(/^VALID/);
  });

  test('takes no query, and no last configuration that repeats', async () => {
    const file = inRepository('examples/deadline.c');
    for (const extra of [['done'], ['--finite-runs', 'stutter'], ['-r']])
      expect(await moped('--termination', file, ...extra)).toMatchObject({ status: 2, stdout: '' });
  });
});

describe('the predicates', () => {
  const DEADLINE = ['--assertions', inRepository('examples/deadline.c')];

  test('are listed by -s2', async () => {
    const { stderr } = await moped(...DEADLINE, '--attempts', 'predicates', '-s2');
    expect(stderr).toMatch(/^predicate: .*length.*waited/m);
  });

  test.each([
    [[], 'NO'],
    [['-DNAIVE'], 'YES'],
  ])('make a Boolean Program with the same verdict: %s', async (flags, verdict) => {
    const { stdout } = await moped(...DEADLINE, ...flags, '--print-abstraction');
    expect(stdout).toMatch(`// ${verdict}.\n`);
    expect(check(stdout, { kind: 'reach' }).verdict).toBe(verdict);
  });
});

describe('threads with wide integers', () => {
  const DEADLOCK = { kind: 'deadlock' };
  const handing = (sent, awaited, type = 'long long') => `${type} mail; int got;
    void *receive(void *arg) { assume(mail == ${awaited}); got = 1; done: return 0; }
    int main(void) { pthread_t t; pthread_create(&t, 0, receive, 0); mail = ${sent}; pthread_join(t, 0); }`;

  test('deadlock', () => {
    expect(ask(handing('1LL << 40', '1LL << 40'), DEADLOCK).verdict).toBe('NO');
    expect(ask(handing('1LL << 40', '1LL << 41'), DEADLOCK).verdict).toBe('YES');
  });

  test('LTL', () => {
    const stutter = { finiteRuns: 'stutter' };
    expect(holds(handing('-5000000000', '-5000000000'), '<>{got}', stutter)).toBe(true);
    expect(holds(handing('-5000000000', '5000000000'), '<>{got}', stutter)).toBe(false);
  });

  test('an arbitrary value that is only compared with constants', () => {
    const text = handing('any()', '123456789', 'int');
    expect(ask(text, DEADLOCK).verdict).toBe('YES');
    const result = reach(text, 'done', { shortest: true });
    expect([...result.trace.steps()].at(-1).shownGlobals.get('mail')).toBe('123456789');
  });

  test('too many values that matter give no verdict', () => {
    const text = `unsigned a, b; void *run(void *arg) { assume(a * 3 == b + b); return 0; }
      int main(void) { pthread_t t; a = any(); b = any(); pthread_create(&t, 0, run, 0); b++; pthread_join(t, 0); }`;
    expect(() => holds(text, '[]{a != 7}')).toThrow(LimitError);
  });
});
