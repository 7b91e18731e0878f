import { decodeText, loadModel } from '@moped/languages';
import { expect, test } from 'vitest';
import { contextWith, inChunks, load, refusal } from './support.js';

const TEXT = `# größe\n(p <a>)\np <a> --> p <b>\n${'#\n'.repeat(600)}p <b> --> p <> "café"\np <b> --> p <a>`;
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': utf16,
  'UTF-16BE': (text) => utf16(text).swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

test.each(Object.entries(ENCODINGS))('%s, with any line ends, whole or in chunks', (_, encode) => {
  for (const text of ['\n', '\r\n', '\r'].map((end) => TEXT.replaceAll('\n', end))) {
    for (const content of [() => encode(text), () => inChunks(encode(text), [1, 2, 7])]) {
      expect(decodeText(content(), 'm')).toBe(text);
      const model = load(content(), '/dev/stdin');
      expect([model.text, model.describeRule(1)]).toEqual([text, { line: 604, label: 'café' }]);
    }
  }
});

test('UTF-8 survives beside stray Latin-1', () => {
  expect(decodeText(Buffer.concat([Buffer.from('é', 'latin1'), Buffer.from(' → 😀')]), 'm')).toBe('é → 😀');
});

test.each(['m.pds', 'm.bp', 'm.json', 'm'])('%s: empty and binary files are refused', (name) => {
  for (const empty of ['', '\ufeff', ' \n', utf16(''), []])
    expect(refusal(empty, name).message).toBe(`${name} is empty`);
  expect(refusal(Buffer.from('\x7fELF\x02\x01\x01\0'), name).message).toBe(`${name} is a binary file, not text`);
});

const INSTANCE = '{"instance": [{}, {"states": []}, {"accepting": [], "edges": []}, {"accepting": [], "edges": []}]}';

test.each([
  ['pds', '(p <a>)'],
  ['pds', `% c\n${'# long\n'.repeat(20_000)}define N 1 (p <a>)`],
  ['pds', 'local (a) bool b; (p <a>)'],
  ['pds', 'global bool b; (p <a>)'],
  ['bp', '// (\n/* ( */ void main() begin end'],
  ['bp', 'local() begin end main() begin end'],
  ['bp', 'decl {x}; main() begin end'],
  ['pdaaal', INSTANCE],
])('the first tokens tell a %s', (language, text) => expect(load(text, '-').language).toBe(language));

test('the option comes before the extension, and that before the content', () => {
  expect(refusal('(p <a>)', 'M.Json').message).toContain('PDAAAL');
  expect(loadModel({ content: '(p <a>)', name: 'm.bp', language: 'pds' }, contextWith()).language).toBe('pds');
});
