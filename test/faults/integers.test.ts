import { check } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { PROVED, surprises, testWithZ3 } from '../evidence/z3.js';

const ASSERTIONS = { kind: 'assertions' } as const;
const inMain = (body: string) => `void main() begin ${body} end`;

describe('the amount of a shift may have any width', () => {
  const SAFE = [
    'decl int x(16), s(16); x, s := 40, 3; x := x >> s; assert x = 5;',
    'decl int x(8), s(32); assume s > 7; assert x >> s = 0; assert (-x - 1) >> s = -1;',
    'decl int x(8), s(32); assume s = 2; assert x >> s = x / 4; assert -7 >> s = -2;',
    'decl int x(8), k(32); if k < 8 then x := 1 << k; assert x > 0; fi',
    'decl int x(8), k(32); assume k < 8; x := 1 << k; assert x >> k = 1;',
    'decl int k(64); assert k < 8 => (1 << k) - 1 < 128;',
    'decl int x(8) := 0, k(32); x := x << k; assert x = 0;',
    'decl int k(12); assert 1 << k > 0;',
  ];

  test.each(SAFE)('%s', (body) => {
    expect(check(inMain(body), ASSERTIONS).verdict).toBe('NO');
  });

  test('its digits stand above those that it moves, so the diagrams stay small', () => {
    expect(check(inMain(SAFE[0]), ASSERTIONS).statistics.peakBddNodes).toBeLessThan(100_000);
  });

  testWithZ3('and Z3 confirms the certificates', () => {
    const certificateOf = (body: string) => check(inMain(body), ASSERTIONS, { certificate: true }).certificate;
    const certificates = SAFE.slice(0, -1).map((body): [string, Iterable<string>] => [body, certificateOf(body)]);
    expect(surprises(certificates, PROVED)).toEqual([]);
  });

  test.each([
    ['decl int x(16), s(16); x, s := 40, 3; assert x >> s != 5;', 'assert'],
    ['decl int x(8), k(32); assume k < 9; x := 1 << k;', 'overflow'],
    ['decl int x(8), k(32); assume k = 4000000000; x := 1 << k;', 'shift'],
    ['decl int x(8), k(32); x := x >> k - 1;', 'shift'],
  ])('%s fails', (body, kind) => {
    expect(check(inMain(body), ASSERTIONS, { trace: true })).toMatchObject({
      verdict: 'YES',
      failedAssertion: { kind },
    });
  });

  test.each([
    ['x = 1 << k & k > 7', 'NO'],
    ['1 << k <= x & k > 7', 'NO'],
    ['x = 1 << k & k = 7', 'YES'],
    ['x = x << k & k = 4000000000', 'YES'],
  ])('in a pushdown system: %s', (guard, verdict) => {
    const text = `global int x(8), k(32);\n(q <a>)\nq <a> --> q <b> (${guard})\n`;
    expect(check(text, { kind: 'reach', target: 'q:b' }, { trace: true }).verdict).toBe(verdict);
  });
});

describe('an assignment may have both `l$` and integers', () => {
  const program = (statement: string, expected: string) => `decl int n(2) := 2; decl a[2] := T; decl done := F;
void main() begin
  decl l := F;
  start_thread goto W;
  ${statement}
  done := T;
  end_thread;
  W: assume done;
  assert ${expected};
end`;

  test.each([
    ['l$ := n > 1;', 'l', 'NO'],
    ['l$ := n > 1;', '!l', 'YES'],
    ['l$, n := n > 2, 3;', '!l & n = 3', 'NO'],
    ["l$ := * constrain 'l$ = (n = 2);", 'l', 'NO'],
    ['l$ := !l$ & a[n - 1];', 'l', 'NO'],
    ['l$ := !l$ & a[n];', 'T', 'YES'],
    ['n := l$ ? 1 : 0;', 'n = 0', 'NO'],
  ])('%s then %s', (statement, expected, verdict) => {
    expect(check(program(statement, expected), ASSERTIONS, { trace: true }).verdict).toBe(verdict);
  });

  test.each([
    ['assert l$ & n > 1;', 'only in an assignment'],
    ['n := l$ + 1;', 'is a Boolean'],
  ])('%s is refused', (statement, message) => {
    expect(() => check(program(statement, 'T'), ASSERTIONS)).toThrow(message);
  });
});

describe('a quantifier over a million values', () => {
  test.each([
    ['decl int x(20);\nvoid main() begin assert A i (0,999999) x != i; end', ASSERTIONS],
    ['global int x(20);\n(q <a>)\nq <a> --> q <b> (A i (0,999999) x != i)', { kind: 'reach', target: 'q:b' } as const],
  ])('is refused if its copies stay: %s', (text, query) => {
    expect(() => check(text, query)).toThrow('more than 100000 conditions');
  });

  test('is answered if most of them fold', () => {
    const text = 'global int x(20);\n(q <a>)\nq <a> --> q <b> (A i (0,999999) i > 9 | x != i)';
    expect(check(text, { kind: 'reach', target: 'q:b' }).verdict).toBe('YES');
  });
});
