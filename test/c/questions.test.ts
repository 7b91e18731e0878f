import { check, configurations, deadCode, replay, toJson } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { ask, holds, reach, source } from './harness.js';

const DRIVER = `enum state { IDLE, BUSY = -1 } state;
#define FREE (state == IDLE)
struct { signed char level; char *at; } s;
char buffer[4];
void acquire(void) { state = BUSY; }
void release(void) { state = IDLE; }
void log_it(int);
void work(char depth) {
  char *p = &buffer[2];
  s.at = p, s.level = -depth;
  if (depth < 2) work(depth + 1);
  else deepest: log_it(depth);
}
int main(void) {
  for (;;) {
    acquire();
    work(0);
    release();
    if (any()) release();
  }
}`;

describe('propositions', () => {
  test.each([
    ['call(release) && {FREE}', 'YES'],
    ['call(acquire) && !{FREE}', 'NO'],
    ['deepest && {depth == 2 && *p == 0 && s.at == buffer + 2}', 'YES'],
    ['work:deepest && {depth < 2}', 'NO'],
    ['call(log_it) && stack(log_it work work work main)', 'YES'],
    ['return(log_it) && stack(log_it work work main)', 'NO'],
    ['{s.level == -2 && sizeof(enum state) == 4}', 'YES'],
  ])('%s: %s', (target, verdict) => expect(reach(DRIVER, target).verdict).toBe(verdict));

  test.each([
    ['{stat == 0}', "'stat' is not declared"],
    ['{state = 1}', 'cannot change a variable'],
    ['{any()}', 'cannot contain a call'],
    ['{depth + }', 'expected an expression'],
    ['{work::depth}', 'expected nothing more'],
    ['{s.lvl}', "has no member 'lvl'"],
    ['{s.level > 1.5}', 'floating point'],
  ])('%s is refused', (target, message) => expect(() => reach(DRIVER, target)).toThrow(message));

  test('a parameter has its value from the first step on, wherever it is kept', () => {
    const text =
      'void use(char *p) {} void f(char n, char *q) { use(&n); use((char *)&q); } int main(void) { char c = 5; f(3, &c); for (;;); }';
    expect(ask(text, { kind: 'ltl', formula: '[](call(f) -> {n == 3 && *q == 5})' })).toMatchObject({
      verdict: 'YES',
      caveats: [],
    });
  });

  test('a name means what it means at each step', () => {
    const text = 'char x = 1; int main(void) { a: ; { char x = 2; b: ; } c: ; }';
    expect(
      ['a && {x == 1}', 'b && {x == 2}', 'b && {x == 1}', 'c && {x == 1}'].map((target) => reach(text, target).verdict),
    ).toEqual(['YES', 'YES', 'NO', 'YES']);
  });

  test.each([
    'if (0) { here: ; } return 0;',
    'if (1) return 0; else { here: {} } return 1;',
    'goto there; here: there: return 0;',
    'switch (1) { case 0: here: case 1: return 0; }',
    'while (0) { here: continue; }',
    '\n#define LABEL(a) a##re:\nif (0) LABEL(he) return 0;',
  ])('a label holds only on the paths through it: %s', (text) => expect(reach(text, 'here').verdict).toBe('NO'));
});

describe('temporal formulas', () => {
  test('LTL and CTL*', () => {
    expect(holds(DRIVER, '[](call(acquire) -> <>call(release))')).toBe(true);
    expect(holds(DRIVER, '[](return(release) -> (!call(release) U call(acquire)))')).toBe(false);
    expect(ask(DRIVER, { kind: 'ctl', formula: 'AG EF (call(release) && {FREE})' }).verdict).toBe('YES');
  });

  test('a full expression is one step', () => {
    const text = 'char a, b; int main(void) { for (;;) { a = b = 1; a++, b++; if (a-- + b-- > 0) here: a = b = 0; } }';
    expect(holds(text, '[]{a == b} && [](here -> X {a == 0})')).toBe(true);
  });

  test('a label on a do loop holds once', () =>
    expect(holds('char x; once: do x = !x; while (1);', '<>once && <>[]!once')).toBe(true));

  test('exit ends a run, at any depth', () => {
    const text = 'char x; void f(void) { x = 1; exit(0); } int main(void) { f(); x = 2; }';
    expect(holds(text, '<>[]{x == 1}', { finiteRuns: 'stutter' })).toBe(true);
    expect(holds(text, '[]{x == 0}', { finiteRuns: 'stutter' })).toBe(false);
    expect(ask(text, { kind: 'ltl', formula: '[]{x == 0}' }).caveats.map(({ kind }) => kind)).toEqual(['runs-end']);
  });
});

