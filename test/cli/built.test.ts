import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { doublingCalls, ENDLESS, inRepository, scratchFolder, TWO_RULES } from './harness.js';

const { folder, path, write } = scratchFolder();
const executable = inRepository('dist/moped.cjs');
write('two.pds', TWO_RULES);

function shell(command) {
  const env = { ...process.env, moped: executable };
  const { status, stdout, stderr } = spawnSync('bash', ['-o', 'pipefail', '-c', command], {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

describe('the executable', () => {
  test('reads pipes', () => {
    const { stdout } = shell(`
      cat two.pds | "$moped" /dev/stdin -s0 -tr p:b
      "$moped" <(head -c 9 two.pds; sleep 0.3; tail -c +10 two.pds) -r p:b --timeout 100
      mkfifo named; (sleep 0.3; cat two.pds > named) & "$moped" named -r p:b --timeout 100`);
    expect(stdout).toBe('YES.\n\n--- START ---\nq <a>\n  [ r1 ]\np <b a>\n  [ target reached ]\nYES.\nYES.\n');
  });

  test('gives up on silent input at the time limit', async () => {
    const child = spawn(executable, ['-r', '-', '--timeout', '0.2']);
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
    expect({ status, stderr }).toEqual({ status: 3, stderr: expect.stringContaining('while waiting for input') });
  });

  test('ends quietly when its reader leaves', () => {
    write('long.pds', doublingCalls(60));
    const outcome = shell('"$moped" -rt long.pds q:done --max-steps all | head -n 1');
    expect(outcome).toEqual({ status: 0, stdout: 'YES.\n', stderr: '' });
  });

  test("stops before Node's heap is full", () => {
    const statements = Array.from({ length: 300_000 }, (_, at) => `l${at}: x := !x | x & !x; goto l${at + 1};\n`);
    write('large.bp', `decl x; void main() begin\n${statements.join('')}l300000: SLIC_ERROR: skip; end`);
    const outcome = shell('NODE_OPTIONS=--max-old-space-size=48 "$moped" -r large.bp');
    expect(outcome).toEqual({ status: 3, stdout: '', stderr: expect.stringMatching(/^error: Node's heap of 48 MB/) });
  });

  test('starts from its bytecode', () => {
    const spy = `const vm = require('node:vm');
      vm.Script = class extends vm.Script {
        constructor(...parts) { super(...parts); console.log('rejected:', this.cachedDataRejected); }
      };`;
    write('spy.cjs', spy);
    expect(shell('NODE_OPTIONS= node -r ./spy.cjs "$moped" -r two.pds p:b').stdout).toBe('rejected: false\nYES.\n');
  });

  test("works without its bytecode, and with another build's", () => {
    copyFileSync(executable, path('moped.cjs'));
    expect(shell('./moped.cjs -r two.pds p:b').stdout).toBe('YES.\n');
    write('moped.cache', readFileSync(inRepository('dist/moped.cache')).fill('0', 0, 8).fill(0, 400));
    expect(shell('./moped.cjs -r two.pds p:b').stdout).toBe('YES.\n');
  });
});

describe('checkAsync', async () => {
  const { checkAsync } = await import(pathToFileURL(inRepository('dist/node.js')).href);
  const { check, InputError, LimitError } = await import(pathToFileURL(inRepository('dist/index.js')).href);
  const DONE = { kind: 'reach', target: 'q:done' };

  test('gives what check gives', async () => {
    const model = readFileSync(inRepository('examples/lock-error.bp'), 'utf8');
    const query = { kind: 'ltl', formula: '[]!error:E' };
    const listed = ({ trace, statistics: _, ...rest }) => ({ ...rest, trace: { ...trace, steps: [...trace.steps()] } });
    expect(listed(await checkAsync(model, query))).toEqual(listed(check(model, query)));
    await expect(checkAsync('(q <a>', query)).rejects.toBeInstanceOf(InputError);
  });

  test('brings back deep stacks, and folds long traces', async () => {
    const rules = Array.from({ length: 5000 }, (_, n) => `q <f${n}> --> q <f${n + 1} r>\n`).join('');
    const deep = await checkAsync(`(q <f0>)\n${rules}`, { kind: 'reach', target: 'q:f5000' });
    expect([...deep.trace.steps()].at(-1).top.depth).toBe(5001);
    const long = await checkAsync(doublingCalls(60), DONE);
    expect([...long.trace.steps()].at(-1).folded).toBe(long.trace.length);
  });

  test('is aborted in the middle of a run', async () => {
    const controller = new AbortController();
    const run = checkAsync(ENDLESS, DONE, { signal: controller.signal, onProgress: () => controller.abort() });
    await expect(run).rejects.toBeInstanceOf(LimitError);
    await expect(run).rejects.toThrow(/^aborted while/);
  });
});
