import { readFileSync } from 'node:fs';
import { check, configurations, InputError, LimitError } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { driver } from '../../bench/models/driver.mjs';
import { levels } from '../../bench/models/levels.mjs';

const example = (name) => ({ name, content: readFileSync(`examples/${name}`) });
const reach = (target) => ({ kind: 'reach', target });
const ltl = (formula) => ({ kind: 'ltl', formula });
const generated = (pieces) => ({ name: 'generated.bp', content: [...pieces].join('') });

/** Procedure i calls procedure i+1 twice, so the only run has about 2^n steps. */
const doubling = (n) =>
  `decl g; void main() begin g := F; p0(); done: goto done; end
   ${Array.from({ length: n }, (_, i) => `void p${i}() begin p${i + 1}(); p${i + 1}(); end`).join('\n')}
   void p${n}() begin flip: g := !g; end`;

describe.each(['post', 'pre'])('exponentially long traces under %s*', (method) => {
  const length = 5n * 2n ** 100n - 1n;

  test.each([false, true])('a path knows its length and folds its calls (shortest: %s)', (shortest) => {
    const { trace } = check(doubling(100), reach('done'), { method, shortest });
    expect(trace.length).toBe(length);
    expect([...trace.steps({ maxSteps: 1000 })].map((step) => step.folded)).toEqual([
      undefined,
      undefined,
      length - 1n,
    ]);
  });

  test('a lasso is checked against the formula without being unfolded', () => {
    const { verdict, trace } = check(doubling(100), ltl('[](flip -> <>(done && {g}))'), { method });
    expect([verdict, trace.kind, trace.length > length]).toEqual(['NO', 'lasso', true]);
    expect(check(doubling(100), ltl('[](flip -> <>(done && {!g}))'), { method }).verdict).toBe('YES');
  });
});

test('the levels family has a trace that streams', () => {
  const { trace } = check(generated(levels(200)), reach('reach'));
  expect(BigInt([...trace.steps()].length)).toBe(trace.length + 1n);
});

test('a folded trace begins with the initial configuration, however that is built', () => {
  const { trace } = check('(q <a b>) q <a> --> q <c> q <c> --> q <> q <b> --> q <d>', reach('q:d'));
  const [first] = trace.steps({ maxSteps: 1 });
  expect([first.top.name, first.top.below.name, first.folded]).toEqual(['a', 'b', undefined]);
});

test('frames that a lasso leaves alone stay the same objects in its loop', () => {
  const steps = [...check('(q <m>) q <m> --> q <f r> q <f> --> q <f>', ltl('<>r')).trace.steps()];
  expect(steps.at(-1).inLoop).toBe(true);
  expect(new Set(steps.slice(1).map(({ top }) => top.below)).size).toBe(1);
});

describe('a 32-bit counter', () => {
  const counter = `global int x(32); (q (x = 0) <count>)
    q <count> --> q <count> (x' = x + 1)
    q <count> --> q <out> (x > 5 & x' = x)
    q <out> --> q <done> (x' = x)
    q <done> --> q <done> (x' = x)`;

  test('does not hide a target behind it', () => {
    expect([...check(counter, reach('q:done')).trace.steps()].at(-1).globals.get('x')).toBeGreaterThan(5n);
  });

  test('does not hide a cycle behind it', () => {
    expect(check(counter, ltl('[]!done')).verdict).toBe('NO');
  });
});

describe('what the checker chooses by itself', () => {
  test('most predicates of a driver stay hidden', () => {
    const safe = generated(driver('serial', 20, 5, 'safe'));
    const [chosen, full] = [{}, { abstraction: false }].map((options) => check(safe, reach(), options));
    expect([chosen.verdict, full.verdict]).toEqual(['NO', 'NO']);
    expect(chosen.statistics.peakBddNodes * 10).toBeLessThan(full.statistics.peakBddNodes);
  });

  test.each([1, 2, 3, 4])('refinement agrees with the full check on a faulty driver (seed %i)', (seed) => {
    const buggy = generated(driver('lock', 30, seed, 'buggy'));
    expect(check(buggy, reach()).verdict).toBe(check(buggy, reach(), { abstraction: false }).verdict);
  });

  test('calls that sort an array are expanded', () => {
    const { verdict, statistics } = check(example('heapify.pds'), ltl('<>ok'), { defines: { K: 1, M: 19, N: 5 } });
    expect([verdict, statistics.attempts.find(({ end }) => end === 'won').name]).toEqual(['YES', 'inlining']);
  });

  test('recursion without a bound falls back on summaries', () => {
    const rotate = `global int a[8](2); local (f0, f1) int i(3); (q <m0>)
      q <m0> --> q <f0 m1> (A k (0,7) a'[k] = 0)
      q <f0> --> q <> (A k (0,7) a'[k] = a[k])
      q <f0> --> q <f0 f1> (i'' = i & a'[i] = a[i] + 1 & A k (0,7) k = i | a'[k] = a[k])
      q <f1> --> q <> (a'[i] = a[i] - 1 & A k (0,7) k = i | a'[k] = a[k])
      q <m1> --> q <changed> (E k (0,7) a[k] > 0)`;
    expect(check(rotate, reach('q:changed')).verdict).toBe('NO');
    expect(check(rotate, reach('f0 && {A k (0,7) a[k] = 3}')).trace.length).toBeGreaterThanOrEqual(25n);
  });
});

