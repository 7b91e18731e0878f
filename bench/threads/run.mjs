// Times concurrent programs beside Spin on their Promela twins: node bench/threads/run.mjs [NAME[=N] …]
// Needs spin and a C compiler. Spin runs with its partial-order reduction and -O2; its compilation is not counted.

import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findGnuTime, measure } from '../measure.mjs';
import { formatRow, heading } from '../table.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/**
 * None has a fault, so both checkers search to the end. At these sizes Spin needs 10 s or more. `depth` is the stack
 * that its search then needs; more would only cost it time.
 */
const CASES = {
  readers: { family: 'symmetric', size: 14, depth: 5e6, question: '--assertions' },
  barrier: { family: 'symmetric', size: 12, depth: 2e6, question: '[]<>{phase}' },
  philosophers: {
    family: 'asymmetric',
    size: 13,
    depth: 4e6,
    question: '--deadlock',
    model: '../../examples/philosophers.bp',
  },
  bakery: { family: 'asymmetric', size: 8, depth: 1e6, question: '--assertions' },
  pipeline: { family: 'asymmetric', size: 5, depth: 4e6, question: '[]<>{delivered}' },
  filter: { family: 'asymmetric', size: 5, depth: 4e7, question: '--assertions' },
};

async function race(name, size, settings) {
  const { family, depth, question, model = `${name}.bp` } = CASES[name];
  const isLtl = !question.startsWith('--');
  const cwd = settings.folder;
  copyFileSync(here(`${name}.pml`), join(cwd, 'twin.pml'));
  execFileSync('spin', [`-DN=${size}`, '-a', 'twin.pml'], { cwd });
  execFileSync('cc', ['-O2', '-w', ...(isLtl ? [] : ['-DSAFETY']), '-o', 'pan', 'pan.c'], { cwd });
  const moped = [process.execPath, here('../../dist/moped.cjs'), '-s0', `-DN=${size}`, here(model), question];
  const ours = await measure(moped, settings);
  const spin = await measure(['./pan', ...(isLtl ? ['-a'] : []), `-m${depth}`, '-w26'], settings);
  const isSpinDone = /errors: 0/.test(spin.output) && !/too small|not completed/i.test(spin.output);
  return {
    family,
    name: `${name}-${size}`,
    ours: { ...ours, failure: ours.verdict === (isLtl ? 'YES' : 'NO') ? undefined : (ours.verdict ?? ours.trouble) },
    peer: { ...spin, failure: isSpinDone ? undefined : spin.trouble },
  };
}

const asked = (process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)).map((word) => word.split('='));
if (asked.some(([name, size = '2']) => !Object.hasOwn(CASES, name) || !/^\d+$/.test(size))) {
  console.error(`Usage: node bench/threads/run.mjs [NAME[=N] …], with the names ${Object.keys(CASES).join(', ')}`);
  process.exit(2);
}
const settings = { folder: mkdtempSync(join(tmpdir(), 'moped-spin-')), gnuTime: findGnuTime(), timeoutSeconds: 300 };
process.on('exit', () => rmSync(settings.folder, { recursive: true }));
console.log(heading(true));
for (const [name, size = CASES[name].size] of asked) {
  const row = await race(name, size, settings);
  console.log(formatRow(row, [], true));
  if (row.ours.failure) process.exitCode = 1;
}
