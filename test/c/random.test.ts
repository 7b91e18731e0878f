/**
 * Random C programs, compiled by GCC with its sanitizer and run, must end with the values that we compute, and have
 * undefined behaviour where we say so. This writes the program of one seed to a file, and tests only that:
 *
 *     MOPED_TEST_SEED=17 MOPED_TEST_WRITE=p.c npx vitest run test/c/random.test.ts
 */
import { writeFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { LimitError } from '@moped/checker';
import { expect, test } from 'vitest';
import { describeFailure, TEST_TIMEOUT } from '../differential/campaign.js';
import { range } from '../naive/semantics/values.js';
import { FIRST_SEED, SCALE } from '../scale.js';
import { compare } from './random/comparison.js';
import { canCompile, compiledOutcome } from './random/gcc.js';
import { randomProgram } from './random/program.js';

const FULL_SIZE = 120;

/** Enough for both outcomes to occur, and so the least that is run. */
const SAMPLE = 20;

const FILE = process.env.MOPED_TEST_WRITE;
if (FILE) writeFileSync(FILE, randomProgram(FIRST_SEED).text);

const count = FILE ? 1 : Math.max(SAMPLE, Math.ceil(FULL_SIZE * SCALE));
const dataModels = (['LP64', 'ILP32'] as const).filter(canCompile);

test.skipIf(dataModels.length === 0)('random C programs behave as under gcc', { timeout: TEST_TIMEOUT }, async () => {
  const failures: string[] = [];
  const seeds = { faulty: [] as number[], clean: [] as number[], timedOut: [] as number[] };
  for (const seed of range(FIRST_SEED, FIRST_SEED + count - 1)) {
    const program = randomProgram(seed);
    if (!dataModels.includes(program.dialect.dataModel)) continue;
    try {
      const expected = compiledOutcome(program);
      compare(program, expected);
      (expected.fault ? seeds.faulty : seeds.clean).push(seed);
    } catch (error) {
      if (error instanceof LimitError && error.message.startsWith('time limit')) seeds.timedOut.push(seed);
      else failures.push(`MOPED_TEST_SEED=${seed}\n${describeFailure(error, program.dialect, numbered(program.text))}`);
    }
    // Lets the test runner answer its parent during a long run.
    await setImmediate();
  }

  const [shortest] = failures.toSorted((a, b) => a.length - b.length);
  const failed = failures.map((failure) => /\d+/.exec(failure)[0]);
  if (shortest) expect.fail(`the seeds ${failed.join(', ')} failed; the shortest:\n${shortest}`);
  const { faulty, clean, timedOut } = seeds;
  const tried = faulty.length + clean.length + timedOut.length;
  expect(timedOut.length, `the seeds ${timedOut.join(', ')} met the time limit`).toBeLessThanOrEqual(tried / 10);
  if (FILE) return;
  expect(faulty.length, 'programs with undefined behaviour').toBeGreaterThan(0);
  expect(clean.length, 'programs without').toBeGreaterThan(0);
});

function numbered(text: string): string {
  return text.replace(/^(?=.)/gm, (_, at) => `${text.slice(0, at).split('\n').length}`.padEnd(4));
}