test.each(['avaricious', 'generous', 'by-name'])('a run that gets stuck is found with the mapping %s', (mapping) => {
  const model = `global bool g; local (a) int x(2); local (b) int y(2); (q <a>)
    q <a> --> q <b a> (y' = x + 1 & x'' = x)
    q <b> --> q <>`;
  for (const options of [{ inlining: true }, { abstraction: true }])
    expect(check(model, ltl('[]<>b'), { mapping, finiteRuns: 'stutter', ...options }).verdict).toBe('NO');
});

describe.each(['post', 'pre'])('weights from a monoid under %s*', (method) => {
  const model = `(q <s>)
    q <s> --> q <t> "c" weight 9
    q <s> --> q <f t> "b" weight 5
    q <s> --> q <g t> "a" weight 7
    q <f> --> q <> "a" weight 5
    q <g> --> q <> "z" weight 0`;

  test('the heaviest rule is as light as can be', () => {
    const heaviest = { identity: 0, combine: Math.max, compare: (a, b) => a - b, of: ({ weight }) => Number(weight) };
    expect(check(model, reach('q:t'), { method, shortest: heaviest }).trace.weight).toBe(5);
    expect(check(model, reach('q:t'), { method, shortest: true }).trace.weight).toBe(7n);
  });

  test('the order of combining is that of the run', () => {
    const compare = (a, b) => a.length - b.length || a.localeCompare(b);
    const words = {
      identity: '',
      combine: (a, b) => a + b,
      compare,
      of: ({ label }) => (label === 'c' ? 'ccc' : label),
    };
    expect(check(model, reach('q:t'), { method, shortest: words }).trace.weight).toBe('az');
  });
});

describe('limits', () => {
  const product = `global int x(24), y(24), z(48); (q <a>) q <a> --> q <b> (z' = x * y)`;
  const ask = (limits) => () => check(product, reach('q:b && {z > 7}'), { attempts: ['forwards'], ...limits });

  test('time stops one long BDD operation and says how far it got', () => {
    expect(ask({ timeoutSeconds: 0.2 })).toThrow(/time limit of 0.2 s reached while computing post\*.* BDD nodes/);
  });

  test('so does memory', () => {
    expect(ask({ memoryMegabytes: 20 })).toThrow(/memory limit of 20 MB/);
  });

  test('so does a signal', () => {
    const controller = new AbortController();
    expect(ask({ signal: controller.signal, onProgress: () => controller.abort() })).toThrow(LimitError);
  });

  test('a set with a state for each value of wide globals is refused', () => {
    const copying = `global int x(20); local (r) int y(20); (q <m>) q <m> --> q <f r> (x' = x & y'' = x)`;
    expect(() => configurations(copying, { set: 'reachable' })).toThrow(/more than 10000 states/);
  });
});

test.each([
  [{ kind: 'reachable' }, {}, /kind must be one of/],
  [{ kind: 'ltl' }, {}, /formula must be a string/],
  [reach('error:E'), { method: 'backward' }, /method must be one of post, pre/],
  [reach('error:E'), { timeoutSeconds: -1 }, /positive number/],
  [reach('error:E'), { defines: { N: 1.5 } }, /must be an integer/],
])('a wrong request from untyped code is an InputError: %j %j', (query, options, message) => {
  const ask = () => check(example('lock.bp'), query, options);
  expect(ask).toThrow(InputError);
  expect(ask).toThrow(message);
});
