import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { inRepository, scratchFolder } from './harness.js';

const { folder, write } = scratchFolder();
const bench = (tasks) =>
  spawnSync(process.execPath, [inRepository('bench/run.mjs'), '--tasks', tasks, '--runs', '1'], { encoding: 'utf8' });

test('the benchmark counts the right and the wrong verdicts in a folder of tasks', () => {
  expect(bench(folder)).toMatchObject({ status: 2, stderr: expect.stringContaining('no moped-suite.tsv') });
  write('ends.c', 'int main(void) {}');
  write('moped-suite.tsv', 'model\targuments\tverdict\nends.c\t--termination\tYES\nends.c\t--assertions\tYES\n');
  expect(bench(folder)).toMatchObject({ status: 1, stdout: expect.stringContaining('1 of 2 right, 1 wrong') });
});
