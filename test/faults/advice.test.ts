import { BddManager } from '@moped/bdd';
import { describe, expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';

const scratch = scratchFolder();
const input = (name) => inRepository(`test/faults/inputs/${name}`);
const refusal = (text) => ({ status: 2, stdout: '', stderr: expect.stringMatching(text) });

const hintsOf = async (program) =>
  JSON.parse((await moped('--assertions', '--json', scratch.write('hints.bp', program))).stdout).errors.map(
    ({ hint }) => hint,
  );

test.each(['return-call.bp', 'variable-bound.bp'])('%s gets its verdict', async (name) =>
  expect(await moped('--assertions', input(name))).toMatchObject({ status: 0, stdout: 'NO.\n' }),
);

test.each([
  ['f(x) & x;', /a statement cannot be an expression/],
  ['x &= x;', /write 'x := x & …'/],
  ['x := 0xFFu;', /without a suffix/],
  ['x := f;', /call the procedure/],
  ['x := not(x);', /write '!'/],
  ['constrain f(x);', /call it in a statement before/],
  ['enforce f(x);', /call it in a statement before/],
  ['assume A i (0, 1) f(x);', /call it in a statement before/],
  ['x := f(x)\n f(x);', /add ';'/],
  ['asert x;', /did you mean 'assert'/],
  ['asert(x);', /did you mean 'assert'/],
  ['asume (x) | x;', /did you mean 'assume'/],
  ['retrun x;', /did you mean 'return'/],
  ['#define N 4', /write 'define' without the '#'/],
])('the hint for %j', async (body, hint) =>
  expect(await hintsOf(`bool f(x) begin ${body} end void main() begin end`)).toEqual([expect.stringMatching(hint)]),
);

test.each([
  ['#define N 4', /write 'define' without the '#'/],
  ['# define N 4', /write 'define' without the '#'/],
  ['defin N 4', /did you mean 'define'/],
  ['# defined below', /a comment starts with/],
])('the hint for %s at the top', async (line, hint) =>
  expect(await hintsOf(`${line}\nvoid main() begin end`)).toEqual([expect.stringMatching(hint)]),
);

test.each(['f:return', 'f:end', 'end', 'f:while', 'f:begin'])('%s is not offered as a label', async (target) => {
  const { stderr } = await moped('-r', input('leaked-lock.bp'), target);
  expect(stderr).toContain('is a keyword');
  expect(stderr).not.toContain(`'${target.replace('f:', '')}:'`);
});

describe('the query before the model', () => {
  test.each([['-r', 'ERROR'], ['[]!ERROR'], ['--ctl', 'EF ERROR'], ['--set', 'predecessors', 'ERROR']])(
    '%s',
    async (...args) => expect(await moped(...args, input('async-if.bp'))).toEqual(refusal(/swap the two/)),
  );

  test('a model that is only missing', async () =>
    expect((await moped('-r', 'missing.bp', 'ERROR')).stderr).not.toContain('swap'));
});

describe("PDAAAL's weights", () => {
  const instance = (weight) =>
    `{"instance": [{"state-names": true}, {"states": {"p": {"a": {"to": "q", "pop": "", "weight": ${weight}}}, "q": {}}},
      {"accepting": [0], "edges": [["p", "a", 0]]}, {"accepting": ["q"], "edges": []}]}`;

  test.each([
    ['2.0', /found '2.0'.*write '2': PDAAAL refuses/s],
    ['1e2', /write '100'/],
    ['2.5', /whole numbers/],
    ['[1, 2]', /vectors of weights are not supported/],
    ['[]', /vectors of weights are not supported/],
    ['"2"', /expected an integer as the weight/],
  ])('%s', async (weight, message) =>
    expect(await moped('-r', scratch.write('weights.json', instance(weight)))).toEqual(refusal(message)),
  );
});

describe('characters that XML cannot hold', () => {
  const NAME = 'a\ufffe\uffff\x1f';
  const FORBIDDEN = /[\ufffe\uffff]|[^\P{Cc}\n]/u;

  test.each([
    ['--dot', 'flow'],
    ['--dot', 'heads'],
    ['--dot', 'automaton'],
    ['--assertions', '--trace-format', 'xml'],
  ])('%s %s', async (...flags) => {
    const model = scratch.write(`${NAME}.bp`, `void main() begin decl {${NAME}}; {${NAME}}: assert {${NAME}}; end`);
    const { status, stdout } = await moped(model, ...flags);
    expect(status).toBe(0);
    expect(stdout).not.toMatch(FORBIDDEN);
  });

  test("a formula's automaton and a BDD", async () => {
    expect((await moped('ltl', `F "${NAME}"`, '--format', 'dot')).stdout).not.toMatch(FORBIDDEN);
    const bdd = new BddManager();
    expect(bdd.toDot(bdd.literal(bdd.addVariables(1)), () => NAME)).not.toMatch(FORBIDDEN);
  });
});
