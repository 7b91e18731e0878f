import { replay, toJson } from '@moped/checker';
import { expect, test } from 'vitest';
import { thorough } from '../scale.js';
import { ask, holds, outcomeOf, reach, source } from './harness.js';

/** Two threads run the body, and then `main` goes on. */
const twice = (globals, body, after = '') => `${globals}
void *run(void *arg) { ${body} return 0; }
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, run, (void *)1);
  pthread_create(&b, 0, run, (void *)2);
  pthread_join(a, 0);
  pthread_join(b, 0);
  ${after}
}`;

const MUTEX = 'pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;';

test.each([
  ['an increment is two steps', twice('char x;', 'x++;', 'assert(x == 2);'), 'assert'],
  [
    'a mutex protects it',
    twice(`char x; ${MUTEX}`, 'pthread_mutex_lock(&m); x++; pthread_mutex_unlock(&m);', 'assert(x == 2);'),
    'safe',
  ],
  [
    'so does an atomic section',
    twice('char x;', '__VERIFIER_atomic_begin(); x++; __VERIFIER_atomic_end();', 'assert(x == 2);'),
    'safe',
  ],
  [
    'and an atomic function',
    twice('char x; void __VERIFIER_atomic_add(void) { x++; }', '__VERIFIER_atomic_add();', 'assert(x == 2);'),
    'safe',
  ],
  ['and an atomic type', twice('_Atomic char x;', 'x++;', 'assert(x == 2);'), 'safe'],
  [
    'an argument is read before an atomic function begins',
    twice('char x; void __VERIFIER_atomic_set(char v) { x = v + 1; }', '__VERIFIER_atomic_set(x);', 'assert(x == 2);'),
    'assert',
  ],
  [
    'a thread that an atomic function creates is not atomic',
    'char x; pthread_t t; void *f(void *a) { x = 1; x = 0; return 0; } void __VERIFIER_atomic_start(void) { pthread_create(&t, 0, f, 0); } int main(void) { __VERIFIER_atomic_start(); assert(!x); }',
    'assert',
  ],
  [
    'handles differ',
    'void *f(void *a) { return 0; } int main(void) { pthread_t a, b; pthread_create(&a, 0, f, 0); pthread_create(&b, 0, f, 0); assert(!pthread_equal(a, b)); }',
    'safe',
  ],
  [
    'a local of a case exists',
    'void *f(void *a) { *(char *)a = 1; return 0; } int main(void) { pthread_t t; switch (1) { case 1:; char v; pthread_create(&t, 0, f, &v); pthread_join(t, 0); } }',
    'safe',
  ],
  [
    'a write is seen before an assumption blocks',
    'char x; void *f(void *a) { assert(!x); return 0; } int main(void) { pthread_t t; pthread_create(&t, 0, f, 0); x = 1, assume(0); }',
    'assert',
  ],
  ['two reads are two steps', twice('char x;', 'x = (long)arg; assert(x == x);'), 'assert'],
  ['so are those of a condition', twice('char x;', 'x = (long)arg; assert(x == 1 || x == 2);'), 'assert'],
  [
    'each thread has its own locals',
    twice('void set(char *p, char v) { *p = v; }', 'char c; set(&c, (long)arg); assert(c == (long)arg);'),
    'safe',
  ],
  ['a lock may be busy', twice(MUTEX, 'assert(pthread_mutex_trylock(&m) == 0); pthread_mutex_unlock(&m);'), 'assert'],
  [
    'a wake-up may be spurious',
    twice(
      `char ready; ${MUTEX} pthread_cond_t c;`,
      'pthread_mutex_lock(&m); if (!ready) pthread_cond_wait(&c, &m); assert(ready); pthread_mutex_unlock(&m);',
    ),
    'assert',
  ],
  [
    'threads in a loop, with results',
    `void *run(void *arg) { if (*(char *)arg) pthread_exit(arg); return 0; }
     int main(void) { pthread_t t[3]; char id[3] = {0, 1, 2}; void *r;
       for (int i = 0; i < 3; i++) pthread_create(&t[i], 0, run, &id[i]);
       for (int i = 0; i < 3; i++) { pthread_join(t[i], &r); assert(r == (i ? &id[i] : 0)); } }`,
    'safe',
  ],
  [
    'a thread outlives the local that it was given',
    'void *run(void *arg) { *(char *)arg = 1; return 0; } void start(void) { char c; pthread_t t; pthread_create(&t, 0, run, &c); } int main(void) { start(); }',
    'pointer',
  ],
])('%s', (_, text, outcome) => expect(outcomeOf(text)).toBe(outcome));

