import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

function script(name, words) {
  const file = fileURLToPath(new URL(`../../bench/${name}`, import.meta.url));
  return spawnSync(process.execPath, [file, ...words.split(' ')], { encoding: 'utf8' });
}

// Published timings and cross-checked verdicts hold only while the models stay the same.
test.each([
  ['driver irp 30 1 buggy', 'e471f594ec983eb8'],
  ['levels 20', 'c1a70f230868e859'],
  ['network 20 50 2', '54541d3c1d381221'],
])('%s is always the same model', (words, digest) => {
  expect(createHash('sha256').update(script('generate.mjs', words).stdout).digest('hex').slice(0, 16)).toBe(digest);
});

test.each([
  ['generate.mjs', 'driver lock 10 1 unsafe', 'these arguments name no model'],
  ['generate.mjs', 'levels ten', 'these arguments name no model'],
  ['run.mjs', '--runs 0', '--runs takes a whole number'],
  ['run.mjs', '--only nothing', 'no family/name matches'],
  ['run.mjs', '--peer missing', 'is not an executable file'],
])('%s refuses %s', (name, words, message) => {
  expect(script(name, words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('the benchmark runs without a peer', () => {
  const { status, stdout } = script('run.mjs', '--only startup --runs 1');
  expect(stdout).toMatch(/startup\/lock .* than node -e 0.*0 of 1 failed/s);
  expect(status).toBe(0);
});
