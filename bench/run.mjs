// Times the built command, and a peer if one is given, as whole processes and turn by turn.

import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { basename, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { benchmarkCases } from './cases.mjs';
import { findGnuTime, measure } from './measure.mjs';
import { syntheticModel, write } from './models/index.mjs';
import { hasSpin, neverClaim } from './never-claim.mjs';
import { parseOptions, USAGE } from './options.mjs';
import { realCases } from './real.mjs';
import { formatRow, heading, summary } from './table.mjs';
import { tally, taskCases } from './tasks.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const MOPED = join(ROOT, 'dist/moped.cjs');
/** Start-up is short and noisy, so it is measured this many times as often. */
const STARTUP_REPEATS = 7;

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

async function modelFile(description, folder) {
  if (description.endsWith('.gz')) {
    const unpacked = join(folder, basename(description, '.gz'));
    writeFileSync(unpacked, gunzipSync(readFileSync(description)));
    return unpacked;
  }
  if (isAbsolute(description)) return description;
  const model = syntheticModel(description);
  if (!model) return join(ROOT, 'examples', description);
  const file = join(folder, model.fileName);
  if (!existsSync(file)) await write(model.pieces(), file);
  return file;
}

/** The command line of each side that takes part. */
async function commandLines(benchmark, { folder, peer, spin }) {
  const { family, isLtl, peerFlags, forPeer } = benchmark;
  const ours = [...benchmark.flags, await modelFile(benchmark.model, folder), benchmark.query ?? []].flat();
  const sides = { ours: [process.execPath, MOPED, '-s0', ...ours] };
  if (family === 'startup') sides.node = [process.execPath, '-e', '0'];
  if (peer && peerFlags && (spin || !isLtl)) {
    const { model, flags, query } = { ...benchmark, ...forPeer };
    const file = await modelFile(model, folder);
    // The peer reads a claim only from a file with a short name.
    if (isLtl) writeFileSync(join(folder, 'claim'), neverClaim(query));
    sides.peer = [peer, '-s0', ...flags, ...peerFlags, ...(isLtl ? ['-f', file, 'claim'] : [file, query])];
  }
  return sides;
}

/** A side drops out at its first failure. Where the verdict is open, all runs must agree with the first. */
async function runCase(benchmark, settings) {
  const sides = Object.entries(await commandLines(benchmark, settings));
  const samples = Object.fromEntries(sides.map(([side]) => [side, []]));
  const failures = {};
  let expected = benchmark.verdict;
  for (let run = 0; run < settings.runs * (benchmark.family === 'startup' ? STARTUP_REPEATS : 1); run++) {
    for (const [side, commandLine] of sides.filter(([side]) => !failures[side])) {
      const sample = await measure(commandLine, settings);
      samples[side].push(sample);
      if (side === 'node') continue;
      expected ??= sample.verdict;
      if (!sample.verdict) failures[side] = sample.trouble;
      else if (sample.verdict !== expected) failures[side] = `${sample.verdict} instead of ${expected}`;
    }
  }
  const outcome = (side) => ({
    failure: failures[side],
    seconds: median(samples[side].map(({ seconds }) => seconds)),
    megabytes: median(samples[side].map(({ megabytes }) => megabytes)),
  });
  return { ...benchmark, ...Object.fromEntries(sides.map(([side]) => [side, outcome(side)])) };
}

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'moped-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  return folder;
}

async function main() {
  const options = parseOptions();
  if (options.help) return console.log(USAGE);
  const { real, tasks, seed, only } = options;
  const all = real ? realCases(real) : tasks ? taskCases(tasks) : benchmarkCases(seed);
  const cases = all.filter(({ family, name }) => only.test(`${family}/${name}`));
  if (cases.length === 0) throw new Error(`no family/name matches ${options.only}; bench/cases.mjs has the cases`);
  if (!existsSync(MOPED)) throw new Error('the command is not built; run `npm run build`');

  const settings = { ...options, folder: scratchFolder(), gnuTime: findGnuTime(), spin: hasSpin() };
  if (!settings.gnuTime) console.error('note: GNU time is not installed, so memory is not measured');
  if (options.peer && !settings.spin && cases.some(({ isLtl }) => isLtl))
    console.error('note: spin is not installed, so the peer is left out of the LTL cases');

  const rows = [];
  console.log(heading(options.peer));
  for (const benchmark of cases) {
    const row = await runCase(benchmark, settings);
    console.log(formatRow(row, rows, options.peer));
    rows.push(row);
  }
  const failed = rows.filter(({ ours }) => ours.failure).length;
  console.log(['', ...(tasks ? tally : summary)(rows), `${failed} of ${rows.length} failed`].join('\n'));
  process.exitCode = failed > 0 ? 1 : 0;
}

await main().catch((error) => {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
});
