import { replay, toJson } from '@moped/checker';
import { expect, test } from 'vitest';
import { ask, outcomeOf, source } from './harness.js';

const SOME = 'int n = any(); assume(n > 0 && n < 4);';
const USE = 'outside: this use of an array of variable length';
const SUM = 'int sum(int n, int a[n]) { int s = 0; while (n--) s += a[n]; return s; }';

test.each([
  ['elements', `${SOME} int a[n]; for (int i = 0; i < n; i++) a[i] = i; assert(a[n - 1] == n - 1);`, 'safe'],
  ['they start with any value', `${SOME} int a[n]; assert(a[0] != 5);`, 'assert'],
  ['an index within the room, but past the length', `${SOME} int a[n]; a[n] = 0;`, 'index'],
  ['the length is taken once', 'int n = 2, a[n++]; n = 9; a[1] = 0; assert(sizeof a == 8); a[2] = 0;', 'index'],
  ['and anew each time', 'for (int n = 3; n > 0; n--) { char a[n]; a[n - 1] = 0; assert(sizeof a == n); }', 'safe'],
  ['so it may shrink', 'for (int n = 3; n > 0; n--) { char a[n]; a[1] = 0; }', 'index'],
  ['a length of 0', 'int n = 0, a[n];', 'index'],
  ['a pointer', `${SOME} int a[n], *p = a + n; p[-1] = 4; assert(a[n - 1] == 4 && p - a == n);`, 'safe'],
  ['one that is followed past the length', `${SOME} int a[n], *p = a + n; *p = 0;`, 'pointer'],
  ['one that is moved too far', `${SOME} int a[n], *p = a + n + 1;`, 'pointer'],
  ['a callee', `${SUM} int main(void) { ${SOME} int a[n]; memset(a, 0, sizeof a); assert(!sum(n, a)); }`, 'safe'],
  ['one that reads on', `${SUM} int main(void) { ${SOME} int a[n]; return sum(n + 1, a); }`, 'pointer'],
  ['a block that is too long', `${SOME} char a[n]; memset(a, 0, n + 1);`, 'pointer'],
  ['structs', `${SOME} struct { char c; int *p; } a[n]; a[n - 1].p = &n; assert(*(a + n - 1)->p == n);`, 'safe'],
  ['rows of a fixed length', `${SOME} int a[n][3], *p = a[n - 1]; p[2] = 1; assert(a[n - 1][2] == 1);`, 'safe'],
  ['a row too many', `${SOME} int a[n][3]; int (*p)[3] = a; p[n][0] = 1;`, 'pointer'],
  ['two lengths', `${SOME} int a[2][n][n + 1]; a[1][n - 1][n] = 1; assert(sizeof a[0] == 4 * n * (n + 1));`, 'safe'],
  ['the inner one counts', `${SOME} int a[n + 1][n]; a[0][n] = 1;`, 'index'],
  [
    'each call of a recursion has its own length',
    `void f(int n, int *outer) { int a[n]; if (outer) outer[n] = 1; if (n > 1) f(n - 1, a); a[n - 1] = 0; }
     int main(void) { f(2, 0); }`,
    'safe',
  ],
  [
    'and that of the caller binds the callee',
    `void f(int n, int *outer) { int a[n]; if (outer) outer[n - 1] = 1; if (n < 3) f(n + 1, a); }
     int main(void) { f(1, 0); }`,
    'pointer',
  ],
  ['the most room', 'int n = 64, a[n]; a[63] = 0;', 'safe'],
  ['more than that', 'int n = 65, a[n];', 'outside: an array of variable length that is longer than 64'],
  ['a fault within the room is a fault', 'unsigned n = any(); assume(n); int a[n]; a[2] = 0;', 'index'],
  ['a pointer into a row of variable length', `${SOME} int a[n][n], *p = a[0];`, USE],
  ['a pointer to the whole', `${SOME} int a[n]; void *p = &a;`, USE],
  ['a copy of its type', `${SOME} int a[n]; typeof(a) b; b[0] = 1;`, USE],
  ['a jump within its scope', `${SOME} int a[n]; again: a[--n] = 0; if (n) goto again;`, 'safe'],
  ['a typedef', `${SOME} typedef int row[n];`, USE],
])('%s', (_, text, outcome) => expect(outcomeOf(text)).toBe(outcome));

test('a trace shows the elements that there are, and replays', () => {
  const text = 'int n = 2, a[n]; a[0] = 7; a[1] = 8; assert(a[0] == a[1]);';
  const result = ask(text, { kind: 'assertions' });
  expect(Object.fromEntries([...result.trace.steps()].at(-1).top.shownLocals)).toEqual({
    n: '2',
    'a[0]': '7',
    'a[1]': '8',
    'a.length': '2',
  });
  expect(replay(source(text), toJson(result)).valid).toBe(true);
});

test.each([
  ['int n = 2, a[n] = {1};', "'a' has a variable length, so it cannot be initialised"],
  ['int n = 2; goto in; { int a[n]; in: a[0] = 1; }', "this jumps past the declaration of 'a'"],
  ['int n = 2; switch (n) { int a[n]; case 2: a[0] = 1; }', "this jumps past the declaration of 'a'"],
  ['int f(int n, int a[n++]) { return n; } int main(void) { f(2, 0); }', "in a parameter's length is not supported"],
])('%s is refused', (text, message) => expect(() => outcomeOf(text)).toThrow(message));
