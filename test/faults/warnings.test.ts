import { check } from '@moped/checker';
import { Diagnostics, SourceText } from '@moped/system';
import { describe, expect, test } from 'vitest';
import { lowerProgram } from '../../packages/languages/src/bp/reader.js';
import { inRepository, moped } from '../cli/harness.js';

const input = (name) => inRepository(`test/faults/inputs/${name}`);
const warningsIn = (notes) =>
  notes
    .filter(({ severity }) => severity === 'warning')
    .map(({ location, message, hint }) => `${location.line}: ${message}; ${hint}`);

/** The same with the skimmer and without, whether or not the program has errors. */
function warningsOf(text) {
  const [skimmed, parsed] = [true, false].map((skims) => {
    const diagnostics = new Diagnostics();
    try {
      lowerProgram(new SourceText('test.bp', text), { diagnostics, defines: new Map() }, { skims });
    } catch (error) {
      if (!text.includes('// faulty')) throw error;
    }
    return warningsIn(diagnostics.items);
  });
  expect(skimmed).toEqual(parsed);
  return skimmed;
}

/** Each of `mistakes` gets just one warning, and each of `nearMisses` none. */
function kind(name, pattern, program, mistakes, nearMisses) {
  describe(name, () => {
    test.each<string>(mistakes)('%s', (part) =>
      expect(warningsOf(program(part))).toEqual([expect.stringMatching(pattern)]),
    );
    test.each<string>(nearMisses)('not %s', (part) => expect(warningsOf(program(part))).toEqual([]));
  });
}

