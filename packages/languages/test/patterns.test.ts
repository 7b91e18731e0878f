import { Diagnostics, LimitError, SourceText } from '@moped/system';
import { expect, test } from 'vitest';
import { PatternParser, parseStackPattern } from '../src/stack-patterns/grammar.js';

function parse(text) {
  const diagnostics = new Diagnostics();
  const source = new SourceText('model', `<${text}>x*`);
  return { pattern: parseStackPattern(source, { start: 1, end: text.length + 1 }, diagnostics), diagnostics };
}

function shapeOf(pattern) {
  if (pattern.kind === 'frame') return `[${pattern.negated ? '^' : ''}${pattern.names.map(({ name }) => name)}]`;
  if (pattern.kind === 'repeat') return shapeOf(pattern.body) + pattern.operator;
  return `(${pattern.parts.map(shapeOf).join(pattern.kind === 'choice' ? '|' : ' ')})`;
}

test('the grammar is unambiguous', () => {
  expect(() => new PatternParser({ validate: true })).not.toThrow();
});

test.each([
  ['', '()'],
  ['.*', '[^]*'],
  ['a .*', '([a] [^]*)'],
  ['a.*', '([a] [^]*)'],
  ['.a.b..', '([^] [a.b] [^] [^])'],
  ['c$$f f:14 7 {x > 1} f:{y} "a-b"', '([c$$f] [f:14] [7] [{x > 1}] [f:{y}] [a-b])'],
  ['[a b]+ [^c]?', '([a,b]+ [^c]?)'],
  ['a b | (c | ) d*', '(([a] [b])|(([c]|()) [d]*))'],
  ['a++ b+?', '([a]+ [b]*)'],
])('%j', (text, shape) => expect(shapeOf(parse(text).pattern)).toBe(shape));

test('a name knows its place', () => {
  expect(parse('a  bcd').pattern.parts[1].names[0].location).toMatchObject({ column: 5, length: 3 });
});

test.each([
  ['* a', 2, /unexpected '\*'/],
  ['a)', 3, /unexpected '\)'/],
  ['(a', 3, /expected '\)'/],
  ['[]', 3, /expected a name/],
  ['[a .]', 5, /expected '\]'/],
  ['{a', 2, /never closed/],
])('%j is reported', (text, column, message) => {
  const { pattern, diagnostics } = parse(text);
  expect(pattern).toBeUndefined();
  expect(diagnostics.items).toMatchObject([{ message: expect.stringMatching(message), location: { column } }]);
});

test('depth is limited, length is not', () => {
  expect(() => parse('('.repeat(100_000))).toThrow(LimitError);
  expect(shapeOf(parse(`${'('.repeat(500)}a${')'.repeat(500)}`).pattern)).toBe('[a]');
  expect(shapeOf(parse(`a${'*'.repeat(100_000)}`).pattern)).toBe('[a]*');
  expect(parse('a '.repeat(100_000)).pattern.parts).toHaveLength(100_000);
});
