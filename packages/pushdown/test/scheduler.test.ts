import { BddLimitError } from '@moped/bdd';
import { finish, Meter } from '@moped/system';
import { expect, test } from 'vitest';
import { decide } from '../src/scheduling/scheduler.js';

/** An attempt that needs so much work, and holds so many bytes for each unit of it. */
function needing(name, work, { share = 1, bytes = 0, answer = name, starts = [] } = {}) {
  return {
    name,
    isComplete: answer !== null,
    applies: () => true,
    share: () => share,
    *start(_task, meter) {
      const held = { count: 0, bytes: 0 };
      meter.watchAutomaton(held);
      starts.push(meter.work);
      for (let done = 0; done < work; done += 10) {
        held.bytes += 10 * bytes;
        yield* meter.pay(10);
      }
      return answer ? { answer } : undefined;
    },
  };
}

const run = (attempts, { mostBytes = undefined, ...terms } = {}) =>
  finish(decide(attempts, {}, new Meter(() => {}, mostBytes), { turn: 10, ...terms }));

test('a bad guess costs only its share', () => {
  const { answer, attempts } = run([needing('endless', Infinity), needing('quick', 10_000, { share: 1 / 8 })]);
  expect(answer).toBe('quick');
  expect(attempts.map(({ end }) => end)).toEqual(['stopped', 'won']);
  expect(attempts[0].work / 80_000).toBeCloseTo(1, 0);
});

test('an attempt without a share has ever more of the work', () => {
  const partOf = (work) => {
    const { answer, attempts } = run([needing('endless', Infinity), needing('outsider', work, { share: 0 })]);
    expect(answer).toBe('outsider');
    return work / attempts[0].work;
  };
  expect(partOf(10_000) / partOf(100)).toBeCloseTo(10, -0.5);
});

test('one that gives up leaves all turns to the others', () => {
  const { attempts } = run([needing('hopeless', 100, { answer: null }), needing('slow', 10_000)]);
  expect(attempts).toEqual([
    { name: 'hopeless', end: 'gave up', work: 100 },
    { name: 'slow', end: 'won', work: 10_000 },
  ]);
});

test('preferred attempts go first, and the others only if those give up', () => {
  const attempts = [needing('quick', 10), needing('slow', 1000), needing('hopeless', 100, { answer: null })];
  expect(run(attempts, { preferred: [['slow']] }).answer).toBe('slow');
  expect(run(attempts, { preferred: [['hopeless']] }).answer).toBe('quick');
});

test('an attempt that decides a task of its own is resumed, and loses no work', () => {
  const starts = [];
  const inner = [needing('endless', Infinity), needing('inner', 10_000, { starts })];
  const outer = { ...needing('outer', 0), start: (task, meter) => decide(inner, task, meter, { turn: 10 }) };
  const { answer, attempts } = run([needing('endless', Infinity), outer]);
  expect([answer, starts.length]).toEqual(['inner', 1]);
  for (const { work } of attempts) expect(work / 20_000).toBeCloseTo(1, 0);
});

test('deciding can be abandoned after so much work', () => {
  const meter = new Meter(() => {});
  expect(meter.briefly(1000, decide([needing('slow', 10_000)], {}, meter, { turn: 10 }))).toBeUndefined();
  expect(meter.totalWork).toBeLessThan(1200);
});

test('what cannot be resumed is begun again, for ever longer', () => {
  const whole = {
    ...needing('whole', 0),
    start: (_task, meter) =>
      meter.persist(() => ({ answer: Array.from({ length: 1000 }, () => meter.spend(10)).length })),
  };
  const { answer, attempts } = run([needing('endless', Infinity), whole]);
  expect(answer).toBe(1000);
  expect(attempts[1].work).toBeLessThan(30_000);
});

test('without a limit, the attempt that holds most starts again until it fits', () => {
  const starts = [];
  const { answer } = run([needing('large', 3000, { bytes: 2 ** 20, starts }), needing('endless', Infinity)]);
  expect([answer, starts.length]).toEqual(['large', 3]);
});

test("under the user's limit it gives way to the others, unless it is the last that can answer", () => {
  const large = needing('large', 3000, { bytes: 1 });
  expect(run([large, needing('slow', 100_000)], { mostBytes: 1000 }).answer).toBe('slow');
  expect(run([large, needing('search', Infinity, { answer: null })], { mostBytes: 1000 }).answer).toBe('large');
});

test('running out of nodes ends only that attempt, unless it is the last', () => {
  const failing = {
    ...needing('failing', 0),
    start() {
      throw new BddLimitError('too many nodes');
    },
  };
  expect(run([failing, needing('other', 100)]).answer).toBe('other');
  expect(() => run([failing])).toThrow('too many nodes');
});

test.each([
  [
    'V8',
    () => {
      const descend = () => 1 + descend();
      return descend();
    },
  ],
  [
    'Firefox',
    () => {
      throw Object.assign(new Error('too much recursion'), { name: 'InternalError' });
    },
  ],
])('an attempt that fills the call stack of %s gives up, and the others go on', (_, start) => {
  const deep = { ...needing('deep', 0), start };
  const { answer, attempts } = run([deep, { ...needing('search', 100), isComplete: false }]);
  expect([answer, attempts[0].end]).toEqual(['search', 'gave up']);
  expect(() => run([deep])).toThrow('out of stack space');
});
