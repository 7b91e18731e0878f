import { readFileSync } from 'node:fs';
import { check, replay } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';

const input = (name) => inRepository(`test/faults/inputs/${name}`);
const read = (name) => readFileSync(input(name), 'utf8');
const scratch = scratchFolder();
const patience = { timeoutSeconds: 60 };

describe('dead values', () => {
  test('are proposed where a search would take exponentially long', async () => {
    const { stdout } = await moped('-r', input('dead-array-search.pds'), 'p:full', '--json', '--timeout', '60');
    const values = Object.values(JSON.parse(stdout).trace.steps[1].globals).map(Number);
    expect(values).toHaveLength(24);
    expect(values.filter((value, at) => value >= values[at - 1])).toEqual([]);
    expect(replay(read('dead-array-search.pds'), stdout, patience).valid).toBe(true);
  });

  test('in the initial configuration too', () => {
    const model = 'global int a[24](5); (p (A i (0,22) a[i] > a[i+1]) <s>) p <s> --> p <t>';
    const [first] = check(model, { kind: 'reach', target: 'p:s' }, patience).trace.steps();
    expect(first.globals.get('a[0]')).toBeGreaterThanOrEqual(23n);
  });

  test('a run ends where no such values exist', async () => {
    const file = scratch.write(
      'stuck.pds',
      "global int a[33](5); (p <s>) p <s> --> p <t> (A i (0,31) a'[i] > a'[i+1])",
    );
    const { stdout } = await moped(file, '<>t', '--finite-runs', 'stutter', '--json', '--timeout', '60');
    expect(JSON.parse(stdout).verdict).toBe('NO');
    expect(replay(scratch.read('stuck.pds'), stdout, patience).valid).toBe(true);
  });
});

describe('a counter that nothing reads', () => {
  const model = read('dead-counter-lasso.bp');
  const save = async (...query) =>
    JSON.parse((await moped(input('dead-counter-lasso.bp'), ...query, '--json', '--timeout', '60')).stdout);
  const reasonAgainst = (saved, text = model) => replay(text, saved).failure?.reason;

  test.each([[['<>done']], [['<>done', '--shortest']], [['<>done', '-pB']], [['[]<>done']], [['--ctl', 'AF done']]])(
    'is not unrolled for %s',
    async (query) => {
      const saved = await save(...query);
      expect(saved.verdict).toBe('NO');
      expect(saved.trace.steps.filter(({ inLoop }) => inLoop)).toHaveLength(22);
      expect(saved.trace.drifting).toEqual(expect.arrayContaining(['c0', 'c19']));
      expect(reasonAgainst(saved)).toBeUndefined();
    },
  );

  test('a saved loop must declare what it does not restore', async () => {
    const saved = await save('<>done');
    expect(reasonAgainst({ ...saved, trace: { ...saved.trace, drifting: undefined } })).toContain(
      'does not end as it began',
    );
  });

  test('a saved loop must not depend on it', async () => {
    expect(reasonAgainst(await save('<>done'), model.replace('while (T)', 'while (!c19)'))).toContain(
      'it depends on a variable',
    );
  });

  test('nor must the violation', async () => {
    const saved = { ...(await save('<>done')), query: { kind: 'ltl', formula: '<>{c19}' } };
    expect(reasonAgainst(saved)).toBe('the run satisfies the property');
  });
});

test.each([{}, { trace: false }, { abstraction: true }, { abstraction: false }])(
  'a counting loop is squared with %o',
  (options) => {
    const model = read('abstraction-stops-squaring.pds');
    expect(check(model, { kind: 'reach', target: 'p:err' }, { ...patience, ...options }).verdict).toBe('NO');
    const { verdict, trace } = check(model.replace('n = 7', 'n = 600'), { kind: 'reach', target: 'p:err' }, options);
    expect([verdict, trace?.length ?? 301n]).toEqual(['YES', 301n]);
  },
);

describe('the shortest stem ends where the loop is first met', () => {
  const stemOf = (model, formula) => check(model, { kind: 'ltl', formula }, { shortest: true }).trace.weight;

  test.each(['<>[]!s', 'X X X !s', '[](s -> X X !s)'])('at once, for %s', (formula) => {
    expect(stemOf(read('shortest-stem.pds'), formula)).toBe(0n);
  });

  test('whatever the turns that the automaton needs weigh', () => {
    const model = `(p <s>) p <s> --> p <a> weight 1
      p <s> --> p <b> weight 3
      p <a> --> p <b> weight 50
      p <b> --> p <a> weight 0`;
    expect(stemOf(model, 'X X <>[]!(a || b)')).toBe(1n);
  });

  test('but not before the formula is violated', () => {
    expect(stemOf('(p <s>) p <s> --> p <s> p <s> --> p <t> p <t> --> p <s>', '[]!t || []<>t')).toBe(2n);
  });

  test('inside a call', () => {
    const model = 'decl g := F; void f() begin g := T; L: skip; skip; end void main() begin while (T) do f(); od end';
    expect(stemOf(model, '<>[]!(L && {g})')).toBe(3n);
  });
});
