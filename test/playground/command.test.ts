import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { moped, scratchFolder } from '../cli/harness.js';
import { MOPED, serve } from './harness.js';

const scratch = scratchFolder();
const playground = (...args: string[]) =>
  spawnSync(process.execPath, [MOPED, 'playground', ...args], { encoding: 'utf8' });

test('the server serves the page that --output writes, and nothing else', async () => {
  const { server, address } = await serve();
  onTestFinished(() => void server.kill());
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(playground('--output', scratch.path('page.html')).status).toBe(0);
  const page = scratch.read('page.html');
  expect(Buffer.byteLength(page)).toBeLessThan(3e6);
  expect((await (await fetch(address)).text()) === page).toBe(true);
  for (const path of ['moped.cjs', 'playground.html', 'examples/lock.bp'])
    expect((await fetch(address + path)).status).toBe(404);
  expect((await fetch(address, { method: 'POST' })).status).toBe(405);

  const { port } = new URL(address);
  const refusal = `error: cannot listen on port ${port}: address already in use\n`;
  expect(playground('--port', port)).toMatchObject({ status: 2, stderr: refusal });
});

test.each([
  [['--port', '70000'], 'Give a port up to 65535'],
  [['--port', '1', '--output', 'x'], 'cannot be used with'],
  [['lock.bp'], 'too many arguments'],
])('%j is refused', async (args, message) => {
  expect(await moped('playground', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
