import { readFileSync } from 'node:fs';
import { check, InputError, LimitError, replay, toJson } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { syntheticModel } from '../../bench/models/index.mjs';
import { moped, scratchFolder } from '../cli/harness.js';
import { conformanceCases, disagreements } from '../conformance/cases.js';
import { METHODS, randomOptions } from '../differential/options.js';
import { enough, sampled, thorough } from '../scale.js';
import { example, ltl, randomProblems, reach, save } from './models.js';

function outcome(source, query, options = {}) {
  return replay(source, save(source, query, options)).failure?.reason ?? 'valid';
}

describe('a saved trace is valid', () => {
  test.each([
    ['reach', 'YES'],
    ['ltl', 'NO'],
  ])('for a third of the %s conformance cases that have one', (kind, verdict) => {
    const cases = sampled(conformanceCases(kind).filter((each, at) => each.verdict === verdict && at % 3 === 0));
    const replayed = ({ source, query }) => outcome(source, query, { shortest: kind === 'reach' });
    expect(disagreements(cases, replayed, () => 'valid')).toEqual([]);
  });

  test('for random models, under any options', () => {
    const outcomes = randomProblems(75).flatMap(({ title, random, source, path, lasso, settings }) =>
      [path, lasso].flatMap((query) => {
        const finiteRuns = random.pick(['ignore', 'stutter']);
        const options = { ...randomOptions(random), ...settings, finiteRuns, shortest: random.chance(0.4) };
        const result = check(source, query, { ...options, method: random.pick(METHODS) });
        return result.trace ? { title, query, ...replay(source, toJson(result)) } : [];
      }),
    );
    expect(outcomes.length).toBeGreaterThan(enough(45));
    expect(outcomes.filter(({ valid }) => !valid)).toEqual([]);
  });

  const claim = 'never { T0: do :: (1) -> goto T0 :: (lock0) -> goto accept od; accept: do :: (1) -> goto accept od }';
  test.each([
    ['tunnel.json', { kind: 'reach' }, { shortest: true }],
    ['certificates.pds', reach('bob:use'), { shortest: true }],
    ['exceptions.pds', reach('main_catch && {open}'), {}],
    ['permissions.bp', reach('denied && stack(.* Applet .*)'), {}],
    ['driver.bp', { kind: 'reach' }, {}],
    ['plot.pds', ltl('[](stack(up0 .* m2 .*) -> <>down0)'), {}],
    ['plot.pds', { kind: 'ctl', formula: 'EG !main1' }, {}],
    ['quicksort-error.pds', ltl('<>main1'), { defines: { N: 4 } }],
    ['lock-error.pds', { kind: 'automaton', text: claim }, {}],
    ['lock.bp', reach('error:E'), { from: 'lock:entry && stack(. visit visit main)' }],
  ])('for %s, %j', (name, query, options) => {
    expect(outcome(example(name), query, options)).toBe('valid');
  });

  test('for a driver whose procedures return 27 values', () => {
    const text = [...syntheticModel('driver serial 30 1 buggy').pieces()].join('');
    expect(outcome(text, { kind: 'reach' })).toBe('valid');
  });

  test('with 30 results that are discarded, constrained or assigned', () => {
    const names = Array.from({ length: 30 }, (_, at) => `x${at}`);
    const program = `bool<30> f(a) begin return ${names.map((_, at) => ['*', 'a', 'schoose[a,F]'][at % 3])}; end
      void main() begin
        decl ${names};
        f(T);
        ${names.map((name, at) => (at % 4 === 0 ? '_' : name))} := f(F);
        assert(!(x3 & x29 & !x27));
      end`;
    expect(outcome(program, { kind: 'assertions' })).toBe('valid');
  });

  test('with long right sides, huge values and odd names', () => {
    const model = `global int __proto__(80);
      local (a, b, c, d) int n(70);
      (p (__proto__ = 1 << 79) <a (n = 3) d (n = 1 << 69)>)
      p <a> --> p <b c d a> "</script>" (n' = n + 1 & n'' = n' + 1 & n''' = n'' * 2 & __proto__' = __proto__ + 1)`;
    expect(outcome(model, reach('p:b'))).toBe('valid');
  });

  thorough('on a stack 20,000 frames deep', () => {
    const rules = Array.from({ length: 20_000 }, (_, at) => `q <s${at}> --> q <s${at + 1} r>\n`);
    expect(outcome(`(q <s0>)\n${rules.join('')}q <s20000 r*> ==> q <end>`, reach('stack(end)'))).toBe('valid');
  });

  test('without the optional fields, and with the least change to the stack', () => {
    const saved = save(example('lock-error.bp'), reach('error:E'));
    const call = saved.trace.steps.find(({ pop, push }) => pop === 1 && push.length === 2);
    Object.assign(call, { pop: 0, push: [call.push[0]], rule: undefined, remark: 'a field of the future' });
    expect(replay(example('lock-error.bp'), { ...saved, settings: undefined })).toMatchObject({ valid: true });
  });

  const fixture = (name) => readFileSync(new URL(`version-1/${name}`, import.meta.url), 'utf8');
  test.each([
    ['results.bp', 6],
    ['counter.pds', 8],
  ])('if version 1 saved it: %s', (name, steps) => {
    const saved = fixture(name.replace(/\w+$/, 'json'));
    expect(replay({ name, content: fixture(name) }, saved)).toEqual({ valid: true, steps, notes: [] });
  });
});