const PHILOSOPHERS = (second) => `pthread_mutex_t a, b;
void *run(void *arg) { pthread_mutex_lock(&a); pthread_mutex_lock(&b); pthread_mutex_unlock(&b); pthread_mutex_unlock(&a); return 0; }
int main(void) { pthread_t t; pthread_create(&t, 0, run, 0);
  ${second} pthread_mutex_unlock(&b); pthread_mutex_unlock(&a); }`;

test('a deadlock says who waits where, and replays', () => {
  const text = PHILOSOPHERS('pthread_mutex_lock(&b); pthread_mutex_lock(&a);');
  const result = ask(text, { kind: 'deadlock' });
  expect(result.trace.stillThreads.map(({ condition }) => condition)).toEqual([
    'pthread_mutex_lock(&a);',
    'pthread_mutex_lock(&b);',
  ]);
  expect(result.trace.stillThreads.map(({ startedWith }) => startedWith)).toEqual(['main', 'run']);
  expect(replay(source(text), toJson(result)).failure).toBeUndefined();
  expect(ask(PHILOSOPHERS('pthread_mutex_lock(&a); pthread_mutex_lock(&b);'), { kind: 'deadlock' }).verdict).toBe('NO');
});

const SPINNER = (end) => `char x;
void *run(void *arg) { for (;;) x = !x; }
int main(void) { pthread_t t; pthread_create(&t, 0, run, 0); ${end} }`;

test('the return of main ends all threads, and pthread_exit only its own', () => {
  const fair = { fair: true, finiteRuns: 'stutter' };
  expect(holds(SPINNER('return 0;'), '<>[]{x} || <>[]{!x}', fair)).toBe(true);
  expect(holds(SPINNER('pthread_exit(0);'), '[]<>{x}', fair)).toBe(true);
  expect(holds(SPINNER('return 0;'), '[]<>{x}', fair)).toBe(false);
  expect(ask(SPINNER('return 0;'), { kind: 'ltl', formula: '<>return(main)' }, fair).caveats).toEqual([]);
});

test('a thread that is left waiting when main returns is no deadlock', () => {
  const text = (end) => `pthread_mutex_t m; void *run(void *arg) { pthread_mutex_lock(&m); return 0; }
    int main(void) { pthread_t t; pthread_mutex_lock(&m); pthread_create(&t, 0, run, 0); ${end} }`;
  expect(
    ['', 'exit(0);', 'reach_error();', 'pthread_exit(0);'].map((end) => ask(text(end), { kind: 'deadlock' }).verdict),
  ).toEqual(['NO', 'NO', 'NO', 'YES']);
});

test('a signal that never comes is no deadlock, and a caveat says so', () => {
  const text = twice(`${MUTEX} pthread_cond_t c;`, 'pthread_mutex_lock(&m); for (;;) pthread_cond_wait(&c, &m);');
  expect(ask(text, { kind: 'deadlock' })).toMatchObject({ verdict: 'NO', caveats: [{ kind: 'spurious-wake-up' }] });
});

test('a thread that leaves the fragment is not taken to be blocked', () => {
  expect(() => ask(SPINNER('malloc(1);'), { kind: 'deadlock' })).toThrow('the heap');
  expect(() => holds(SPINNER('malloc(1); exit(0);'), '<>return(main)', { fair: true })).toThrow('the heap');
});

test('a built-in function gets a frame when the question names it', () => {
  const text = PHILOSOPHERS('pthread_mutex_lock(&a); pthread_mutex_lock(&b);');
  expect(reach(text, 'return(pthread_mutex_lock) && {!a.locked}').verdict).toBe('NO');
  expect(reach(text, 'call(pthread_mutex_lock) && {!a.locked}').verdict).toBe('YES');
});

const POOL = `int x, y;
void *set(void *arg) { x = 1; y = 1; return 0; }
void *test(void *arg) { assert(y <= x); return 0; }
void start(int count) {
  pthread_t pool[4];
  for (int i = 0; i < count; i++) pthread_create(&pool[i], 0, i < 3 ? set : test, 0);
  for (int i = 0; i < count; i++) pthread_join(pool[i], 0);
}`;

test('a store to one element does not depend on the others, which have no values yet', () => {
  const { statistics } = ask(
    `${POOL} int main(void) { start(4); }`,
    { kind: 'assertions' },
    { attempts: ['counting'] },
  );
  expect(statistics.attempts).toMatchObject([{ name: 'counting', end: 'won' }]);
});

test('the arguments of main need not be used', () => {
  expect(outcomeOf(`${POOL} int main(int argc, char **argv) { start(2); }`)).toBe('safe');
});

thorough('a fault that needs more threads is found, though another run leaves the fragment sooner', () => {
  const racing = POOL.replace('y <= x', 'y == x');
  expect(outcomeOf(`${racing} int main(void) { if (any()) malloc(1); start(4); }`)).toBe('assert');
});
