import assert from 'node:assert/strict';
import { check } from '@moped/checker';
import { expect, test } from 'vitest';
import { seededTest } from '../differential/campaign.js';

const DEPTH = 4;
const ASSERTIONS = { kind: 'assertions' };
const MODULAR = { attempts: ['thread-modular'], trace: false, noteFiniteRuns: false };
const winnerOf = ({ statistics }) => statistics.attempts.find(({ end }) => end === 'won').name;

/** Steps over the global g and the local v, each as text and as a function to the pairs that can follow. */
function randomSteps(random, count) {
  const step = (c) => [
    [`g := (g + v + ${c}) % 4;`, (g, v) => [[(g + v + c) % 4, v]]],
    [`v := (g + v + ${c}) % 4;`, (g, v) => [[g, (g + v + c) % 4]]],
    [`g := ${c};`, (_, v) => [[c, v]]],
    ['v := g;', (g) => [[g, g]]],
    [`g := * ? g : ${c};`, (g, v) => [g, c].map((chosen) => [chosen, v])],
  ];
  return Array.from({ length: count }, () => random.pick(step(random.pick([0, 1, 2, 3]))));
}

/** `f` calls itself down to a fixed depth, with frames that look alike. Beside it runs a thread that may do nothing. */
function randomRecursion(random, interferences) {
  const [before, after, other] = [2, 2, interferences].map((count) => randomSteps(random, count));
  const textOf = (steps) => steps.map(([text]) => text).join(' ');
  const textFor = (g, v) => `decl int g(2), depth(3) := 0, 0;
int(2) f(int v(2)) begin decl int r(2);
  ${textOf(before)}
  if depth < ${DEPTH} then depth := depth + 1; r := f(v); v := (v + r) % 4; fi
  ${textOf(after)}
  return v;
end
void other(int v(2)) begin skip; ${textOf(other)} end
void main() begin decl int v(2); start_thread other(1); v := f(0); assert !(g = ${g} & v = ${v}); end`;
  return { before, after, other, textFor };
}

/** All pairs of g and v at the assertion, over every interleaving. A state has the stack of v, top first. */
function endsOf({ before, after, other }) {
  const own =
    ([, step]) =>
    (g, [v, ...below]) =>
      step(g, v).map(([h, w]) => [h, [w, ...below]]);
  const push = (g, stack) => [[g, [stack[0], ...stack]]];
  const pop = (g, [r, v, ...below]) => [[g, [(v + r) % 4, ...below]]];
  let run = [...before, ...after].map(own);
  for (let depth = 0; depth < DEPTH; depth++) run = [...before.map(own), push, ...run, pop, ...after.map(own)];
  const ends = new Set();
  const states = new Set([JSON.stringify([0, 0, [0], 0, 1])]);
  for (const state of states) {
    const [g, at, stack, otherAt, w] = JSON.parse(state);
    if (at === run.length) ends.add(`${g},${stack[0]}`);
    for (const [h, next] of run[at]?.(g, stack) ?? []) states.add(JSON.stringify([h, at + 1, next, otherAt, w]));
    for (const [h, next] of other[otherAt]?.[1](g, w) ?? [])
      states.add(JSON.stringify([h, at, stack, otherAt + 1, next]));
  }
  return ends;
}

for (const [title, interferences] of [
  ['alone, a recursion is proved thread-modularly exactly if it is safe', 0],
  ['beside another thread, it is proved only if it is safe', 1],
]) {
  let proofs = 0;
  const attempt = (random) => {
    const program = randomRecursion(random, interferences);
    const ends = endsOf(program);
    for (let pair = 0; pair < 16; pair += 1 + random.pick([0, 1, 2, 3])) {
      const [g, v] = [pair >> 2, pair & 3];
      const text = program.textFor(g, v);
      const options = { ...MODULAR, partialOrder: random.chance(0.7), turn: random.pick([undefined, 100]) };
      const result = check(text, ASSERTIONS, options);
      const isProved = winnerOf(result) === 'thread-modular';
      assert.equal(result.verdict, ends.has(`${g},${v}`) ? 'YES' : 'NO', text);
      if (interferences === 0) assert.equal(isProved, result.verdict === 'NO', text);
      if (isProved) proofs++;
    }
    return [];
  };
  seededTest(title, 30, attempt, () => expect(proofs).toBeGreaterThan(20));
}

/** Two owners take a lock that they may hold already, to any depth. */
const reentrant = (starts, release = 'if outer then owner := 0; fi') => `decl int owner(2), user(2) := 0, 0;
void use(int id(2)) begin
  decl outer := F;
  if owner != id then atomic_begin; assume owner = 0; owner := id; atomic_end; outer := T; fi
  user := id;
  while * do use(id); od
  assert user = id;
  ${release}
end
void main() begin ${starts} end`;

test.each([
  ['is safe at any depth', reentrant('start_thread use(1); start_thread use(2);'), 'NO'],
  ['fails if an inner call releases it', reentrant('start_thread use(1); start_thread use(2);', 'owner := 0;'), 'YES'],
  ['fails if one start runs twice', reentrant('start_thread use(2); while * do start_thread use(1); od'), 'YES'],
  ['fails if two starts are alike', reentrant('start_thread use(1); start_thread use(1); start_thread use(2);'), 'YES'],
])('a re-entrant lock %s', (_, text, verdict) => {
  for (const options of [{}, MODULAR])
    expect(check(text, ASSERTIONS, { ...options, maxWork: 2e7 }).verdict).toBe(verdict);
});

test('a recursion in C that returns its result is proved beside another thread', () => {
  const content = `#include <assert.h>
#include <pthread.h>
_Bool choose(void);
_Bool seen;
int parity(int odd) { if (choose()) return odd; seen = 1; return !parity(!odd); }
void *work(void *unused) { assert(parity(0) == 0); return 0; }
int main(void) { pthread_t other; pthread_create(&other, 0, work, 0); seen = 0; assert(parity(1) == 1); }`;
  const result = check({ name: 'parity.c', content }, ASSERTIONS, { maxWork: 2e7 });
  expect([result.verdict, winnerOf(result)]).toEqual(['NO', 'thread-modular']);
});

test('a fault that needs sixty threads is found', () => {
  const text = `decl int inside(6) := 0; decl open := T;
void visit() begin if open then inside := inside + 1; assert inside < 60; inside := inside - 1; fi end
void main() begin while * do start_thread visit(); open := *; od end`;
  expect(check(text, ASSERTIONS, { maxWork: 2e7 }).verdict).toBe('YES');
});

test('a proof knows no bound on contexts, and so its answer has no caveat', () => {
  const text = reentrant('start_thread use(1); start_thread use(2);');
  const result = check(text, ASSERTIONS, { attempts: ['thread-modular'], contexts: 2 });
  expect([result.verdict, result.boundsMet, result.caveats]).toEqual(['NO', undefined, []]);
});

test('a caller that comes to a summary late gets its exits too', () => {
  const text = `decl int depth(3) := 0;
void descend() begin if depth < 5 then depth := depth + 1; descend(); depth := depth - 1; fi end
void idle() begin skip; end
void main() begin start_thread idle(); descend(); descend(); assert F; end`;
  expect(check(text, ASSERTIONS, MODULAR).verdict).toBe('YES');
});