test('a note says that a CTL* formula is not evaluated', () => {
  const { notes } = replay(example('plot.pds'), save(example('plot.pds'), { kind: 'ctl', formula: 'EG !main1' }));
  expect(notes).toMatchObject([{ message: expect.stringContaining('does not evaluate the formula') }]);
});

test("the caller's constants override the saved ones, and limits apply", () => {
  const model = "global int x(4);\n(q (x = N) <a>)\nq <a> --> q <b> (x' = x)";
  const saved = save(model, reach('q:b'), { defines: { N: 3 } });
  expect(replay(model, saved).valid).toBe(true);
  expect(replay(model, saved, { defines: { N: 4 } }).failure?.step).toBe(0);
  expect(() => replay(model, saved, { signal: { aborted: true } })).toThrow(LimitError);
});

describe('bad input is an error, not a rejection', () => {
  const model = example('lock-error.bp');
  const edited = (edit) => {
    const saved = save(model, reach('error:E'));
    edit(saved, saved.trace.steps);
    return saved;
  };
  test.each([
    ['t.json:2:14: expected a JSON value', () => '{\n  "version": }'],
    ['found the end of the input', () => JSON.stringify(edited(() => {})).slice(0, -1)],
    ['t.json must be an object', () => '[]'],
    ['t.json: version is missing', () => ({})],
    ['t.json has version 2, and only version 1 can be read', () => ({ version: 2 })],
    ['t.json holds no trace', () => save(example('lock.bp'), reach('error:E'))],
    ['t.json: query.kind must be "reach" or', () => edited(({ query }) => Object.assign(query, { kind: 'mu' }))],
    ['t.json: trace.steps must be a list with', () => edited((_, steps) => steps.splice(0))],
    ['trace.steps[2].pop must be a non-negative', () => edited((_, steps) => Object.assign(steps[2], { pop: -1 }))],
    ['trace.steps[1].globals.l must be a Boolean or', () => edited((_, [, { globals }]) => (globals.l = null))],
    ['about a model in the language pds', () => save(example('lock-error.pds'), reach('q:err'))],
  ])('%s', (message, saved) => {
    const attempt = () => replay(model, saved(), { traceName: 't.json' });
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(message);
  });
});

describe('moped replay', () => {
  const scratch = scratchFolder();
  const model = scratch.write('lock.bp', example('lock-error.bp').content);
  const printed = async () => (await moped('-r', model, 'error:E', '--json', '--shortest')).stdout;

  test('exits with 0 for what --json printed', async () => {
    const stdout = expect.stringMatching(/^VALID\.\nThe trace has \d+ steps\.\n$/);
    const trace = scratch.write('valid.json', await printed());
    expect(await moped('replay', '-b', model, trace)).toEqual({ status: 0, stdout, stderr: '' });
  });

  test('exits with 1 and names the step, in text that cannot steer a terminal', async () => {
    const trace = scratch.write('altered.json', (await printed()).replace('"control":"q"', '"control":"\\u001b[2J"'));
    const stdout = "REJECTED.\nStep 0: the model has no control location '\ufffd[2J'.\n";
    expect(await moped('replay', model, trace)).toEqual({ status: 1, stdout, stderr: '' });
  });

  test.each([
    ['cut.json:1:', () => [model, scratch.write('cut.json', '{"version": 1,')]],
    ['absent.json', () => [model, scratch.path('absent.json')]],
    ['trace.json', () => [model]],
  ])('exits with 2 for bad input: %s', async (message, operands) => {
    const stderr = expect.stringContaining(message);
    expect(await moped('replay', ...operands())).toEqual({ status: 2, stdout: '', stderr });
  });
});
