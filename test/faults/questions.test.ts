import { readFileSync } from 'node:fs';
import { check, replay, toJson } from '@moped/checker';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { doublingCalls, inRepository, moped, scratchFolder } from '../cli/harness.js';

const input = (name) => inRepository(`test/faults/inputs/${name}.bp`);
const textOf = (name) => readFileSync(input(name), 'utf8');
const { path, read, write } = scratchFolder();
const fitsSchema = new Ajv().compile(JSON.parse(readFileSync(inRepository('docs/result.schema.json'), 'utf8')));
const verdictOn = (text, formula, options) => check(text, { kind: 'ltl', formula }, options).verdict;

test.each([
  ['recursive-deadlock', ['--deadlock'], 'NO.'],
  ['recursive-deadlock', ['--deadlock', '--contexts', '2'], 'NO.'],
  ['recursive-deadlock', ['--deepest'], 'unbounded'],
  ['partial-deadlock', ['--deadlock'], 'NO.'],
  ['partial-deadlock', ['--stuck'], 'YES.'],
  ['partial-deadlock', ['--deepest'], '2'],
  ['spin-deadlock', ['--deadlock'], 'NO.'],
  ['spin-deadlock', ['--stuck'], 'YES.'],
  ['idle-server', ['--deadlock'], 'YES.'],
  ['idle-server', ['--deadlock', '--idle', 'end_idle'], 'NO.'],
  ['idle-server', ['--deadlock', '--idle', 'end_idle && {job}'], 'YES.'],
  ['idle-server', ['--stuck'], 'YES.'],
  ['idle-server', ['--stuck', '--idle', 'end_idle', '--idle', 'false'], 'NO.'],
  ['idle-server', ['--stuck', '--idle', 'end_idle'], 'NO.'],
  ['strong-fair', ['<>{fin}', '--fair'], 'NO.'],
  ['strong-fair', ['<>{fin}', '--strongly-fair'], 'YES.'],
  ['strong-fair', ['[]({fin} -> X^- <>^- waits)'], 'YES.'],
  ['strong-fair', ['[]<>!{up} -> []!{fin}', '--strongly-fair'], 'NO.'],
  ['leaked-lock', ['[](acquire:a -> <>release:r)'], 'YES.'],
  ['leaked-lock', ['[](acquire:a -> X^c <>^a X release:r)'], 'NO.'],
  ['leaked-lock', ['--deepest'], '4'],
  ['never-returns', ['[](call(f) -> <>return(f))'], 'YES.'],
  ['never-returns', ['[](call(f) -> <>^a return(f))'], 'NO.'],
])('%s with %j is %s, in every form', async (name, args, answer) => {
  const ran = await moped(input(name), ...args, '-t', '--html', path('page.html'), '--sarif', path('log.sarif'));
  expect([ran.status, ran.stdout.split('\n')[0]]).toEqual([0, answer]);
  expect(read('page.html')).toContain(`">${answer.replace('.', '')}</span>`);
  const saved = JSON.parse((await moped(input(name), ...args, '--json')).stdout);
  expect(fitsSchema(saved) || fitsSchema.errors).toBe(true);
  if (saved.trace) expect(replay(textOf(name), saved).failure).toBeUndefined();
});

