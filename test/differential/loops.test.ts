import { check } from '@moped/checker';
import { expect, test } from 'vitest';
import { range } from '../naive/semantics/values.js';
import { seededTest } from './campaign.js';
import { randomOptions } from './options.js';

const SIZE = 16;

/** A step of a loop over `x` and `y`, as text and as a function. */
function randomStep(random) {
  const [bound, gain] = [random.pick(range(4, SIZE)), random.pick([1, 1, 2, 3])];
  return random.pick([
    { text: `x < ${bound} & x' = x + ${gain} & y' = y`, next: (x, y) => x < bound && [x + gain, y] },
    { text: `y < x & y' = y + ${gain} & x' = x`, next: (x, y) => y < x && [x, y + gain] },
    { text: `x' = x + 1 & y' = y + ${gain}`, next: (x, y) => [x + 1, y + gain] },
    { text: `x = ${bound - 1} & x' = y & y' = x`, next: (x, y) => x === bound - 1 && [y, x] },
  ]);
}

const verdicts: string[] = [];
seededTest(
  'loops that are taken all at once reach what their single turns do',
  60,
  (random) => {
    const steps = random.several(1, 3, () => randomStep(random));
    const rules = steps.map(({ text }) => `p <a> --> p <a> (${text})`).join('\n');
    const model = `global int x(4); local (a) int y(4); (p (x = 0) <a (y = 0)>) ${rules}`;
    const reached = new Map([['0,0', [0, 0]]]);
    for (const [x, y] of reached.values())
      for (const after of steps.map(({ next }) => next(x, y)))
        if (after && Math.max(...after) < SIZE) reached.set(`${after}`, after);
    return random
      .several(4, 4, () => random.pick([...reached.values()]).map((value) => value + random.pick([0, 0, 1])))
      .flatMap(([x, y]) => {
        const expected = reached.has(`${x},${y}`) ? 'YES' : 'NO';
        const options = { ...randomOptions(random), trace: false };
        verdicts.push(expected);
        const { verdict } = check(model, { kind: 'reach', target: `{x = ${x} & y = ${y}}` }, options);
        return verdict === expected ? [] : [`${model}\n${x},${y} with ${JSON.stringify(options)}: ${verdict}`];
      });
  },
  () => expect(new Set(verdicts).size).toBe(2),
);

test('counting to four thousand million takes no turn for each number', () => {
  const model = `global int x(32); (p (x = 0) <a>) p <a> --> p <a> (x < 4000000000 & x' = x + 2)`;
  const verdictOf = (value) =>
    check(model, { kind: 'reach', target: `{x = ${value}}` }, { trace: false, timeoutSeconds: 60 }).verdict;
  expect([4e9, 4e9 - 1, 4e9 + 2].map(verdictOf)).toEqual(['YES', 'NO', 'NO']);
});
