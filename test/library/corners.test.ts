import { type ConfigurationSet, check, configurations, redundantChecks } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { METHODS } from '../differential/options.js';

const EMPTYING = `(p <a z>)
  p <a> --> p <a b>
  p <a> --> q <>
  q <b> --> q <>
  q <z> --> r <z>
  r <z> --> r <z>`;

const labelsOf = (set: ConfigurationSet) => set.graph().edges.map(({ label }) => label);

describe.each(METHODS)('by %s*', (method) => {
  test('an empty stack can be initial', () => {
    const from = 'q && stack(b*)';
    const { verdict, trace } = check(EMPTYING, { kind: 'reach', target: 'stack()' }, { method, from: 'r && stack()' });
    expect([verdict, trace.length]).toEqual(['YES', 0n]);
    expect(check(EMPTYING, { kind: 'ltl', formula: 'b' }, { method, from, finiteRuns: 'stutter' }).verdict).toBe('NO');
    expect(check(EMPTYING, { kind: 'ctl', formula: 'b' }, { method, from }).verdict).toBe('NO');
    expect(check(EMPTYING, { kind: 'ctl', formula: 'b' }, { method, from: 'q && stack(b+)' }).verdict).toBe('YES');
  });

  test.each([
    ['(p (1 = 2) <a>) p <a> --> p <a>', undefined],
    ['global bool x; (p (x & !x) <a>) p <a> --> p <a>', undefined],
    [EMPTYING, 'p && q'],
  ])('without an initial configuration there is no run, and a warning: %s', (model, from) => {
    const results = [
      check(model, { kind: 'ltl', formula: 'false' }, { method, from, trace: false }),
      check(model, { kind: 'ctl', formula: 'EF false' }, { method, from }),
      check(model, { kind: 'reach', target: 'true' }, { method, from }),
    ];
    expect(results.map(({ verdict }) => verdict)).toEqual(['YES', 'YES', 'NO']);
    for (const { notes } of results)
      expect(notes).toMatchObject([{ message: expect.stringContaining('no initial configuration') }]);
  });
});

test('a tautology comes with the note on runs that end', () => {
  const { notes } = check('(p <a>) p <a> --> p <>', { kind: 'ltl', formula: 'a || !a' });
  expect(notes[0].message).toMatch(/some runs end/);
});

test('a set keeps stacks with a frame that never comes to the top', () => {
  const model = '(p <a z>) p <a> --> p <f a> p <f> --> p <> p <z> --> p <g>';
  const set = configurations(model, { set: 'reachable-violating', formula: '[](a -> <>g) && <>[]a' });
  expect(set.has({ stack: ['f', 'a', 'z'] })).toBe(true);
});

test('no configuration leads to a contradiction', () => {
  const model = 'global int x(2); (p <a>) p <a> --> p <>';
  expect(configurations(model, { set: 'predecessors', target: '{x > x + 1}' }).isEmpty()).toBe(true);
});

test('wide globals that no lower frame reads cost a set no states', () => {
  const model = `global int x(32); (p <a>) p <a> --> p <> (x' = x) p <b> --> p <c> (x' = x)`;
  expect(labelsOf(configurations(model, { set: 'predecessors', target: 'c' }))).toContain('a');
});

test('a stack test is listed though a constant decides its condition', () => {
  const { checks } = redundantChecks('void main() begin if (stack(main) & F) then skip; fi end');
  expect(checks).toMatchObject([{ outcome: 'always' }]);
});

test('a misspelt option is refused', () => {
  expect(() => check(EMPTYING, { kind: 'reach', target: 'r' }, { define: { N: 1 } })).toThrow(
    /unknown option 'define'/,
  );
});