describe('suffixes', () => {
  const C = `int depth; int any(void);
    void lock(void) {} void unlock(void) {}
    void work(int n) { lock(); if (n > 0) work(n - 1); if (LEAKS && n == 1) return; unlock(); }
    int main(void) { for (;;) work(2); }`;

  test.each([0, 1])('follow the frames of C, with LEAKS = %i', (LEAKS) => {
    const verdict = verdictOn({ content: C, name: 'work.c' }, '[](call(lock) -> X^c <>^a X call(unlock))', {
      defines: { LEAKS },
    });
    expect(verdict).toBe(LEAKS ? 'NO' : 'YES');
  });

  test('a counterexample is evaluated without unfolding its calls', () => {
    const text = `${doublingCalls(60)}q <done> --> q <done>\n`;
    expect(verdictOn(text, '[](done -> !X^- <>^c <>^a <>^- f60)')).toBe('NO');
    expect(verdictOn(text, '[](f60 -> <>^c f1)')).toBe('NO');
    expect(verdictOn(text, '[](f60 -> <>^c main)')).toBe('YES');
  });

  test('the empty stack is no part of the last frame', () => {
    const [text, stutter] = ['(p <a>)\np <a> --> q <>\n', { finiteRuns: 'stutter' }];
    expect(verdictOn(text, '!X^a true && X []X^a q', stutter)).toBe('YES');
  });

  test('a call that the walk would skip gets a warning', () => {
    const notesOn = (formula) =>
      check(textOf('leaked-lock'), { kind: 'ltl', formula }, { noteFiniteRuns: false }).notes;
    expect(notesOn('[](call(f) -> []^a !call(acquire))')).toMatchObject([
      { hint: expect.stringContaining('X call(acquire)') },
    ]);
    expect(notesOn('[](call(f) -> []^a !X call(acquire))')).toEqual([]);
  });

  test('a path that is cut off is a caveat', () => {
    const text = 'void f() begin decl b; assume b; end void main() begin while T do f(); od end';
    expect(check(text, { kind: 'ltl', formula: '[](call(f) -> <>^a return(f))' }).caveats).toMatchObject([
      { kind: 'cut-off' },
    ]);
  });

  test('a saved counterexample is rejected for a formula that it satisfies', () => {
    const text = textOf('never-returns');
    const saved = JSON.parse(toJson(check(text, { kind: 'ltl', formula: '[](call(f) -> <>^a return(f))' })));
    saved.query.formula = '[](call(f) && !{stuck} -> <>^a return(f))';
    expect(replay(text, saved).failure.reason).toBe('the run satisfies the property');
  });

  test.each([
    [[input('strong-fair'), '<>^a waits'], "'^a' is not offered for threads"],
    [[input('strong-fair'), 'X^c waits'], "'^c' is not offered for threads"],
    [[input('leaked-lock'), '--ctl', 'AG <>^- back'], "'^-' is not offered in CTL*"],
    [[input('leaked-lock'), '--ctl', 'AX^a back'], "'^a' is not offered in CTL*"],
    [[input('leaked-lock'), '--set', 'violating', 'X^- back'], "'^-' is not offered for sets"],
    [['ltl', '<>^a p'], "'^a' is not offered for a formula by itself"],
    [[input('leaked-lock'), 'X^aback'], 'follow a temporal operator at once'],
    [[input('leaked-lock'), '!^a back'], 'follow a temporal operator at once'],
    [
      [write('swap.pds', '(p <a b>)\np <a b> ==> p <b a>\np <b> --> p <b>\n'), 'X^a b'],
      'replaces several symbols by several',
    ],
    [[input('idle-server'), '--stuck', '--contexts', '2'], 'a bound on contexts'],
    [[input('idle-server'), '--assertions', '--idle', 'end_idle'], '--idle needs --deadlock or --stuck'],
    [[input('idle-server'), '--deepest', '--expect', 'yes'], '--deepest does not answer YES'],
    [[input('leaked-lock'), '-r', 'stack(f{3,2})'], 'counts downwards'],
    [[input('leaked-lock'), '-r', 'stack(f {2} main)'], 'without a blank'],
    [[input('leaked-lock'), 'back S entry'], "write 'U^-' for 'S'"],
    [[input('leaked-lock'), '-r', 'X^- back'], 'no temporal operators'],
  ])('%j is refused', async (args, message) => {
    expect(await moped(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  test.each(['textbook', 'moped', 'spot'])('are read under the precedence %s', (ltlPrecedence) => {
    expect(verdictOn(textOf('leaked-lock'), 'GF^a back', { ltlPrecedence })).toBe('NO');
    expect(verdictOn(textOf('leaked-lock'), 'G(F^c F^a back)', { ltlPrecedence })).toBe('YES');
  });
});

describe('the deepest stack', () => {
  const countdown = (start) =>
    `void f(int n(5)) begin if n > 0 then f(n - 1); fi end void main() begin ${start} f(*); end`;

  test.each(['', 'start_thread f(3);'])('is limited by a counter, also after "%s"', (start) => {
    expect(check(countdown(start), { kind: 'deepest' })).toMatchObject({ verdict: 'YES', deepest: 33 });
  });

  test.each(['', 'start_thread f(3);'])('a forged depth is rejected, also after "%s"', (start) => {
    const saved = JSON.parse(toJson(check(countdown(start), { kind: 'deepest' })));
    expect(replay(countdown(start), { ...saved, deepest: 34 }).failure.reason).toContain('33 frames, not 34');
    expect(replay(countdown(start), { ...saved, deepest: 'unbounded' }).valid).toBe(false);
  });

  test('a loop that keeps its depth shows no growth', () => {
    const text = textOf('leaked-lock');
    const saved = JSON.parse(toJson(check(text, { kind: 'termination' })));
    const forged = { ...saved, query: { kind: 'deepest' }, deepest: 'unbounded' };
    expect(replay(text, forged).failure.reason).toBe('the loop does not deepen the stack');
  });

  test('a recursion may start threads on its way down', () => {
    const text = 'void w() begin skip; end void main() begin start_thread w(); main(); end';
    const result = check(text, { kind: 'deepest' });
    expect(result).toMatchObject({ deepest: 'unbounded', repeatingCalls: [{ statement: 'main();' }] });
    expect(replay(text, toJson(result)).valid).toBe(true);
  });

  test('one rule may push any number of symbols', () => {
    expect(check('(p <a>)\np <a> ==> q <b*>\n', { kind: 'deepest' })).toMatchObject({
      verdict: 'NO',
      deepest: 'unbounded',
    });
  });

  test('a limit leaves what was seen', async () => {
    const deep = write(
      'deep.c',
      'unsigned any(void); void f(unsigned n) { if (n) f(n - 1); } int main(void) { f(any()); }',
    );
    expect(await moped('--deepest', deep, '--max-work', '3M')).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/at least \d+ frames/),
    });
  });

  test('can be expected', async () => {
    expect((await moped('--deepest', input('leaked-lock'), '--expect', '4')).status).toBe(0);
    expect(await moped('--deepest', input('leaked-lock'), '--expect', 'unbounded')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('is 4'),
    });
  });
});

