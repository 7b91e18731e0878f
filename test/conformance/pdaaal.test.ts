import { readFileSync } from 'node:fs';
import { check } from '@moped/checker';
import { expect, test } from 'vitest';
import { METHODS } from '../differential/options.js';

const instances = readFileSync(new URL('pdaaal.jsonl', import.meta.url), 'utf8')
  .trimEnd()
  .split('\n')
  .map((line) => JSON.parse(line));

test("PDAAAL's verdicts from both ends, and its longest weights", () => {
  const answers = instances.map(({ model }) => {
    const { verdict, statistics } = check(JSON.stringify(model), { kind: 'reach' }, { attempts: ['both-ends'] });
    expect(statistics.attempts).toMatchObject([{ name: 'both-ends', end: 'won' }]);
    const { trace } = check(JSON.stringify(model), { kind: 'reach' }, { longest: true });
    return { verdict, longest: trace?.unbounded ?? trace?.weight?.toString() };
  });
  expect(answers).toEqual(instances.map(({ verdict, longest }) => ({ verdict, longest })));
});

test.each(METHODS)("PDAAAL's verdicts and shortest weights by %s*", (method) => {
  const answers = instances.map(({ model }) => {
    const ask = (shortest) => check(JSON.stringify(model), { kind: 'reach' }, { method, shortest });
    return { verdict: ask(false).verdict, shortest: ask(true).trace?.weight?.toString() };
  });
  expect(answers).toHaveLength(300);
  expect(answers).toEqual(instances.map(({ verdict, shortest }) => ({ verdict, shortest })));
});