describe('traces', () => {
  test('speak C', () => {
    const last = [...reach(DRIVER, 'deepest').trace.steps()].at(-1);
    expect(Object.fromEntries(last.shownGlobals)).toMatchObject({
      state: 'BUSY',
      's.level': '-2',
      's.at': '&buffer[2]',
    });
    expect(Object.fromEntries(last.top.shownLocals)).toEqual({ depth: '2', p: '&buffer[2]' });
    expect(last.globals.get('s.level')).toBe(-2n);
    expect(last.top).toMatchObject({ file: 'test.c', line: 12, procedure: 'work', statement: 'log_it(depth);' });
  });

  test.each([
    [DRIVER, { kind: 'reach', target: 'call(release) && {FREE}' }, { shortest: true }],
    [DRIVER, { kind: 'ltl', formula: '<>[]{FREE}' }, {}],
    [
      '\n#define TWICE(x) do { x; x; } while (0)\nchar n = N; TWICE(TWICE(n += any() & 1)); assert(n < 3);',
      { kind: 'assertions' },
      { macros: { N: '0' } },
    ],
    [
      'void f(char n, char *p) { char c = n; if (n) f(n - 1, &c); else assert(*p == 0); } int main(void) { f(4, 0); }',
      { kind: 'assertions' },
      {},
    ],
    [
      'long x = LONG_MAX; x++; assert(x > 0);',
      { kind: 'assertions' },
      { dataModel: 'ILP32', wrap: true, checks: ['assert'] },
    ],
    ['exit(strlen("a"));', { kind: 'ltl', formula: 'false' }, { finiteRuns: 'stutter' }],
  ])('replay from their JSON (%#)', (text, query, options) => {
    const saved = toJson(ask(text, query, options));
    expect(replay(source(text), saved)).toMatchObject({ valid: true });
  });

  test('an altered value is rejected', () => {
    const saved = toJson(reach(DRIVER, 'deepest'));
    expect(replay(source(DRIVER), saved.replace('"s.level":-2', '"s.level":-3')).failure.reason).toContain(
      'cannot be -3; it can be -2',
    );
  });
});

describe('assertions and dead code', () => {
  const TEXT = `void unused(void) { assert(0); }
int main(void) {
  int x = any(), a[2];
  assert(1);
  if (x > 5) a[x + 1] = 0;
  if (x > 5 && x < 3) x = 0;
  assert(x != 4);
}`;

  test('each has a status', () => {
    const { assertions } = ask(TEXT, { kind: 'assertions' }, { each: true });
    expect(assertions.map(({ kind, location, status }) => `${location.line} ${kind} ${status}`)).toEqual([
      '1 assert never reached',
      '4 assert holds',
      '5 index can fail',
      '5 overflow can fail',
      '7 assert can fail',
    ]);
  });

  test('a check that is not asked about discards its path, with a caveat', () => {
    const result = ask('int x = any(); assert(x + 1 > x);', { kind: 'assertions' }, { checks: ['assert'] });
    expect(result).toMatchObject({ verdict: 'NO', caveats: [{ kind: 'failed-assertion' }] });
    expect(ask(TEXT, { kind: 'assertions' }, { checks: ['overflow'] }).failedAssertion.kind).toBe('overflow');
  });

  test('dead code', () => {
    const { unreached, conditions } = deadCode(source(TEXT));
    expect(unreached.map(({ file, line }) => `${file}:${line}`)).toEqual(['test.c:1', 'test.c:6']);
    expect(conditions.map(({ text, always }) => [text, always])).toEqual([['if (x > 5 && x < 3)', false]]);
  });

  test("glibc's expansion of assert is an assertion that holds", () => {
    const text = 'int x = 1; ((void)sizeof((x) ? 1 : 0), ({ if (x) ; else __assert_fail("x", "a.c", 1, __func__); }));';
    expect(ask(text, { kind: 'assertions' }, { each: true }).assertions).toMatchObject([{ status: 'holds' }]);
    expect(deadCode(source(text))).toMatchObject({ unreached: [], conditions: [] });
    expect(reach(text.replace('= 1', '= 0'), 'call(__assert_fail)').verdict).toBe('YES');
  });

  test("a fault within one of our functions names the user's call", () => {
    const { notes } = ask('char a[4], b[2];\nstrcpy(a, "ab");\nstrcpy(b, "ab");', { kind: 'assertions' });
    expect(notes.at(-1)).toMatchObject({ message: 'in the call from here', location: { file: 'test.c', line: 3 } });
  });

  test('volatile memory gets a caveat', () => {
    expect(deadCode(source('volatile char c = 0; while (!c);')).notes[0].message).toContain('volatile');
    expect(ask('volatile char c = 0; assert(!c);', { kind: 'assertions' }).caveats).toMatchObject([
      { kind: 'volatile' },
    ]);
  });
});

