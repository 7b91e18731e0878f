import { check, configurations, deadCode, replay, toJson } from '@moped/checker';
import { describe, expect, test } from 'vitest';

const ASSERTIONS = { kind: 'assertions' };
const reach = (target) => ({ kind: 'reach', target });
const verdictOf = (text, query = ASSERTIONS, options = {}) => check(text, query, options).verdict;
const program = (body) => `decl int g(3); decl int a[4](3); decl seen;
int(3) next() begin g := g + 1; return g; end
bool see(b) begin seen := T; return b; end
bool, int(3) both() begin return T, 5; end
bool, int(3) passed() begin return both(); end
void main() begin decl b; decl int x(3), y(2), n(32); g, a, seen := 0, 0, F;
${body}
end`;

describe('calls within expressions', () => {
  test.each([
    'assert g + next() + g = 2;',
    'assert g - 1 + next() = 0;',
    'assert next() - next() = -1;',
    'a[g] := next(); assert a[0] = 1 & a[1] = 0;',
    'a[next()], x := next(), g; assert a[1] = 2 & x = 2;',
    'b := F & see(T); b := T | see(T); b := F => see(T); x := T ? 1 : next(); assert !seen & g = 0;',
    'b := see(F) | see(T) & next() = 1; assert b & g = 1;',
    'while next() < 3 do skip; od assert g = 3;',
    'if next() = 2 then assert F; elsif next() = 2 then x := 7; else assert F; fi assert x = 7;',
    'print(next(), 1 / g); assert g = 1;',
    'b, x := passed(); assert b & x = 5;',
    'decl p := see(T), q := !see(F), r; assert p & q;',
    'y := next(); assert y = 1;',
    'assume n < 4; assert A i (0, n) a[i] = 0; assert !(E i (n + 1, 3) a[i] != 0);',
    'g := 6; assert (g & ~2) = 4 & ~g = -7 & ~~g = g & (~g & 7) = 1 & ~seen & ~0;',
    'assert (0xFF ^ 0x0f) = 240 & (-1 & 6) = 6 & (g | 5) = 5;',
  ])('%s', (body) => {
    expect(verdictOf(program(body))).toBe('NO');
    expect(verdictOf(program(`${body} done: skip;`), reach('done'))).toBe('YES');
  });

  test.each([
    ['g := 3; y := next();', 'overflow', "'y' gets a value from 0 to 3"],
    ['b, y := both();', 'overflow', "'y' gets a value from 0 to 3"],
    ['assert A i (0, n) a[i] = 0;', 'index', "the index of 'a' is from 0 to 3"],
  ])('%s fails an implicit assertion', (body, kind, text) => {
    expect(check(program(body), ASSERTIONS).failedAssertion).toMatchObject({ kind, text });
  });

  test('what fails to the left of a call fails before the call is made', () => {
    const text = program('x := 1 / g + (see(T) ? 1 : 0);');
    expect(check(text, ASSERTIONS).failedAssertion.kind).toBe('division');
    expect(verdictOf(text, reach('call(see)'))).toBe('NO');
  });

  test('a trace shows each call as a step, keeps temporaries apart, and can be replayed', () => {
    const text = program('x := g + next(); assert x = 0;');
    const result = check(text, ASSERTIONS);
    const frames = [...result.trace.steps()].map(({ top }) => top).filter(({ part }) => part);
    expect(frames.map(({ part, statement }) => [part, statement])).toEqual([
      [1, 'x := g + next(); (up to a call)'],
      [2, 'next()'],
      [3, 'x := g + next();'],
    ]);
    expect([...frames[2].locals.keys()]).toEqual(['b', 'x', 'y', 'n']);
    const saved = JSON.parse(toJson(result));
    expect(replay(text, saved).valid).toBe(true);
    saved.trace.steps.findLast(({ push }) => push[0]?.part === 3).push[0].temporaries['temporary#1(3)'] = 5;
    expect(replay(text, saved).valid).toBe(false);
  });

  test('a thread that waits at an assume with a call gets a warning', () => {
    const text = 'decl g := F; bool get() begin return g; end void main() begin start_thread g := T; assume get(); end';
    const { verdict, notes } = check(text, { kind: 'deadlock' });
    expect([verdict, notes[0].message]).toEqual(['YES', expect.stringContaining('makes its calls once')]);
  });

  test('with threads, a Boolean may choose an index', () => {
    const text =
      'decl int a[4](2), x(3); bool p() begin return *; end void main() begin start_thread skip; x := a[p() ? 5 : x]; end';
    expect(check(text, ASSERTIONS, { each: true }).assertions).toMatchObject([{ kind: 'index', status: 'can fail' }]);
  });

  test('a long chain needs few temporaries, and a calculation none wider than its variables', () => {
    const chain = check(program(`assert ${Array(300).fill('see(T)').join(' & ')};`), ASSERTIONS);
    expect(chain.verdict).toBe('NO');
    expect(chain.statistics.localBits).toBeLessThan(45);
    const wide =
      'decl int g(16) := 300; int(1) f() begin g := 0; return 1; end void main() begin start_thread skip; assume g * g + f() = 90001; end';
    expect(verdictOf(wide, { kind: 'deadlock' })).toBe('NO');
  });

  test('no run starts in the middle of a statement', () => {
    expect(
      verdictOf('bool t() begin return T; end void main() begin assert t(); end', ASSERTIONS, { from: 'stack(main)' }),
    ).toBe('NO');
  });

  test('a statement of several steps is one statement of dead code, and its inner tests are no conditions', () => {
    const { unreached, conditions } = deadCode(
      program('b := T | see(T); b, x := passed(); x := next(); return;\nx := g + next();'),
    );
    expect(unreached.map(({ procedure, statements }) => [procedure, statements])).toEqual([
      ['see', 2],
      ['main', 1],
    ]);
    expect(conditions).toEqual([]);
  });
});

