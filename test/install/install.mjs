// Installs the package in the ways that users do. It needs the npm registry, so `npm test` leaves it out.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'moped install '));
const origin = join(scratch, 'origin');
const clone = join(scratch, 'clone');
const gitUrl = `git+${pathToFileURL(origin)}`;

// A user's shell has none of what npm and git set for the scripts and hooks they run.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_registry)|GIT_|NODE_TEST)/.test(name)),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

before(() => {
  run(root, 'node', 'scripts/ready.mjs');
  const files = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(origin, file));
  run(origin, 'git', 'init');
  run(origin, 'git', 'add', '.');
  run(origin, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Snapshot');
  run(scratch, 'git', 'clone', origin, clone);
});
after(() => rmSync(scratch, { recursive: true }));

const PROGRAM = `
import { readFileSync } from 'node:fs';
import { check, InputError, type Result } from 'moped';
import { BddManager } from 'moped/bdd';
import { checkAsync } from 'moped/node';

const text = readFileSync('node_modules/moped/examples/lock-error.bp', 'utf8');
const result: Result = check(text, { kind: 'reach', target: 'error:E' });
const later = await checkAsync(text, { kind: 'reach', target: 'error:E' });
const refusal = await checkAsync('decl;', { kind: 'reach' }).catch((error: unknown) => error);
console.log(result.verdict, later.verdict, refusal instanceof InputError, typeof BddManager);

// @ts-expect-error The types are real ones, not \`any\`.
export const misuse = () => check(text, { kind: 'nonsense' });
`;

/** It must be the very page that test/playground drives. */
function expectPlayground(moped, folder) {
  run(folder, moped, 'playground', '--output', 'playground.html');
  assert.ok(readFileSync(join(folder, 'playground.html')).equals(readFileSync(join(root, 'dist/playground.html'))));
}

function expectWorkingPackage(name, source) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  run(project, 'npm', 'install', source);
  const moped = join(project, 'node_modules/.bin/moped');
  assert.equal(run(project, moped, '-r', 'node_modules/moped/examples/lock.bp', 'error:E'), 'NO.\n');
  assert.match(run(project, moped, 'suite', 'node_modules/moped/examples/lock.bp'), /: \d+ passed\n$/);
  expectPlayground(moped, project);

  writeFileSync(join(project, 'program.ts'), PROGRAM);
  cpSync(join(root, 'test/install/released-6a44f47.ts'), join(project, 'released.ts'));
  const types = ['--types', 'node', '--typeRoots', join(root, 'node_modules/@types')];
  run(
    project,
    join(root, 'node_modules/.bin/tsc'),
    'program.ts',
    'released.ts',
    '--strict',
    '--module',
    'nodenext',
    ...types,
  );
  assert.equal(run(project, 'node', 'program.js'), 'YES YES true function\n');
  run(project, 'node', 'released.js');
}

test('npm start installs and builds in a fresh clone, and builds again only after a change', () => {
  const start = () => run(clone, 'npm', 'start', '--silent', '--', '-r', 'examples/lock.bp', 'error:E');
  const built = () => statSync(join(clone, 'dist/moped.cjs')).mtimeMs;
  assert.equal(start(), 'NO.\n');
  const first = built();
  start();
  assert.equal(built(), first);
  writeFileSync(join(clone, 'packages/cli/src/bin.ts'), '\n', { flag: 'a' });
  assert.equal(start(), 'NO.\n');
  assert.notEqual(built(), first);
});

test('the tarball installs', () => {
  const tarball = run(clone, 'npm', 'pack', '--silent').trim();
  expectWorkingPackage('from-tarball', join(clone, tarball));
});

test('a git URL installs', () => expectWorkingPackage('from-git', gitUrl));

test('a git URL installs globally', () => {
  const prefix = join(scratch, 'global');
  // Without --install-links, npm links any package that needs building to its temporary clone, and deletes that.
  run(scratch, 'npm', 'install', '--global', '--install-links', '--prefix', prefix, gitUrl);
  assert.equal(run(root, join(prefix, 'bin/moped'), '-r', 'examples/lock.bp', 'error:E'), 'NO.\n');
  expectPlayground(join(prefix, 'bin/moped'), scratch);
});
