// Installs the dependencies and builds dist/, each only if it is out of date (or, with --force, builds anyway).
// It runs before `npm start`, so it leaves standard input and output alone.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PNPM = 'pnpm@10.34.9';
const STAMP = 'node_modules/.built-from';
const PRODUCTS = [
  'moped.cjs',
  'playground.html',
  'suite.cjs',
  'suite-worker.cjs',
  'index.js',
  'bdd.js',
  'node.js',
  'worker.js',
  'types',
];

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const contentOf = (file) => (existsSync(file) ? readFileSync(file, 'utf8').replaceAll('\r\n', '\n') : undefined);

function install() {
  process.stderr.write('Installing dependencies…\n');
  // npm hands its own flags down through the environment; these would install elsewhere, less, or nothing.
  const misleading = /^(NODE_ENV|npm_config_(global|location|prefix|dry_run|omit|only|production|package|call|json))$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !misleading.test(name)));
  const flags = ['--frozen-lockfile', '--ignore-scripts', '--config.confirmModulesPurge=false', '--loglevel=warn'];
  const shell = process.platform === 'win32';
  execFileSync('npx', ['--yes', PNPM, 'install', ...flags], { env, shell, stdio: ['ignore', 2, 2] });
}

function filesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)],
  );
}

function fingerprint() {
  const sources = readdirSync('packages').map((name) => join('packages', name, 'src'));
  const folders = ['scripts', 'examples', ...sources.filter(existsSync)];
  const hash = createHash('sha256').update(process.version);
  for (const file of ['package.json', 'pnpm-lock.yaml', 'tsconfig.json', ...folders.flatMap(filesUnder)]) {
    hash.update(`\0${file}\0`).update(readFileSync(file));
  }
  return hash.digest('hex');
}

try {
  // pnpm keeps a copy of the lock file that it last installed.
  if (contentOf('node_modules/.pnpm/lock.yaml') !== contentOf('pnpm-lock.yaml')) install();
  const wanted = fingerprint();
  const isFresh = contentOf(STAMP) === wanted && PRODUCTS.every((name) => existsSync(join('dist', name)));
  if (!isFresh || process.argv.includes('--force')) {
    const { build, publish } = await import('./build/index.mjs');
    await build();
    publish(STAMP, wanted);
  }
} catch (error) {
  process.stderr.write(`${error.message}\n`);
  process.exitCode = 1;
}