describe('a run that leaves the fragment', () => {
  const TEXT = 'if (any()) { free(malloc(1)); after: assert(0); } before: for (;;);';

  test.each([
    ['a target', () => reach(TEXT, 'after')],
    ['a formula', () => holds(TEXT, '<>before')],
    ['CTL*', () => ask(TEXT, { kind: 'ctl', formula: 'EF after' })],
    ['each assertion', () => ask(TEXT, { kind: 'assertions' }, { each: true })],
    ['dead code', () => deadCode(source(TEXT))],
    ['a set', () => configurations(source(TEXT), { set: 'reachable' })],
  ])('leaves %s without an answer', (_, question) => expect(question).toThrow('the heap'));

  test('but not a fault elsewhere', () => {
    expect([reach(TEXT, 'before').verdict, holds(TEXT, '[]!before')]).toEqual(['YES', false]);
  });
});

describe('mistakes', () => {
  test.each([
    ['int main(void) { return x; }', "1:25: 'x' is not declared"],
    ['int main(void) {\n  int x\n  x = 1;\n}', "2:7: expected ';', found 'x'"],
    ['uint8_t x; int main(void) {}', "1:1: unknown type 'uint8_t'"],
    ['int main(void) { uint8_t x; }', "1:18: unknown type 'uint8_t'"],
    ['int f(uint8_t x); int main(void) {}', "1:7: unknown type 'uint8_t'"],
    ['struct s { int a; } v; int main(void) { v->a; }', "1:44: 'struct s' is no pointer"],
    ['void f(int); int main(void) { f(); }', "'f' takes 1 argument, but is given 0"],
    ['int main(void) { const int c = 1; c++; }', 'read-only'],
    ['int main(void) { goto out; }', "this function has no label 'out'"],
    ['int main(void) { break; }', "'break' stands outside any loop"],
    ['int x; char x; int main(void) {}', "'x' has the type 'char' here, but 'int' before"],
    ['int x, y = x; int main(void) {}', 'must be constant'],
    ['_Static_assert(sizeof(int) == 2, "small");', 'static assertion failed: "small"'],
    ['int main(void) { switch (0) { case 1: case 1:; } }', 'this case occurs twice'],
    ['enum f x; enum f { B = -1 };', 'must be defined before it is used'],
    ['struct s {\n  int a;\n  uint8_t b;\n};', "3:3: unknown type 'uint8_t'"],
    ['int mian(void) {}', "no function 'main' is defined"],
    ['int main(void) { 1 @ 2; }', "found '@'"],
    ['int main(void) {', 'found the end of the input'],
    ['char big[1 << 30]; int main(void) { big[0] = 1; }', "1:6: 'big' takes more than 262144 bits"],
    ['#line 40 "gen.y"\nint main(void) { x; }', "gen.y:40:18: 'x' is not declared"],
  ])('%s', (content, message) =>
    expect(() => check({ name: 'a.c', content }, { kind: 'assertions' })).toThrow(message),
  );

  test('name the macro and the include that they come from', () => {
    const includes = {
      'inc/b.h': '#define GET(p) (p)->missing\nstruct s { int a; };\nint f(struct s *p) { return GET(p); }',
    };
    const model = { name: 'a.c', content: '\n#include <b.h>', includes };
    const fail = () => check(model, { kind: 'assertions' }, { includePaths: ['inc'] });
    expect(fail).toThrow(
      expect.objectContaining({
        diagnostics: [
          ["'struct s' has no member 'missing'", 'inc/b.h', 3],
          ["in the expansion of the macro 'GET'", 'inc/b.h', 1],
          ['in the file included from here', 'a.c', 2],
        ].map(([message, file, line]) =>
          expect.objectContaining({ message, location: expect.objectContaining({ file, line }) }),
        ),
      }),
    );
  });

  test('the options of C are refused for other languages', () => {
    expect(() => check('void main() begin skip; end', { kind: 'assertions' }, { wrap: true })).toThrow(
      '--wrap goes with C',
    );
    expect(() => check('void main() begin skip; end', { kind: 'assertions' }, { macros: { N: 'x' } })).toThrow(
      '-DN needs a whole number',
    );
  });

  test('C is recognised without a name', () => {
    expect(check('int main(void) { return 0; }', { kind: 'assertions' }).model.language).toBe('c');
  });
});
