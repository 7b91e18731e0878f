import { readdirSync, readFileSync } from 'node:fs';
import { check, replay, toJson } from '@moped/checker';
import { expect, test } from 'vitest';
import { moped, scratchFolder } from '../cli/harness.js';

const scratch = scratchFolder();
const TRAPS = `${import.meta.dirname}/traps`;
const ASSERTIONS = { kind: 'assertions' };
const switches = readFileSync(`${TRAPS}/many-switches.bp`, 'utf8');

const traps = readdirSync(TRAPS).flatMap((name) =>
  [...readFileSync(`${TRAPS}/${name}`, 'utf8').matchAll(/moped: (.*) => (\w+)/g)].map(([, line, verdict]) => [
    name,
    line,
    verdict,
  ]),
);

test.each(traps)('%s %s gives %s', async (name, line, verdict) => {
  const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  expect((await moped(`${TRAPS}/${name}`, ...words)).stdout).toMatch(new RegExp(`^${verdict}`));
});

test('an answer says which bounds it met, and only those', () => {
  const result = check(switches, ASSERTIONS, { contexts: 3, threads: 2 });
  expect(JSON.parse(toJson(result)).boundsMet).toEqual(['contexts']);
  expect(result.notes[0].message).toContain('at most 3 contexts');
});

test('replay rejects a trace beyond its bound, or with the wrong thread', () => {
  const saved = JSON.parse(toJson(check(switches, ASSERTIONS)));
  expect(replay(switches, { ...saved, settings: { contexts: 12 } }).failure.reason).toContain('used up');
  saved.trace.steps[0].thread = 1;
  expect(replay(switches, saved).failure.reason).toContain('has not been started');
});

test.each([
  [switches, { kind: 'ctl', formula: 'AG {a}' }, 'not offered for threads'],
  ['void main() begin L: start_thread skip; goto L; end', { kind: 'ltl', formula: '<>L' }, 'more than 64 threads'],
  [
    'void f() begin f(); end void main() begin L: start_thread f(); end',
    { kind: 'ltl', formula: '<>L' },
    "'f' is recursive",
  ],
])('refusal %#', (text, query, message) => {
  expect(() => check(text, query)).toThrow(message);
});

test('a lost update of an integer is found', () => {
  const text = `decl int n(2), done(2) := 0, 0;
    void add() begin decl int t(2); t := n; n := t + 1; done := done + 1; end
    void main() begin start_thread add(); add(); assume done = 2; assert n = 2; end`;
  for (const attempt of ['counting', 'interleaving'])
    expect(check(text, ASSERTIONS, { attempts: [attempt] }).verdict).toBe('YES');
});

test.each([
  [
    'a started thread',
    'decl g := F; void main() begin start_thread down(); g := T; end void fail() begin assert !g; end',
    'YES',
  ],
  [
    'init',
    'decl g, atomic; void init() begin g, atomic := F, F; end void threadA() begin down(); end void threadB() begin g := T; end void fail() begin assert !g; end',
    'YES',
  ],
  [
    'an atomic flag',
    'decl g, atomic; void init() begin g, atomic := F, F; end void threadA() begin down(); end void threadB() begin atomic := T; g := T; g := F; atomic := F; end void fail() begin assert !g; end',
    'NO',
  ],
])('recursion under raised contexts minds %s', (_, program, verdict) => {
  const text = `${program} void down() begin if (*) then down(); fi fail(); end`;
  const contexts = verdict === 'NO' ? 4 : undefined;
  expect(check(text, ASSERTIONS, { attempts: ['lazy-contexts'], contexts }).verdict).toBe(verdict);
});

test('an initial value that only holds a thread up still counts', () => {
  const text = 'decl a := F; void main() begin assume a; start_thread skip; end';
  expect(check(text, { kind: 'deadlock' }).verdict).toBe('YES');
});

test('globals that are set before they are read are not listed in all their initial values', () => {
  const text = `decl up[40]; void raise() begin up[3] := T; end
    void main() begin decl int i(6) := 0; while (i < 40) do up[i] := F; i := i + 1; od start_thread raise(); assume up[3]; end`;
  expect(check(text, { kind: 'deadlock' }).statistics.transitions).toBeLessThan(200);
});

test('an implicit assertion that only an interleaving breaks is named', () => {
  const text = `decl int n(1) := 0;
    void add() begin if (n = 0) then n := n + 1; fi end
    void main() begin start_thread add(); add(); end`;
  const result = check(text, ASSERTIONS);
  expect(result.failedAssertion).toMatchObject({ kind: 'overflow', location: { line: 2 } });
  expect(result.notes[0].message).toContain("'n' gets a value from 0 to 1");
});

test('a trace switches no more often than its steps demand', () => {
  const driver = readFileSync(`${import.meta.dirname}/../../examples/stopping-driver.bp`, 'utf8');
  const threads = Array.from(
    check(driver, ASSERTIONS, { attempts: ['counting'] }).trace.steps(),
    (step) => step.thread,
  );
  expect(threads.filter((thread, at) => thread !== threads[at - 1])).toEqual([0, 1, 0, 1]);
});

test('statuses and dead code say when they hold only within the bounds', async () => {
  const text =
    'decl g := F;\nvoid main() begin start_thread g := T;\nif * then assert F; fi\nassert !g;\nif g then skip; fi end';
  const path = scratch.write('bounded.bp', text);
  expect((await moped('--assertions', '--each', '--contexts', '1', '-s0', path)).stdout).toMatch(
    /can fail\n.*holds within the bounds\n$/,
  );
  expect((await moped('--dead-code', '--contexts', '1', '-s0', path)).stdout).toContain(
    'never reached within the bounds',
  );
  expect(JSON.parse((await moped('--dead-code', '--contexts', '1', '--json', path)).stdout).boundsMet).toEqual([
    'contexts',
  ]);
  expect((await moped('--dead-code', path)).stdout).toBe('No code is dead.\n');
});
