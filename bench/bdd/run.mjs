// Times the BDD package beside BuDDy. Needs `npm run build`, a C compiler and libbdd-dev.
// Usage: node bench/bdd/run.mjs [--bundle dist/bdd.js] [--only REGEX] [--runs N]
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const CASES = [
  { name: 'queens 10', models: '724' },
  { name: 'queens 11', models: '2680' },
  { name: 'queens 12', models: '14200' },
  { name: 'swaps 9', models: '362880' },
  { name: 'swaps 10', models: '3628800' },
];

/** Initial nodes, and nodes for each cache entry. BuDDy is credited with its best; we run with our defaults. */
const BUDDY_SETTINGS = [
  ['250000', '2'],
  ['1000000', '4'],
  ['4000000', '16'],
  ['16000000', '64'],
];

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

const { values: options } = parseArgs({
  options: {
    bundle: { type: 'string', default: beside('../../dist/bdd.js') },
    only: { type: 'string', default: '' },
    runs: { type: 'string', default: '1' },
  },
});

/** The fastest run of any of the commands. */
function fastest(commands, expectedModels) {
  const runs = Array.from({ length: Number(options.runs) }, () => commands).flat();
  const results = runs.map(([program, ...words]) => {
    const [models, seconds, megabytes] = execFileSync(program, words, { encoding: 'utf8' }).trim().split(' ');
    if (models !== expectedModels) throw new Error(`${program} found ${models} models, not ${expectedModels}`);
    return { seconds: Number(seconds), megabytes };
  });
  return results.sort((a, b) => a.seconds - b.seconds)[0];
}

function race(cases, buddy) {
  console.log('| Case | Ours, s | MB | BuDDy, s | MB | Speed-up |\n|---|--:|--:|--:|--:|--:|');
  let product = 1;
  for (const { name, models } of cases) {
    const workload = name.split(' ');
    const ours = fastest([[process.execPath, beside('workloads.mjs'), options.bundle, ...workload]], models);
    const peerCommands = BUDDY_SETTINGS.map((settings) => [buddy, ...workload, ...settings]);
    const theirs = fastest(peerCommands, models);
    const ratio = theirs.seconds / ours.seconds;
    product *= ratio;
    const cells = [ours, theirs].flatMap(({ seconds, megabytes }) => [seconds.toFixed(2), megabytes]);
    console.log(`| ${name} | ${cells.join(' | ')} | ${ratio.toFixed(2)}× |`);
  }
  const mean = product ** (1 / cases.length);
  console.log(`\nGeometric mean: ${mean.toFixed(2)}×. Times are processor time, without start-up.`);
}

const folder = mkdtempSync(join(tmpdir(), 'bdd-bench-'));
try {
  const cases = CASES.filter(({ name }) => new RegExp(options.only).test(name));
  if (cases.length === 0) throw new Error(`no case matches '${options.only}'`);
  if (!(Number(options.runs) >= 1)) throw new Error('--runs needs a positive number');
  if (!existsSync(options.bundle)) throw new Error(`${options.bundle} is missing; run 'npm run build'`);
  const buddy = join(folder, 'buddy');
  execFileSync('cc', ['-O3', beside('buddy.c'), '-o', buddy, '-lbdd', '-lm']);
  race(cases, buddy);
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
