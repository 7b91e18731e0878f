import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, test, vi } from 'vitest';
import { ENDLESS, inRepository, scratchFolder } from './harness.js';

const { write, read } = scratchFolder();
/** Diagrams are favoured, since the integers are narrow, and are lost in the products. A lent attempt finds the fault. */
const MODEL = `decl never := F; decl int a(12), b(12), c(12), n(12);
void count() begin n := 0; while n < 4000 do n := never ? a * b * c % 4093 : n + 1; od end
void main() begin count(); wrong: skip; end`;
const ARGUMENTS = [
  '-r',
  write('products.bp', MODEL),
  'wrong',
  '--attempts',
  'values,forwards',
  '--json',
  '--max-steps',
  '99',
];
let runs = 0;

function start(args, { fault = 'none', input = '', program = [inRepository('dist/moped.cjs')] } = {}) {
  const log = `log-${runs++}`;
  const NODE_OPTIONS = `--require ${JSON.stringify(inRepository('test/cli/helper-faults.cjs'))}`;
  const env = { ...process.env, NODE_OPTIONS, HELPER_LOG: write(log, ''), HELPER_FAULT: fault };
  const child = spawn(process.execPath, [...program, ...args], { env });
  child.stdin.end(input);
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
  return {
    child,
    log: () => read(log),
    ended: ended.then(([[status, signal], stdout, stderr]) => ({ status, signal, stdout, stderr, log: read(log) })),
  };
}

const withoutStatistics = ({ stdout }) => ({ ...JSON.parse(stdout), statistics: undefined });
let alone = {};
beforeAll(async () => {
  alone = await start([...ARGUMENTS, '--jobs', '1']).ended;
}, 120_000);

test('one job starts no helper, and neither does a limit on work or a tight one on memory', async () => {
  expect(alone).toMatchObject({ status: 0, log: '' });
  expect(withoutStatistics(alone)).toMatchObject({ verdict: 'YES', trace: { steps: expect.any(Array) } });
  expect(await start([...ARGUMENTS, '--jobs', '2', '--max-work', '5M']).ended).toMatchObject({ log: '' });
  expect(await start([...ARGUMENTS, '--jobs', '2', '--memory', '160']).ended).toMatchObject({ log: '' });
});

test.each([
  ['2', 'none'],
  ['5', 'none'],
  ['2', 'delayed'],
  ['2', 'killed'],
  ['2', 'hung'],
])('the output is the same with %s jobs and the fault %s', async (jobs, fault) => {
  const run = await start([...ARGUMENTS, '--jobs', jobs], { fault }).ended;
  expect(run).toMatchObject({ status: 0, stderr: alone.stderr, log: expect.stringContaining('started') });
  expect(withoutStatistics(run)).toEqual(withoutStatistics(alone));
});

test('a helper gets the model from a pipe, and the files that it includes', async () => {
  const header = write('prime.h', '#define PRIME 2305843009213693951ull\n');
  const input = `#include "${header}"
    unsigned any(void);
    int main(void) { unsigned long long x = any(), y = any(); if (x > 1 && y > 1 && x * y == PRIME) wrong: ; }`;
  const run = start(['-r', '-', 'wrong', '--language', 'c', '--jobs', '2'], { fault: 'killed', input });
  await vi.waitFor(() => expect(run.log()).toContain('serving'), { timeout: 60_000 });
  run.child.kill();
  await run.ended;
});

test('Ctrl-C and a limit end the helpers too', async () => {
  const args = ['-r', write('endless.pds', ENDLESS), 'q:done', '--jobs', '3'];
  const interrupted = start(args);
  await vi.waitFor(() => expect(interrupted.log()).toContain('serving'), { timeout: 60_000 });
  interrupted.child.kill('SIGINT');
  expect(await interrupted.ended).toMatchObject({ signal: 'SIGINT', stdout: '' });
  expect(await start([...args, '--timeout', '30']).ended).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/^error: time limit/),
    log: expect.stringContaining('started'),
  });
});

test('checkAsync takes jobs', async () => {
  const script = write(
    'jobs.mjs',
    `import { toJson } from ${JSON.stringify(inRepository('dist/index.js'))};
    import { checkAsync } from ${JSON.stringify(inRepository('dist/node.js'))};
    const options = { attempts: ['values', 'forwards'], maxSteps: 99, jobs: Number(process.argv[2]) };
    console.log(toJson(await checkAsync(${JSON.stringify(MODEL)}, { kind: 'reach', target: 'wrong' }, options)));`,
  );
  const run = await start(['2'], { program: [script] }).ended;
  expect(run.log).toContain('started');
  expect(JSON.parse(run.stdout).trace.length).toEqual(JSON.parse(alone.stdout).trace.length);
  expect((await start(['0'], { program: [script] }).ended).stderr).toContain('jobs must be a positive integer');
});
