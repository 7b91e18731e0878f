import { check, InputError } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { syntheticModel } from '../../bench/models/index.mjs';
import { moped, scratchFolder } from '../cli/harness.js';
import { conformanceCases } from '../conformance/cases.js';
import { METHODS, randomOptions } from '../differential/options.js';
import { GLOBAL_NAMES, randomVariables, visible } from '../naive/pds/generate.js';
import { Expressions } from '../naive/pds/generate-expressions.js';
import { systemSubject } from '../naive/pds/subject.js';
import { operation } from '../naive/pds/tree.js';
import { Random } from '../naive/random.js';
import { enough, sampled } from '../scale.js';
import { example, randomProblems, reach } from './models.js';
import { answersTo, PROVED, surprises, testWithZ3 } from './z3.js';

const certify = (source, query, options = {}) => check(source, query, { ...options, certificate: true }).certificate;
const driver = (description) => [...syntheticModel(`driver ${description}`).pieces()].join('');

describe('Z3 confirms', () => {
  testWithZ3('every unreachable conformance case', () => {
    const cases = sampled(conformanceCases('reach')).filter(({ verdict }) => verdict === 'NO');
    expect(cases.length).toBeGreaterThan(enough(300));
    const certificates = cases.map(({ source, text, query }) => [`${source.name} ${text}`, certify(source, query)]);
    expect(surprises(certificates, PROVED)).toEqual([]);
  });

  testWithZ3('a driver of 120 procedures, and a smaller one without abstraction', () => {
    const large = certify(driver('lock 120 1 safe'), { kind: 'reach' });
    const concrete = certify(driver('lock 15 1 safe'), { kind: 'reach' }, { abstraction: false });
    expect(answersTo([large, concrete])).toEqual(['unsat', 'unsat']);
  });

  testWithZ3('random models, under any options', () => {
    const certificates = randomProblems(90).flatMap(({ title, random, source, path, settings }) => {
      const options = { ...randomOptions(random), method: random.pick(METHODS), shortest: random.chance(0.2) };
      const query = source.language === 'bp' && random.chance(0.3) ? { kind: 'assertions' } : path;
      const certificate = certify(source, query, { ...options, ...settings });
      return certificate ? [[title, certificate]] : [];
    });
    expect(certificates.length).toBeGreaterThan(enough(25));
    expect(surprises(certificates, PROVED)).toEqual([]);
  });

  // With a rule for an expression and one for its negation, the obligations say that it equals its diagram.
  testWithZ3('that random arithmetic means the same in SMT-LIB as in the diagrams', () => {
    const certificates = Array.from({ length: 80 }, (_, seed) => {
      const random = new Random(seed);
      const globals = randomVariables(random, GLOBAL_NAMES, 6);
      const expressions = new Expressions(random, visible(globals, [], 1));
      const expression = random.chance(0.7) ? expressions.comparison(3) : expressions.condition(3);
      const rule = (symbol, condition) => ({ from: 'p', left: 's', to: 'p', right: [symbol], condition });
      const rules = [rule('holds', expression), rule('fails', operation('!', expression))];
      const groups = [{ symbols: ['s', 'holds', 'fails'], locals: [] }];
      const initial = { control: 'p', symbols: ['s'] };
      const system = { controls: ['p'], globals, groups, initial, atoms: [], rules, rewritings: [] };
      const { text, defines } = systemSubject(system, random);
      return [text, certify(text, reach('false'), { defines, liveRanges: false })];
    });
    expect(surprises(certificates, PROVED)).toEqual([]);
  });

  testWithZ3('an empty stack as the target, wide integers and a PDAAAL instance', () => {
    const emptied =
      "global bool b;\n(p (b) <s>)\np <s> --> p <t s> (!b')\np <t> --> q <> (b' == b)\nq <s> --> q <> (b' == b)";
    const wide = `global int x(64), y(64);
      (q (x = 0 & y = 5) <a>)
      q <a> --> q <b> (x' < 1 << 60 & y' = x' + 5)
      q <b> --> q <wrong> (x - y != -5)`;
    const automaton = (state) => ({ accepting: [1], edges: [[state, 'a', 1]] });
    const states = { p: { a: { to: 'q', push: 'b' } }, q: { b: { to: 'p', pop: '' } } };
    const instance = JSON.stringify({ instance: [{}, { states }, automaton('p'), automaton('q')] });
    const certificates = [
      certify(emptied, reach('stack(.*) && !stack(.+) && {b}')),
      certify(wide, reach('q:wrong')),
      certify(instance, { kind: 'reach' }),
    ];
    expect(answersTo(certificates)).toEqual(['unsat', 'unsat', 'unsat']);
  });

  testWithZ3('a model whose names look like SMT-LIB', () => {
    const content = `decl {a<b&&"c"}, {|) (assert false) (check-sat) ;\\}, {é\u2028}, G;
      void main() begin G := {a<b&&"c"} & {é\u2028}; if G & !{é\u2028} then E: skip; fi end`;
    const certificate = certify({ content, name: 'x\n(check-sat)\r(exit).bp' }, reach('E'));
    expect([...certificate].join('')).toMatch(/^[\n -~]*$/);
    expect(answersTo([certificate])).toEqual(['unsat']);
  });

  const scratch = scratchFolder();
  test('the command writes what the library gives', async () => {
    const { content } = example('lock.bp');
    const name = scratch.write('lock.bp', content);
    expect(await moped('-r', name, 'error:E', '--certificate', scratch.path('lock.smt2'))).toMatchObject({ status: 0 });
    expect(scratch.read('lock.smt2')).toBe([...certify({ name, content }, reach('error:E'))].join(''));
  });
});

test('the text can be read twice', () => {
  const certificate = certify(example('lock.bp'), reach('error:E'));
  expect([...certificate].join('')).toContain('(check-sat)');
  expect([...certificate]).toEqual([...certificate]);
});

test('a diagram that many heads share is written once', () => {
  const length = (bits, steps) => {
    const rules = Array.from({ length: steps }, (_, at) => `q <s${at}> --> q <s${at + 1}> (x' = x & y' = y)\n`);
    const model = `global int x(${bits}), y(${bits});\n(q (x < y) <s0>)\n${rules.join('')}`;
    return [...certify(model, reach(`s${steps} && {x = y}`))].join('').length;
  };
  const costOfSteps = (bits) => length(bits, 200) - length(bits, 100);
  expect(costOfSteps(128)).toBeLessThan(1.1 * costOfSteps(4));
  expect(length(128, 1)).toBeLessThan(2.2 * length(64, 1));
});

test('a reachable target gets a note instead', () => {
  const { verdict, certificate, notes } = check(example('lock-error.bp'), reach('error:E'), { certificate: true });
  expect([verdict, certificate]).toEqual(['YES', undefined]);
  expect(notes).toMatchObject([{ severity: 'warning', message: expect.stringContaining('no certificate') }]);
});

test('other queries are refused before the model is read', () => {
  const attempt = () => certify('not a model', { kind: 'ltl', formula: 'true' });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow('only reachability and assertions have certificates');
});
