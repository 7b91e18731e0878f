import { readFileSync } from 'node:fs';
import { automatonOf, check, equivalent } from '@moped/checker';
import { expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';
import { workspaces } from '../suite/harness.js';

const scratch = scratchFolder();
const workspace = workspaces();
const SPOT = { ltlPrecedence: 'spot' } as const;

test("-s0 keeps the warning of Spot's spelling, which is given once", async () => {
  const { stdout, stderr } = await moped('ltl', '-s0', '--satisfiable', 'Fa & G!a & Xb');
  expect(stdout).toMatch(/^YES/);
  expect(stderr).toMatch(/^warning: 'Fa' is read as a proposition.*'F a'.*--ltl-precedence spot/s);
  expect(stderr.match(/warning/g)).toHaveLength(1);
  expect(equivalent('Fa', 'Fa & Gb').notes).toHaveLength(1);
});

test.each(['F a', '"Fa"', 'Grant U Fail', 'F1', 'p0 U "1"'])('%s gets no warning', (formula) =>
  expect(automatonOf(formula).notes).toEqual([]),
);

test('with the option, the formula means what it does to Spot', async () =>
  expect(await moped('ltl', '--satisfiable', 'Fa & G!a', '--ltl-precedence', 'spot')).toEqual({
    status: 0,
    stdout: 'NO.\n',
    stderr: '',
  }));

test.each([
  ['GFa -> XGreq', '(G (F a)) -> (X (G req))'],
  ['FG0 & Xtrue & X"Fa"', '(F "G0") & (X "Fa")'],
  ['aUb', '"aUb"'],
  ['a UXb R(c)Wd', 'a U ((X b) R (c W d))'],
  ['Up & Ready', '"Up" & "Ready"'],
  ['1U a | 0 | FALSE', 'F a'],
  ['p=0Uq=1', '(!p) U q'],
  ['a <-> b -> c', 'a <-> (b -> c)'],
  ['a -> b <-> c', 'a -> (b <-> c)'],
  ['a | b xor c & d', 'a | !(b <-> (c & d))'],
  ['a ^ b ⊕ xorc', '(a <-> b) <-> xorc'],
  ['~a * b + c => d <=> e', '((!a & b) | c) -> (d <-> e)'],
  ['a --> ()b <--> c', 'a -> ((X b) <-> c)'],
  ['□(¬a ∨ ◇b ∧ ○c) → [] a && <>b', '(G (!a | ((F b) & (X c)))) -> ((G a) & (F b))'],
])("Spot's %s", (formula, plain) => expect(equivalent(formula, plain, SPOT)).toEqual({ verdict: 'YES', notes: [] }));

const MODEL = 'decl g := F; void main() begin while T do a: g := !g; Go: skip; od end';

test('with a model, conditions and qualified labels stay as they are', () => {
  const ask = (kind, formula) => check(MODEL, { kind, formula }, SPOT);
  expect(ask('ltl', 'GFa & GFmain:Go & GF"Go" & G(a xor X!"Go" xor 0) & GF{g}')).toMatchObject({
    verdict: 'YES',
    notes: [],
  });
  expect(ask('ctl', 'AG EF a & A(GFa)').verdict).toBe('YES');
});

test('a saved trace and a suite keep the option', async () => {
  const model = scratch.write('model.bp', `// moped: FGa --ltl-precedence spot => NO\n${MODEL}`);
  const { stdout } = await moped(model, 'FGa', '--ltl-precedence', 'spot', '--json');
  expect(JSON.parse(stdout)).toMatchObject({ verdict: 'NO', settings: SPOT });
  expect(readFileSync(inRepository('docs/result.schema.json'), 'utf8')).toContain('"spot"');
  expect((await moped('replay', model, scratch.write('trace.json', stdout))).stdout).toMatch(/^VALID/);
  expect(await workspace().suite(model)).toMatchObject({ status: 0, stdout: expect.stringContaining('1 passed') });
});
