import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { examplesIn, shows } from './transcript.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PAGES = ['.', 'docs', 'examples', 'test/drivers'].flatMap((folder) =>
  readdirSync(join(ROOT, folder)).flatMap((name) => (name.endsWith('.md') ? [join(folder, name)] : [])),
);
/** Only console blocks are run. */
const SCRIPT = /^ *```(?:sh|bash|shell)\n([^`]*)/gm;

/** A stand-in for the repository's root with `moped` in bin/, so that the files which commands write do no harm. */
function scratchRoot() {
  const folder = mkdtempSync(join(tmpdir(), 'moped-docs-'));
  for (const name of ['examples', 'bench', 'test']) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, 'bin'));
  writeFileSync(join(folder, 'bin/moped'), '#!/bin/sh\nexec "$DOCS_NODE" "$DOCS_MOPED" "$@"\n', { mode: 0o755 });
  return folder;
}

function run(command, folder) {
  const PATH = join(folder, 'bin') + delimiter + process.env.PATH;
  const env = { ...process.env, PATH, DOCS_NODE: process.execPath, DOCS_MOPED: join(ROOT, 'dist/moped.cjs') };
  return spawnSync('bash', ['-c', command], { cwd: folder, env, encoding: 'utf8', timeout: 100_000 });
}

const pages = PAGES.map((page) => ({
  page,
  examples: examplesIn(readFileSync(join(ROOT, page), 'utf8')),
})).filter(({ examples }) => examples.length > 0);

test('the tutorial is among the pages with commands, and the command is built', () => {
  expect(pages.map(({ page }) => page)).toContain(join('docs', 'tutorial.md'));
  expect(existsSync(join(ROOT, 'dist/moped.cjs')), 'run `npm run build`').toBe(true);
});

test('a script that is not run here says what it needs', () => {
  const unmarked = PAGES.flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(SCRIPT)]
      .filter(([, script]) => !/^ *# Needs /m.test(script))
      .map(([, script]) => `${page}: ${script}`),
  );
  expect(unmarked).toEqual([]);
});

// The commands of a page run in order and in one folder, so one may read what an earlier one wrote.
describe.each(pages)('$page', ({ examples }) => {
  let folder = '';
  beforeAll(() => {
    folder = scratchRoot();
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  for (const { line, command, shown } of examples) {
    test(`line ${line}: ${command}`, ({ skip }) => {
      const { status, stdout, stderr } = run(command, folder);
      if (stderr.includes('command not found')) skip(stderr.trim());
      const text = shown.join('\n').trim();
      expect(/^error\b/m.test(text) ? [1, 2, 3] : [0, 1], stderr).toContain(status);
      // A page may leave out all output, or standard error alone.
      if (text === '') return;
      const outputs = [stdout, stderr + stdout, stdout + stderr];
      if (!outputs.some((output) => shows(shown, output))) expect(stderr + stdout).toBe(text);
    });
  }
});