describe('call(f) and return(f)', () => {
  const LOOP = `decl int g(2);
    void count() begin while g < 2 do g := g + 1; od end
    bool pick() begin if * then return T; fi end
    void main() begin g := 0; count(); pick(); end`;

  test('call(f) does not hold where a loop leads back to the first statement', () => {
    expect(['0', '1', '2'].map((g) => verdictOf(LOOP, reach(`call(count) && {g = ${g}}`)))).toEqual([
      'YES',
      'NO',
      'NO',
    ]);
    const result = check(LOOP, { kind: 'ltl', formula: '[]!call( count )' }, { finiteRuns: 'stutter' });
    expect(replay(LOOP, toJson(result)).valid).toBe(true);
    expect(verdictOf(LOOP, { kind: 'ctl', formula: 'AF call(count)' }, { finiteRuns: 'stutter' })).toBe('YES');
  });

  test('they are targets of sets too', () => {
    const set = configurations(LOOP, { set: 'predecessors', target: 'return(pick)' });
    expect([set.has({ stack: ['pick', 'main'] }), set.has({ stack: [] })]).toEqual([true, false]);
  });

  test("a thread's first frame is a call too", () => {
    const text = 'decl g := F; void main() begin while !g do start_thread g := T; od end';
    expect(['!', ''].map((sign) => verdictOf(text, reach(`call(main) && {${sign}g}`), { threads: 2 }))).toEqual([
      'YES',
      'NO',
    ]);
  });

  test('it is refused where a thread copies a frame that is still new', () => {
    expect(() => check('void main() begin L: start_thread goto L; end', reach('call(main)'))).toThrow(
      'cannot be told apart',
    );
  });

  test('an unknown procedure is an error', () => {
    expect(() => check(LOOP, reach('call(cuont)'))).toThrow("unknown procedure 'cuont'");
  });
});
