import { readFileSync } from 'node:fs';
import { check } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { inRepository, moped, scratchFolder } from '../cli/harness.js';

const input = (name) => inRepository(`test/faults/inputs/${name}`);
const textOf = (name) => readFileSync(input(name), 'utf8');
const scratch = scratchFolder();

async function verdictOf(...args) {
  const { stdout, stderr } = await moped(...args);
  return stdout.split('\n')[0] || stderr;
}

test('a long sequence has a small automaton, and so has its negation', () => {
  const formula = textOf('sequence.ltl');
  const results = [formula, `!${formula}`].map((text) => check(textOf('sequence.pds'), { kind: 'ltl', formula: text }));
  expect(results.map(({ verdict }) => verdict)).toEqual(['YES', 'NO']);
  for (const { statistics } of results) expect(statistics.buchiStates).toBeLessThanOrEqual(18);
});

describe('a quoted text', () => {
  const model = input('quoted.pds');

  test('is a name, with a warning, if it is a condition too', async () => {
    const { stdout, stderr } = await moped(model, '<>[]"done"');
    expect(stdout).toMatch(/^NO\./);
    expect(stderr).toMatch(/warning: "done" is read as a name.*\{done\}/s);
  });

  test.each([
    ['YES.', '<>[]"done"', '--ltl-precedence', 'moped'],
    ['YES.', '<>("done" && !done)', '--ltl-precedence', 'moped'],
    ['YES.', '<>[]"idle"', '--ltl-precedence', 'moped'],
    ['YES.', '<>"x=2"'],
    ['NO.', '[]"x=2"'],
    ['YES.', '--ctl', 'AF "done & x = 1"'],
    ['YES.', '-r', 'idle && "x=2"'],
    ['NO.', '-r', 'idle && "x=1"'],
    ['NO.', '-f', scratch.write('quoted.never', 'never { do :: "x=2" -> break :: else od }')],
    ['NO.', '-f', scratch.write('quoted.hoa', textOf('v11.hoa').replace('"idle"', '"x < 4"'))],
  ])('gives %s silently for %s %s', async (verdict, ...args) => {
    const { stdout, stderr } = await moped(model, ...args);
    expect([stdout.split('\n')[0], stderr]).toEqual([verdict, '']);
  });

  test('is a condition in a Boolean Program', async () => {
    const program = scratch.write('quoted.bp', 'decl g, {x>1}; void main() begin g, {x>1} := T, F; L: goto L; end');
    expect(await verdictOf(program, '<>[]("g" && !"x>1" && "g | F")')).toBe('YES.');
  });

  test('that is neither gets the error of the likelier reading', async () => {
    expect(await verdictOf(model, '<>"y=2"')).toMatch(/variable 'y'/);
    expect(await verdictOf(model, '<>"idel"')).toMatch(/unknown proposition 'idel'.*'idle'/s);
  });

  test('keeps its reading in a saved trace', async () => {
    const { stdout } = await moped(model, '!<>[]"done"', '--ltl-precedence', 'moped', '--json');
    expect(await moped('replay', model, scratch.write('quoted.json', stdout))).toMatchObject({ status: 0 });
  });
});

test.each([
  ['claim-model.pds', 'claim-goto.never', 'NO.'],
  ['claim-model.pds', 'claim-else.never', 'NO.'],
  ['quoted.pds', 'v11.hoa', 'YES.'],
])('%s against %s is %s', async (model, automaton, verdict) => {
  expect(await verdictOf('-f', input(model), input(automaton))).toBe(verdict);
});

test.each([
  ['run --> done', '->'],
  ['(run)==>done', '->'],
  ['run ->> done', '->'],
  ['run <==> done', '<->'],
  ['run<-->done', '<->'],
])('the hint for %s names %s', async (formula, arrow) => {
  expect(await verdictOf(input('quoted.pds'), formula)).toContain(`write '${arrow}' for`);
});

describe('an atom that labels nothing', () => {
  const model = input('absent-atom.pds');
  const formula = 'AG(def -> EF use)';

  test('is an error that mentions the option', async () => {
    expect(await verdictOf('--ctl', model, formula)).toMatch(/unknown proposition 'use'.*--allow-absent-atoms/s);
  });

  test.each([
    ['NO.', '--ctl', formula],
    ['YES.', '[]!use'],
    ['NO.', '-r', 'use'],
  ])('is false with the option: %s for %s', async (verdict, ...args) => {
    const { stdout, stderr } = await moped(model, '--allow-absent-atoms', ...args);
    expect(stdout.split('\n')[0]).toBe(verdict);
    expect(stderr).toContain("'use' labels nothing");
  });

  test('is false in the library, in both languages', () => {
    const options = { allowAbsentAtoms: true };
    expect(check(textOf('absent-atom.pds'), { kind: 'ctl', formula }, options).verdict).toBe('NO');
    const program = 'void main() begin L: goto L; end';
    expect(check(program, { kind: 'ltl', formula: '[](L && !use && !f:use)' }, options).verdict).toBe('YES');
  });

  test('may be allowed by the case of a suite', async () => {
    const path = scratch.write(
      'absent.pds',
      `# moped: --allow-absent-atoms '[]!use' => YES\n${textOf('absent-atom.pds')}`,
    );
    const { status, stdout } = await moped('suite', '--list', path);
    expect([status, stdout]).toEqual([0, expect.stringContaining('--allow-absent-atoms')]);
  });
});

test.each(['-s', '-cS', '-cD', '-cSE', '-st'])('%s is accepted', async (flag) => {
  expect(await verdictOf(flag, input('quoted.pds'), '<>[]idle')).toBe('YES.');
});
