import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { doublingCalls, ENDLESS, inRepository, TWO_RULES } from '../cli/harness.js';
import { EXECUTABLE, statuses, workspaces } from './harness.js';

const workspace = workspaces();
const EASY = `# moped: -r p:b => YES\n${TWO_RULES}`;
const endless = (options = '') => `# moped: -r q:done ${options}=> NO\n${ENDLESS}`;
const FAULTY = {
  NODE_OPTIONS: `--require ${JSON.stringify(inRepository('test/suite/faults.cjs'))} --max-old-space-size=96`,
};
const soon = (condition) => vi.waitFor(condition, { timeout: 60_000 });

/** The process id of the worker that opened a model, once one has. */
const workerOf = (space, model) =>
  soon(() => {
    expect(space.read(`${model}.pid`)).not.toBe('');
    return space.read(`${model}.pid`);
  });

function expectGone(pid) {
  const state = () => spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout.trim();
  return soon(() => expect(state()).toMatch(/^(Z.*)?$/));
}

test("a case's own --max-work overrides the suite's", async () => {
  const { suite, json } = workspace({ 'endless.pds': endless(), 'easy.pds': EASY.replace('=>', '--max-work 1M =>') });
  await suite('.', '--max-work', '1', '--json', 'out.json');
  expect(statuses(json('out.json'))).toEqual(['easy.pds -r p:b --max-work 1M: pass', 'endless.pds -r q:done: limit']);
});

describe('the drivers', () => {
  const drivers = (files = {}) => {
    const space = workspace(files);
    cpSync(inRepository('test/drivers'), space.folder, { recursive: true });
    return space;
  };

  test('pass, and two shards merged equal the whole run', async () => {
    const { suite, json } = drivers();
    const whole = await suite('.', '--json', 'whole.json');
    expect(whole).toEqual({ status: 0, stdout: expect.stringMatching(/\n(\d\d+) cases: \1 passed\n$/), stderr: '' });
    for (const index of [1, 2]) await suite('.', '--shard', `${index}/2`, '--jobs', '1', '--json', `${index}.json`);
    expect((await suite('--merge', '2.json', '1.json', '--json', 'merged.json')).status).toBe(0);
    const untimed = (report) => ({ ...report, cases: report.cases.map((each) => ({ ...each, seconds: 0 })) });
    expect(untimed(json('merged.json'))).toEqual(untimed(json('whole.json')));
  });

  test('with a flipped expectation, an endless case and a broken file, give exactly those three', async () => {
    const { suite, json, path } = drivers({
      'endless.pds': endless('--timeout 0.3 '),
      'broken.bp': '// moped: -r => NO\nvoid main() begin',
    });
    const flipped = path('spin-locks/lock-order-error.bp');
    writeFileSync(flipped, readFileSync(flipped, 'utf8').replace('=> YES', '=> NO'));
    const { status, stdout } = await suite('.', '--json', 'out.json');
    expect(statuses(json('out.json')).filter((line) => !line.endsWith(': pass'))).toEqual([
      'broken.bp -r: error',
      'endless.pds -r q:done --timeout 0.3: timeout',
      'spin-locks/lock-order-error.bp -r SLIC_ERROR: fail',
    ]);
    expect(stdout).toMatch(
      /lock-order-error.bp:\d+: expected NO, but the verdict is YES\n {2}--- START.*target reached/s,
    );
    expect(stdout).toContain('--> broken.bp:2:');
    expect(status).toBe(1);
  });
});

test('cases take constants, claims beside their file, and both kinds of quotes', async () => {
  const { suite } = workspace({
    'sub/m.pds': `# moped: -DN=1 -r q:b => YES\n# moped: -rDN=2 'q:b || false' => NO\n# moped: -DN=1 -f c.never => NO
      global bool x; (q <a>) q <a> --> q <b> (N = 1) q <b> --> q <b>`,
    'sub/c.never': 'never { accept_all: do :: (1) -> goto accept_all od }',
    'moped-suite.tsv': 'sub/m.pds\t-DN=1 -f sub/c.never\tNO\nsub/m.pds\t"-DN=1 ""a U b"""\tYES',
  });
  expect((await suite('.')).stdout).toMatch(/5 cases: 5 passed\n$/);
});

test('--query passes on either verdict, and shows warnings', async () => {
  const { suite } = workspace({ 'a.pds': TWO_RULES, 'b.pds': '(p <c>)' });
  const { status, stdout } = await suite('.', '--query', '-r p:b');
  expect(stdout).toMatch(
    /pass +YES .* a\.pds -r p:b\npass +NO .* b\.pds -r p:b\n.*warning: the model has no stack symbol/s,
  );
  expect(status).toBe(0);
});

test('a malformed formula and a missing model are traced to their expectations', async () => {
  const { suite } = workspace({ 'a.pds': `${TWO_RULES}# moped: "<>(" => NO`, 'moped-suite.tsv': '\ngone.bp\t-r\tNO' });
  const { stdout } = await suite('.');
  expect(stdout).toContain('a.pds:4: expected NO\n  error: expected');
  expect(stdout).toContain('moped-suite.tsv:2: expected NO\n  error: cannot read gone.bp');
});

