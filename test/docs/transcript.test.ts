import { expect, test } from 'vitest';
import { examplesIn, shows } from './transcript.js';

test('finds the commands of console blocks, and only those', () => {
  const page = [
    '```sh',
    '$ moped ignored',
    '```',
    '  ```console',
    '  $ moped a \\',
    '    b',
    '  YES.',
    '    [ r ]',
    '  $ moped c',
    '  ```',
    '$ moped prose',
  ];
  expect(examplesIn(page.join('\n'))).toEqual([
    { line: 5, command: 'moped a \\\n  b', shown: ['YES.', '  [ r ]'] },
    { line: 9, command: 'moped c', shown: [] },
  ]);
});

test.each([
  [['YES.', ''], 'YES.  \n', true],
  [['YES.'], 'NO.\n', false],
  [['YES.'], 'YES!\n', false],
  [['YES.'], 'YES.\nmore\n', false],
  [['YES.', 'more'], 'YES.\n', false],
  [['a', '…', 'd'], 'a\nb\n\nc\nd\n', true],
  [['a', '...'], 'a\n', true],
  [['a', '…', 'd'], 'a\nb\nnot d\n', false],
  [['took … s'], 'took 0.2 s\n', true],
  [['took … s'], 'took\n0.2 s\n', false],
])('%j against %j is %s', (shown, output, expected) => {
  expect(shows(shown, output)).toBe(expected);
});