test.each([
  ['typo.bp', ['--assertions'], 'NO', /'lokced' is assigned, but undeclared and never read.*:2:38.*mean 'locked'/s],
  ['nested-atomic.bp', ['--assertions'], 'YES', /atomic sections do not nest.*:2:21/s],
  ['atomic-name-ignored.bp', ['--assertions'], 'YES', /counts only in Getafix's convention.*:2:6/s],
  ['late-arguments.bp', ['--assertions'], 'YES', /reads the global 'i' when it runs.*:4:51/s],
  ['exit-label.bp', ['-r', 'f:exit && {held}'], 'NO', /'return' on line 4 does not pass the label 'exit'/],
  ['dollar-read.bp', ['--assertions'], 'YES', /with no other thread, 'l\$' is arbitrary.*:4:8/s],
  ['implies-chain.bp', ['-r', '{p -> q -> r}'], 'NO', /groups to the left.*parentheses/s],
  ['equal-chain.bp', ['--assertions'], 'NO', /groups to the left.*:2:26.*parentheses/s],
  ['decl-in-loop.bp', ['--assertions'], 'NO', /keeps its value from the last round.*:4:10.*'dead input;'/s],
])('%s keeps its verdict, and gets a warning', async (name, question, verdict, warning) => {
  const { stdout, stderr } = await moped(input(name), ...question, '-s0');
  expect(stdout).toBe(`${verdict}.\n`);
  expect(stderr).toMatch(warning);
  expect(stderr.match(/^warning/gm)).toHaveLength(1);
});

kind(
  'a misspelt target',
  /is assigned, but undeclared and never read; did you mean '(locked|n|count)'/,
  (body) => `decl locked; decl int n(2); bool f() begin end\nvoid main() begin decl count; ${body}\nend`,
  [
    'lokced := T; lokced := F; Locked := T;',
    'locked, cuont := T, F;',
    'lokced := f();',
    'lokced := T; dead lokced;',
    'start_thread lokced := T;',
    'nn := n + 1; // faulty',
    'result := f(); end void g() begin lokced := T;',
    'lokced := T; end void g() begin lokced := T; assert lokced;',
  ],
  [
    'locket := T; assert locket;',
    'while locked do if locket then skip; fi locket := T; od',
    'locket := T; decl locket;',
    'locket := T; decl other := locket;',
    "locket := * constrain 'locket;",
    'locket := T; print(locket);',
    'locket := T; start_thread assume locket$;',
    'decl a[2]; locket := T; a[locket ? 1 : 0] := T;',
    '_ := f(); count := T;',
  ],
);

test('an unread local that is near no name is told how to discard a value', () =>
  expect(warningsOf('void main() begin spare := T; end')).toEqual([expect.stringContaining("'_'")]));

kind(
  'a chain',
  /this chain of/,
  (body) => `decl a, b, c; decl int x(2), y(2); void main() begin ${body}\nend`,
  [
    'assume a => b => c; assume a -> b -> c; end void f() begin assume a => b => c;',
    'a := (a => b & c -> !c) | b;',
    'assume x = y = 1; assume x = y = 0;',
    'assume !(x + 1 != y != a);',
    'assume a = x = y;',
    'assume x = y = x; // faulty',
  ],
  [
    'assume (a => b) => c; assume a => (b => c);',
    'a, b := a => b, b => c;',
    'assume a => b ? b => c : a => c;',
    'assume a = b = c; assume a = b = 1;',
    'assume (x = y) = a; assume x = y & y = 1; assume x < y = a = b;',
  ],
);

test.each([
  ['decl p, q; void main() begin end', '{p => q => p} || {q -> p -> q}', 1],
  ['void main() begin decl int x(2); end', '{x = x = 1} || {x = 2 = 0}', 1],
  ['decl int x(2); decl b := x = 2 = 1; void main() begin end', 'true', 1],
  ['global bool p, q; (s <a>) s <a> --> s <a> (p => q => p) s <a> --> s <> (q => p & q => p)', 's:a', 1],
  ['global bool p, q; (s <a>) s <a> --> s <a>', '{p => q => p}', 1],
  ['global bool p, q; (s <a>) s <a> --> s <a> ((p => q) => (q => p))', '{p => A i (0, 1) q => p}', 0],
])('chains in %s and %s', (model, target, count) =>
  expect(warningsIn(check(model, { kind: 'reach', target }).notes)).toHaveLength(count),
);

kind(
  'a declaration in a loop',
  /'x' keeps its value from the last round/,
  (body) => `decl g; bool f() begin end void main() begin ${body} end`,
  [
    'while g do decl x; g := x; od while g do decl y; g := y; od',
    'L: decl x; assume x; goto L;',
    'while g do if g then decl int x(2); x := x + 1; fi od',
    'while g do decl y := T, x; if g then x := T; elsif y then x := F; fi assert x; od',
    'while g do decl x; while g do x := T; od assert x; od',
    'while g do decl x; if g then x := T; elsif x then skip; fi od',
  ],
  [
    'skip; decl x; while x do skip; od',
    'while g do skip; od decl x; assert x;',
    'L: decl x; assume x; goto M; M: skip;',
    'while g do decl x := *; assert x; od',
    'while g do decl x; dead x; assert x; od',
    'while g do decl x; x := f(); assert x; od',
    "while g do decl x; x := * constrain 'x = g; assert x; od",
    'while g do decl x; if g then x := T; else x := F; fi assert x; od',
    'while g do decl x; if g then x := T; else return; fi assert x; od',
  ],
);

const PROCEDURES = `decl g, h; decl int i(2); decl a[2];
void guarded() begin atomic_begin; g := T; atomic_end; end
void indirect() begin if g then indirect(); else guarded(); fi end
void lock() begin atomic_begin; end
void unlock() begin atomic_end; end
void idle() begin end
void set() begin h := T; end
void take(x) begin end
void launch() begin start_thread take(h); end`;

kind(
  'nested atomic sections',
  /do not nest/,
  (body) => `${PROCEDURES} void main() begin start_thread idle(); ${body} end`,
  [
    'atomic_begin; atomic_begin; atomic_end; atomic_begin; atomic_end; atomic_end;',
    'atomic_begin; idle(); idle(); indirect(); atomic_end;',
    'lock(); guarded(); unlock();',
    'while g do atomic_begin; if h then atomic_end; fi od',
  ],
  [
    'guarded(); guarded(); while g do lock(); idle(); unlock(); od',
    'atomic_begin; idle(); atomic_end; idle(); guarded();',
    'atomic_begin; start_thread guarded(); atomic_end;',
    'atomic_begin; if g then atomic_end; guarded(); else end_thread; fi guarded();',
  ],
);

test('with one thread, atomic sections do not matter', () => {
  const program =
    'void __VERIFIER_atomic_f() begin end void main() begin __VERIFIER_atomic_f(); atomic_begin; atomic_begin; end';
  expect(warningsOf(program)).toEqual([]);
});

kind(
  "Getafix's prefix",
  /'__VERIFIER_atomic_f' is not atomic/,
  (rest) => `decl g; void __VERIFIER_atomic_f() begin g := !g; end ${rest}`,
  ['void main() begin ASYNC_1: __VERIFIER_atomic_f(); end'],
  [
    'void main() begin start_thread skip; atomic_begin; __VERIFIER_atomic_f(); atomic_end; end',
    'void __VERIFIER_atomic_g() begin atomic_begin; atomic_end; end void main() begin start_thread __VERIFIER_atomic_g(); end',
    'void init() begin endinit: end void thread1() begin __VERIFIER_atomic_f(); end',
  ],
);

kind(
  'a global as the argument of a new thread',
  /reads the global '[hia]' when it runs/,
  (body) => `${PROCEDURES} void main() begin decl l; ${body} end`,
  [
    'start_thread take(h); start_thread take(h); h := F;',
    'ASYNC_1: take(l & !h); set();',
    'while g do i := i + 1; start_thread take(i = 1); od',
    'start_thread take(a[0]); a[i] := T;',
    'launch(); dead h;',
    'start_thread take(h); start_thread set();',
    'start_thread set(); start_thread take(h);',
  ],
  [
    'l := h; start_thread take(l); h, l := F, F;',
    'set(); start_thread take(h); g := T;',
    'start_thread idle(); h := T; idle(); start_thread take(h); idle();',
    'decl h; start_thread take(h); set();',
    'start_thread goto L; L: take(h); h := T;',
  ],
);

kind(
  "another thread's local as a value",
  /'l\$' is arbitrary/,
  (body) => `decl g; void main() begin decl l; start_thread skip; ${body} end`,
  ['g := l$; g := !l$;', 'l$, l := T, g & l$;', 'decl int n(2); n := l$ ? 2 : 3;'],
  ['g, l$ := l, !l$;', "g := * constrain 'g = l$;", 'decl l$; g := l$;'],
);

kind(
  "a test of other threads' locals",
  /takes neither branch/,
  (body) => `decl g; void main() begin decl l; start_thread skip; ${body} end`,
  ['if l$ then skip; fi while l$ & g do skip; od'],
  ['assume l$;', 'if schoose[l$, F] then skip; fi'],
);

test.each([
  ['if g then return; fi exit: end', 'f:exit || exit || stack(f:exit .*)', 1],
  ['if g then return; fi exit: end', '"exit"', 1],
  ['if g then return; fi exit: end', '{g}', 0],
  ['if g then exit: return; fi exit: end', 'exit', 0],
  ['if g then goto exit; fi returned(); exit: end', 'exit', 0],
  ['if g then return; fi exit: skip; end', 'exit', 0],
])('a label in %s, with the target %s', (body, target, count) => {
  const program = `decl g; void returned() begin return; end void f() begin ${body} void main() begin f(); end`;
  expect(warningsIn(check(program, { kind: 'reach', target }).notes)).toHaveLength(count);
});

test('a variable that is assigned twice is named once', () =>
  expect(
    warningsOf(`decl atomic, g; void init() begin end void thread1() begin ${'g, g := T, F;'.repeat(30)} end`),
  ).toEqual([expect.stringContaining('29 other places')]));
