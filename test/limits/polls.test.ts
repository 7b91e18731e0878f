import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { inRepository, scratchFolder } from '../cli/harness.js';
import { SCALE, sampled } from '../scale.js';
import { CountedCommand, WORK_PER_MEGABYTE, WORK_PER_MS } from './counting.js';
import { LARGE, type Large } from './large.js';
import { questionsAbout } from './questions.js';

/** The most work between two polls: a few hundredths of a second. Reading one chunk of a file takes two thirds of it. */
const MOST_GAP = 2_000_000;
/** Memory is looked at in every twentieth millisecond only. */
const MOST_MEMORY_GAP = MOST_GAP + 20 * WORK_PER_MS;
/** A run is followed for so long. */
const MOST_WORK = SCALE >= 1 ? 20_000_000 : 8_000_000;
const TINY_WORK = 500_000;

const scratch = scratchFolder();
let command: CountedCommand;
beforeAll(() => {
  command = new CountedCommand(inRepository('packages/cli/src/index.ts'));
});
afterAll(() => command.close());

const timeFor = (work: number) => ['--timeout', `${work / WORK_PER_MS}ms`];
const memoryFor = (work: number) => ['--memory', `${work / WORK_PER_MEGABYTE}`];

async function expectLimitsToHold({ file, text, reached }: Large, question: readonly string[]): Promise<void> {
  const model = scratch.write(file, text);
  scratch.write('claim.txt', `never { do :: true :: (${reached}) -> break od }`);
  if (question[0] === 'replay') {
    const saving = await command.run(['-rt', model, reached, '--json', ...timeFor(MOST_WORK)], MOST_GAP);
    if (saving.status !== 0) return;
    scratch.write('trace.json', saving.stdout);
  }
  const args = question.map((argument) => argument.replace(/^%/, scratch.folder));
  const { status, stderr, timeGap, memoryGap, culprits } = await command.run(
    [...args, ...timeFor(MOST_WORK)],
    MOST_GAP,
  );
  expect(timeGap, `no poll in\n${culprits.join('\n')}\n`).toBeLessThan(MOST_GAP);
  expect(memoryGap).toBeLessThan(MOST_MEMORY_GAP);
  expect([0, 3], stderr).toContain(status);

  for (const limit of [timeFor(TINY_WORK), memoryFor(TINY_WORK)]) {
    const stopped = await command.run([...args, ...limit], MOST_GAP);
    expect(stopped.work, limit[0]).toBeLessThan(TINY_WORK + MOST_MEMORY_GAP);
    expect([0, 3], stopped.stderr).toContain(stopped.status);
  }
}

describe('the limits hold', () => {
  const cases = Object.entries(LARGE).flatMap(([direction, modelOf]) => {
    const large = modelOf(Math.max(1, SCALE));
    const titleOf = (question: string[]) => question.map((argument) => argument.slice(0, 30)).join(' ');
    return questionsAbout(large).map((question) => ({ title: `${direction}: ${titleOf(question)}`, large, question }));
  });
  // Each case is three runs, so `npm test` takes less than its usual share.
  const chosen = sampled(cases).filter((_, at) => SCALE >= 1 || at % 2 === 1);
  for (const { title, large, question } of chosen) test(title, () => expectLimitsToHold(large, question));
});

describe.each([
  ['time', timeFor(MOST_WORK)],
  ['memory', memoryFor(MOST_WORK)],
])('a small program reaches the %s limit', (resource, limit) => {
  const filling = `decl seen[200] := F; decl int k(8) := 0;
void main() begin while k < 200 do seen[k] := T; k := k + 1; od end`;
  const copying = `decl a[4096], b[4096]; decl int i(12);
void main() begin ${'a[i] := b[i]; '.repeat(200)} assert a[i]; end`;

  test.each([
    ['writing the result', ['--set', 'reachable', scratch.write('filling.bp', filling)]],
    ['reading the model', ['--assertions', scratch.write('copying.bp', copying)]],
  ])('while %s', async (phase, args) => {
    const { status, stderr, work } = await command.run([...args, ...limit], MOST_GAP);
    expect([status, stderr]).toEqual([3, expect.stringMatching(`${resource} limit .* while ${phase}`)]);
    expect(work).toBeLessThan(MOST_WORK + MOST_MEMORY_GAP);
  });
});