test('long traces are folded or cut, and keep their ends', async () => {
  const chain = Array.from({ length: 20_000 }, (_, n) => `q <s${n}> --> q <s${n + 1}>\n`).join('');
  const { suite, json } = workspace({
    'calls.pds': `# moped: -r q:done => NO\n${doublingCalls(60)}`,
    'chain.pds': `# moped: -r q:s20000 => NO\n(q <s0>)\n${chain}`,
  });
  await suite('.', '--json', 'out.json');
  const [calls, { trace }] = json('out.json').cases;
  expect(calls.trace).toContain('folded');
  const [, omitted] =
    /^--- START ---\nq <s0>\n.* ([\d,]+) lines left out .*q <s20000>\n {2}\[ target reached \]\n$/s.exec(trace);
  expect(trace.match(/^q /gm).length + Number(omitted.replace(',', ''))).toBe(20_001);
});

describe('a case cannot harm the others', () => {
  test('by hanging, crashing or running out of memory', async () => {
    const space = workspace({
      'exit.pds': EASY,
      'fill-heap.pds': EASY,
      'hang.pds': EASY.replace('=>', '--timeout 0.1 =>'),
      'kill.pds': EASY,
      'tight.pds': endless('--memory 10 '),
      'wide.pds': `# moped: -r q:a => YES\nglobal int x(100000); (q <a>)`,
      'z.pds': EASY,
    });
    const { status, stderr } = await space.start(['.', '--json', 'out.json', '--jobs', '2'], FAULTY).ended;
    const outcomes = space.json('out.json').cases.map((each) => `${each.status}: ${each.diagnostics[0]?.message}`);
    expect(outcomes).toEqual(
      [
        /^crash: the worker crashed/,
        /^memory: Node ran out of memory/,
        /^timeout: time limit of 0.1 s/,
        /^memory: the worker was killed/,
        /^memory: memory limit of 10 MB/,
        /^limit: /,
        /^pass/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
    await expectGone(space.read('hang.pds.pid'));
  });

  test('by leaving memory behind', async () => {
    const space = workspace({
      'a.pds': EASY,
      'leave-100.pds': EASY,
      'leave-100/next.pds': EASY.replace('=>', '--memory 130 =>'),
      'leave-300.pds': EASY,
      'z.pds': EASY,
    });
    expect((await space.start(['.', '--jobs', '1'], FAULTY).ended).status).toBe(0);
    const pids = ['a', 'leave-100', 'leave-100/next', 'leave-300', 'z'].map((name) => space.read(`${name}.pds.pid`));
    expect(pids.map((pid) => pids.indexOf(pid))).toEqual([0, 0, 2, 2, 4]);
  });
});

describe('an interrupted run', () => {
  const files = { 'a.pds': EASY, 'b.pds': endless(), 'c.pds': EASY };

  test.each([
    ['Ctrl-C, which reaches the workers too', 130, (pid) => process.kill(-pid, 'SIGINT')],
    ['SIGTERM', 143, (pid) => process.kill(pid, 'SIGTERM')],
  ])('writes what has finished after %s', async (_, code, interrupt) => {
    const space = workspace(files);
    const outputs = ['json', 'junit', 'csv', 'html'].flatMap((format) => [`--${format}`, `out.${format}`]);
    const { pid, ended } = space.start(['.', '--jobs', '1', ...outputs], FAULTY);
    const worker = await workerOf(space, 'b.pds');
    interrupt(pid);
    expect(await ended).toEqual({
      status: code,
      stdout: expect.stringContaining('1 passed, 2 unfinished'),
      stderr: '',
    });
    expect(statuses(space.json('out.json'))).toEqual([
      'a.pds -r p:b: pass',
      'b.pds -r q:done: unfinished',
      'c.pds -r p:b: unfinished',
    ]);
    expect(readdirSync(space.folder).filter((name) => !name.includes('.pds'))).toEqual([
      'out.csv',
      'out.html',
      'out.json',
      'out.junit',
    ]);
    await expectGone(worker);
  });

  test('leaves no worker behind, even if it is killed outright', async () => {
    const space = workspace(files);
    const { pid } = space.start(['.', '--jobs', '1'], FAULTY);
    const worker = await workerOf(space, 'b.pds');
    process.kill(pid, 'SIGKILL');
    await expectGone(worker);
  });
});

test('a terminal shows progress, which is erased before the table', ({ skip }) => {
  const { folder } = workspace({ 'a.pds': EASY, 'b.pds': endless() });
  const env = { ...process.env, TERM: 'xterm', NO_COLOR: '1', moped: EXECUTABLE };
  const command = ['-qec', '"$moped" suite . --jobs 1 --timeout 1', '/dev/null'];
  const { stdout, error } = spawnSync('script', command, { cwd: folder, env, encoding: 'utf8' });
  skip(error !== undefined || process.platform !== 'linux', "needs util-linux's script");
  expect(stdout).toContain('1/2 done, 0 failed; 0 s on b.pds -r q:done');
  expect(stdout).toContain('\r\x1b[Kstatus ');
});
