import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, watch } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { inRepository, scratchFolder } from '../cli/harness.js';
import { sampled } from '../scale.js';

const MOPED = inRepository('dist/moped.cjs');
const scratch = scratchFolder();

test
  .skipIf(!existsSync('/dev/full'))
  .each([
    [['--help']],
    [['--version']],
    [['suite', '--help']],
    [['suite', scratch.write('case.bp', '// moped: --assertions => NO\nvoid main() begin skip; end\n')]],
    [['--json', '--assertions', 'missing.bp']],
  ])('%j exits with 2 when standard output is full', (args) => {
  const full = openSync('/dev/full', 'w');
  onTestFinished(() => closeSync(full));
  const { status, stderr } = spawnSync(process.execPath, [MOPED, ...args], { stdio: ['ignore', full, 'pipe'] });
  expect([status, String(stderr)]).toEqual([2, expect.stringContaining('error: cannot write to standard output')]);
});

test('the playground takes another port if its own is forbidden', async () => {
  const mock = scratch.write(
    'forbidden-port.cjs',
    `const { prototype } = require('node:net').Server;
const { listen } = prototype;
prototype.listen = function (port, ...rest) {
  if (port === 0) return listen.call(this, port, ...rest);
  process.nextTick(() => this.emit('error', Object.assign(new Error('forbidden'), { code: 'EACCES', errno: -13 })));
  return this;
};`,
  );
  const args = ['--require', mock, MOPED, 'playground'];
  const server = spawn(process.execPath, args);
  onTestFinished(() => void server.kill());
  const [address] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  expect(String(address)).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  expect(spawnSync(process.execPath, [...args, '--port', '8642']).status).toBe(2);
});

describe.skipIf(process.platform === 'win32')('a signal leaves no draft behind', () => {
  const rules = Array.from({ length: 30_000 }, (_, at) => `q <s${at}> --> q <s${at + 1}>\n`).join('');
  const model = scratch.write('long.pds', `(q <s0>)\n${rules}q <apart> --> q <>\n`);

  test.for([
    ['SIGINT', '--certificate', 'q:apart'],
    ['SIGTERM', '--html', 'q:s30000'],
  ] as const)('%s during %s', async ([signal, flag, target]) => {
    const output = scratch.write('output', 'as it was');
    const run = spawn(process.execPath, [MOPED, '-r', model, target, flag, output], { stdio: 'ignore' });
    // The first draft only tries the folder out, and stays empty.
    const watcher = watch(
      scratch.folder,
      (event, name) => event === 'change' && name?.endsWith('.tmp') && run.kill(signal),
    );
    onTestFinished(() => watcher.close());
    const [status, cause] = await once(run, 'exit');
    expect(readdirSync(scratch.folder).filter((name) => name.startsWith('.moped-'))).toEqual([]);
    // On a busy machine the run may have finished first.
    if (status !== 0) expect(cause).toBe(signal);
  });
});

describe.skipIf(spawnSync('prlimit', ['--version']).status !== 0)('where address space is limited', () => {
  const model = scratch.write(
    'one-write.bp',
    `define N 2000
decl a[N] := F; decl int i(12) := 0;
void main() begin i := *; assume i < N; a[i] := T; assert a[i]; end`,
  );
  const runUnder = (limit: string, size: number) =>
    spawnSync('prlimit', [limit, process.execPath, MOPED, '--assertions', '--method', 'post', model, `-DN=${size}`], {
      encoding: 'utf8',
    });

  test.each(sampled(['--as=4096000000', '--data=4000000000']))('%s is enough for a verdict', (limit) => {
    expect(runUnder(limit, 1000)).toMatchObject({ status: 0, stdout: 'NO.\n' });
  });

  test('too little ends the run in good order', () => {
    expect(runUnder('--data=400000000', 2000)).toMatchObject({ status: 3, stderr: expect.stringContaining('memory') });
  });
});
