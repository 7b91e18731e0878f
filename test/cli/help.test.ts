import { readFileSync } from 'node:fs';
import { parseRequest } from '@moped/cli';
import { describe, expect, test } from 'vitest';
import { inRepository, moped } from './harness.js';

const short = await moped('--help');
const full = await moped('--help', 'all');

const linesOf = (text: string) => text.trimEnd().split('\n');
const optionRows = (text: string) => linesOf(text).filter((line) => line.startsWith('  -'));

describe('the short help', () => {
  test('fits on one screen', () => {
    expect(linesOf(short.stdout).length).toBeLessThanOrEqual(40);
    expect(linesOf(short.stdout).filter((line) => line.length > 100)).toEqual([]);
  });

  test('leads with examples, has the forms of the command, and ends with the way to the rest', () => {
    const lines = linesOf(short.stdout);
    expect(lines.slice(0, 5).join('\n')).toContain('moped -r lock.bp error:E');
    expect(short.stdout).toContain('moped suite [options]');
    expect(lines.at(-1)).toContain('moped --help all');
  });

  test('describes the common options in the words of the full help', () => {
    const unwrapped = (text: string) => text.replace(/\s+/g, ' ');
    const rows = optionRows(short.stdout);
    expect(rows).toHaveLength(12);
    for (const row of rows) expect(unwrapped(full.stdout)).toContain(unwrapped(row));
  });

  test.each(['--help', '-h', 'help', '-rh', '--help model.bp', 'all --help'])('answers %s', async (line) => {
    expect(await moped(...line.split(' '))).toEqual({ status: 0, stdout: short.stdout, stderr: '' });
  });
});

describe('the full help', () => {
  test('has the rare options and the exit codes, within 100 columns', () => {
    for (const part of ['Examples:', '--encoding', '--help [all]', 'Exit codes:']) expect(full.stdout).toContain(part);
    expect(linesOf(full.stdout).filter((line) => line.length > 100)).toEqual([]);
  });

  test('has no option that the manual lacks', () => {
    const manual = readFileSync(inRepository('docs/command-line.md'), 'utf8').replaceAll('[no-]', '');
    const names = full.stdout.match(/--[a-z-]+/g).map((name) => name.replace('--no-', '--'));
    expect(names.filter((name) => !manual.includes(name))).toEqual([]);
  });

  test.each(['--help all', '--help=all', '-h all', 'help all', '-r model.bp --help all'])(
    'answers %s',
    async (line) => {
      expect(await moped(...line.split(' '))).toEqual({ status: 0, stdout: full.stdout, stderr: '' });
    },
  );
});

test.each([
  [['-r', '-t', '--help', 'model.bp'], 'Common options'],
  [['-r', '-t', '--help', 'all', 'model.bp'], 'Exit codes'],
])('for the playground, %j throws a text with %s', (words, part) => {
  expect(() => parseRequest(words)).toThrow(expect.objectContaining({ text: expect.stringContaining(part) }));
});

test('--help is no option after -- or as a value, and help may name a model', async () => {
  expect(() => parseRequest(['-r', '--', '--help', 'all'])).not.toThrow();
  expect(() => parseRequest(['--entry', '--help', '--assertions', 'all'])).not.toThrow();
  expect(await moped('help', '<>done')).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot read') });
});

test('without arguments, the examples go to standard error', async () => {
  expect(await moped()).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining('Examples:') });
});

test.each([[[]], [['-z']]])('the message for %j points to the full help', async (args) => {
  expect((await moped(...args)).stderr).toContain('moped --help all lists every option');
});
