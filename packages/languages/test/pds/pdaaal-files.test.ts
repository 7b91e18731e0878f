import { loadModel } from '@moped/languages';
import { SourceText } from '@moped/system';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ExpressionParser } from '../../src/pdaaal/expression-grammar.js';
import { brief, contextWith, inChunks, initialConfigurations, load, refusal, texts } from './support.js';

const TEXT = `{ "instance": [{"weight-type": "int", "state-names": true, "x": [null, 1.5e3]},\r
\t{"states": {"p\u00e9": {"a": [{"weight": -12, "push": "\\u0062", "to": "q"},\u00a0{"to": "q", "pop": ""}]},\r"q": {
 "\u{1d538}\\"": {"swap": "a", "weight": 1234567890123456789, "to": "p\u00e9"}, "*": {"to":"q","swap":"*","weight":0}}}},
 {"edges": [["p\u00e9", "a", 10]], "accepting": [10]}, {"accepting": ["q"], "edges": []}]}`;
const BYTES = new TextEncoder().encode(TEXT);
/** Makes the first chunk, which is read whole to tell the encoding, end before the text. */
const PADDING = ' '.repeat(1024);

function rulesOf(model) {
  const { count, control, symbol, nextControl, nextSymbol } = model.system.rules;
  const name = (number) => (number < 0 ? '' : model.describeSymbol(number).name);
  return Array.from({ length: count }, (_, rule) => rule)
    .filter((rule) => !model.isHidden(control[rule], symbol[rule]))
    .map((rule) =>
      [
        model.describeRule(rule).line,
        model.controlName(control[rule]),
        name(symbol[rule]),
        model.controlName(nextControl[rule]),
        name(nextSymbol[rule]),
        model.weightOf(rule),
      ].join(),
    );
}