test.each([
  ['.{3}', [3]],
  ['a{2,} b', [3, 4, 5]],
  ['a{0,2} b', [1, 2, 3]],
  ['(a a){1,2} b', [3, 5]],
  ['(a?){2} b', [1, 2, 3]],
  ['(){9999999999} a{0} b', [1]],
])('stack(%s) matches the depths %j', (pattern, depths) => {
  const tower = `(p0 <b>)\n${[0, 1, 2, 3].map((n) => `p${n} <${n ? 'a' : 'b'}> --> p${n + 1} <a ${n ? 'a' : 'b'}>`).join('\n')}\n`;
  const matches = (depth) =>
    check(tower, { kind: 'reach', target: `p${depth - 1} && stack(${pattern})` }).verdict === 'YES';
  expect([1, 2, 3, 4, 5].filter(matches)).toEqual(depths);
});

describe('threads that are stuck', () => {
  const stuckIn = (text, name) => check({ content: text, name }, { kind: 'stuck' });

  test('are named, and no other is', () => {
    const { stillThreads } = stuckIn(textOf('partial-deadlock')).trace;
    expect(stillThreads).toMatchObject([
      { thread: 1, state: 'blocked' },
      { thread: 2, state: 'blocked' },
    ]);
  });

  test('a replay rejects a thread that can still get on', () => {
    const saved = JSON.parse(toJson(stuckIn(textOf('partial-deadlock'))));
    saved.trace.stillThreads[0].thread = 0;
    expect(replay(textOf('partial-deadlock'), saved).failure.reason).toBe('thread 0 can still change a global');
  });

  test.each([
    ['decl g := F; void main() begin while T do g := *; od end', 'NO'],
    ['decl g := F; void main() begin while T do g := T; od end', 'YES'],
    ['decl int g(32) := 9; void main() begin decl int x(32); while T do x := *; if x > 5 then g := x; fi od end', 'NO'],
    ['decl g := F; void main() begin while T do atomic_begin; g := T; g := F; atomic_end; od end', 'YES'],
  ])('only a new value of a global counts: %s', (text, verdict) => {
    expect(stuckIn(text).verdict).toBe(verdict);
  });

  test('a local that another thread can point to counts as a global', () => {
    const text = `#include <pthread.h>
      void *flip(void *bit) { for (;;) *(int *)bit = !*(int *)bit; }
      int main(void) { pthread_t t; int bit = 0; pthread_create(&t, 0, flip, &bit); for (;;) bit = !bit; }`;
    expect(stuckIn(text, 'flip.c').verdict).toBe('NO');
  });

  test('a program that exits ends all its threads', () => {
    const text = (end) => `#include <pthread.h>
      void *spin(void *unused) { for (;;) {} }
      int main(void) { pthread_t t; pthread_create(&t, 0, spin, 0); ${end} return 0; }`;
    expect(['', 'pthread_join(t, 0);'].map((end) => stuckIn(text(end), 'spin.c').verdict)).toEqual(['NO', 'YES']);
  });

  test.each([
    ['int get(void) { return flag; }', 'while (!get());'],
    ['int get(int *from) { return *from; }', 'while (!get(&flag) && !get(&other));'],
    ['void get(int *to) { *to = flag; }', 'int seen = 0; while (!seen) { seen = 1; get(&seen); }'],
  ])('a thread spins through %s, whose values are wide and its own', (get, spin) => {
    const text = `#include <pthread.h>
      int flag, other; ${get}
      void *wait(void *unused) { ${spin} return 0; }
      int main(void) { pthread_t t; pthread_create(&t, 0, wait, 0); pthread_join(t, 0); }`;
    const result = stuckIn(text, 'spin.c');
    expect([result.verdict, replay({ content: text, name: 'spin.c' }, toJson(result)).valid]).toEqual(['YES', true]);
  });

  test('waiting for a thread that must fail is explained', () => {
    const { notes } = stuckIn(
      'decl g := F; void w() begin assert F; g := T; end void main() begin start_thread w(); assume g; end',
    );
    expect(notes).toMatchObject([{ message: expect.stringContaining('can fail this assertion') }]);
  });
});
