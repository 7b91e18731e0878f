import { check } from '@moped/checker';
import { expect, test } from 'vitest';

const LIMITED = { timeoutSeconds: 60 };

test.each([{}, { each: true }])('a product in the target leaves the other attempts their turns: %o', (options) => {
  const text = 'decl int x(32), y(32); void main() begin x := 2; y := 3; assert x * y = 6; end';
  expect(check(text, { kind: 'assertions' }, { ...LIMITED, ...options }).verdict).toBe('NO');
});

test('a large constant in an index is followed rightly by the partial-order reduction', () => {
  const text = `decl int big(32) := 1073741825; decl int a[2](2) := 0; decl h := F;
    void main() begin
      decl int k(32);
      start_thread goto t;
      if a[0] = 1 then SLIC_ERROR: skip; fi
      assume big > 5;
      goto e;
    t: h := T;
      assume h;
      k := 1073741824;
      a[k - 1073741824] := 1;
      end_thread;
    e: skip;
    end`;
  expect(check(text, { kind: 'reach' }, { attempts: ['counting'] }).verdict).toBe('YES');
  expect(check(text, { kind: 'ltl', formula: '[]!SLIC_ERROR' }, { finiteRuns: 'stutter' }).verdict).toBe('NO');
});

test.each([8, 20, 30, 32])('with threads, any narrow value can be copied to a variable of %i bits', (bits) => {
  const text = `decl int n(4), w(${bits}); decl g := F;
    void main() begin
      start_thread goto t;
      n := *;
      if n > 2 then g := T; fi
      w := n;
      if w = 1 then g := F; fi
      w := *;
      if w = 77 then hit: skip; fi
      goto e;
    t: g := T; end_thread;
    e: skip;
    end`;
  const holds = (formula) => check(text, { kind: 'ltl', formula }, { ...LIMITED, finiteRuns: 'stutter' }).verdict;
  expect([check(text, { kind: 'deadlock' }, LIMITED).verdict, holds('<>e'), holds('[]!hit')]).toEqual([
    'NO',
    'YES',
    'NO',
  ]);
});