test('any layout and any chunks give the same rules', () => {
  const bytes = new TextEncoder().encode(PADDING + TEXT);
  const property = fc.property(fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }), (sizes) => {
    expect(rulesOf(load(inChunks(bytes, sizes), 'i.json'))).toEqual([
      '2,p\u00e9,a,q,b,-12',
      '2,p\u00e9,a,q,,1',
      '4,q,\u{1d538}",p\u00e9,a,1234567890123456789',
      ...['a', 'b', '\u{1d538}"'].map((top) => `4,q,${top},q,${top},0`),
    ]);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test('rules on one line are read as those spread over many, right or wrong', () => {
  const members = ['"to":0', '"to":1', '"to":01', '"to":1.0', '"to":"p"', '"weight":7', '"weight":-7', '"weight":2e1'];
  const operations = [
    '"pop":""',
    '"pop":"a"',
    '"swap":"a"',
    '"swap":"*"',
    '"push":"b"',
    '"push":"\\u0061"',
    '"pusha":"a"',
  ];
  const rule = fc.oneof(
    {
      weight: 12,
      arbitrary: fc.tuple(fc.constantFrom(...operations.slice(0, 6)), fc.constantFrom('TO', 'TO,"weight":30')),
    },
    { weight: 1, arbitrary: fc.array(fc.constantFrom('TO', ...members, ...operations), { maxLength: 3 }) },
  );
  const rules = fc.array(
    rule.map((parts) => `{${parts}}`),
    { minLength: 1, maxLength: 2 },
  );
  const entry = fc.tuple(fc.constantFrom('a', 'b', 'a', '*'), rules, fc.boolean());
  const outcome = (text) => {
    try {
      return rulesOf(load(text, 'i.json')).map((each) => each.replace(/^\d+/, ''));
    } catch (error) {
      return error.diagnostics.at(-1).message;
    }
  };
  const property = fc.property(
    fc.array(entry, { maxLength: 5 }),
    fc.boolean(),
    fc.boolean(),
    (entries, isNamed, isSpaced) => {
      const state = `{${entries.map(([top, list, isBare]) => `"${top}":${isBare ? list[0] : `[${list}]`}`)}}`;
      const states = isNamed ? `{"p":${state.replaceAll('TO', '"to":"p"')}}` : `[${state.replaceAll('TO', '"to":0')}]`;
      const text = `{"instance":[{},{"states":${states}}${',{"accepting":[],"edges":[]}'.repeat(2)}]}`;
      expect(outcome(isSpaced ? text.replace(/[:,]/g, '$& ') : text)).toEqual(outcome(text.replaceAll('{', '{\n')));
    },
  );
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test('names of every length are told apart, however often they come', () => {
  const names = Array.from({ length: 22 }, (_, n) => `${'ab!#'.repeat(3).slice(0, n >> 1)}${n % 2 ? 'x' : ''}`);
  const state = Object.fromEntries(names.map((name, n) => [name, { to: names.at(n - 3), swap: names.at(n - 1) }]));
  const states = Object.fromEntries(names.map((name) => [name, state]));
  const nothing = { accepting: [], edges: [] };
  const model = load(JSON.stringify({ instance: [{}, { states }, nothing, nothing] }), 'i.json');
  expect(rulesOf(model)).toEqual(
    names.flatMap((from) => names.map((top, n) => [1, from, top, names.at(n - 3), names.at(n - 1), 1].join())),
  );
});

test('a file that ends anywhere too soon is an error with a place', () => {
  for (let length = 1; length < BYTES.length; length++)
    expect(refusal(BYTES.subarray(0, length), 'i.json').diagnostics.at(-1).location.file).toBe('i.json');
});

test('a place counts characters, also far into a file that is not kept', () => {
  const text = `${' '.repeat(5 << 20)}${TEXT.replace(/[\r\n]/g, ' ').replace('"edges": []', '"edgs": []')}`;
  const start = text.indexOf('"edgs"');
  const { location } = refusal(text, 'i.json').diagnostics[0];
  expect(location).toEqual(new SourceText('i.json', text).locate({ start, end: start + 6 }));
});

const SYSTEM = JSON.stringify({ about: 'a test', pda: { states: { p: { a: { to: 'q r', swap: 'b' } }, 'q r': {} } } });
const startingIn = (content, system = SYSTEM) =>
  loadModel({ content: system, name: 's.json', initial: { content, name: 'initial' } }, contextWith());

test('the grammar of expressions is unambiguous', () =>
  expect(() => new ExpressionParser({ validate: true })).not.toThrow());

test.each([
  ['< p, [a] [b]? >', ['p <a b>', 'p <a>']],
  ['# both\n<[p, "q r"], > | <p,[a,b]>', ['p <>', 'p <a>', 'p <b>', 'q r <>']],
  ['<p, ([a] | [b][b])+ >', ['p <a a>', 'p <a>', 'p <b b>']],
  ['<p, [^a]*>', ['p <>', 'p <b b>', 'p <b>']],
  ['<p, . [c]>', ['p <a c>', 'p <b c>', 'p <c c>']],
  ['{"P-automaton": {"initial": ["p"], "accepting": [1], "edges": [["p", "b", 1]]}}', ['p <b>']],
])('the initial configurations of %j', (content, expected) =>
  expect(texts(initialConfigurations(startingIn(content), 2))).toEqual(expected),
);

test.each([
  ['<pp, [a]>', "1:2 the system has no state 'pp'"],
  ['<p, a>', "expected '>'"],
  ['<p, [a]> <p, [b]>', "1:10 unexpected '<'"],
  ['{"accepting": []}', '1:2 unknown key "accepting"'],
])('the automaton %j is refused', (content, expected) => {
  expect(() => startingIn(content)).toThrow(
    expect.toSatisfy((error) => brief(error.diagnostics[0]).includes(expected)),
  );
});

test('only a system without automata takes them from files', () => {
  expect(() => startingIn('<q, >', TEXT)).toThrow('an instance has its own automata');
  expect(() => loadModel({ content: '(p <a>)', name: 'm.pds', final: { content: '<p, >' } }, contextWith())).toThrow(
    "go with a system in PDAAAL's format",
  );
});
