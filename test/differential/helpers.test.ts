import assert from 'node:assert/strict';
import { check, LimitError, toJson } from '@moped/checker';
import { expect } from 'vitest';
import { ROLE } from '../../packages/checker/src/crew.js';
import { FAMILIES, randomSubject } from '../naive/families.js';
import { randomProgram } from '../threads/programs.js';
import { seededTest } from './campaign.js';
import { countingProgram } from './counting-programs.js';

/**
 * Helpers that run in this thread. Each takes some turns at once, and dies. Its messages then come late, and it falls
 * silent now and then, all at random.
 */
function randomLeader(random, run, { takesFirst, onAnswer }) {
  const start = (duty) => {
    const messages = [];
    const life = random.pick([0, 3, 20, 80, 80]);
    const left = new Error('left');
    const leave = () => {
      throw left;
    };
    const send = (message) => messages.push(structuredClone(message)) > life && leave();
    assert.throws(() => run({ duty, send, leave }), left);
    return {
      isWorking: () => messages.length > 0 && random.chance(0.9),
      receive() {
        const message = random.chance(0.6) ? messages.shift() : undefined;
        if (message?.turn.answer) onAnswer();
        return message;
      },
      stop() {},
    };
  };
  let time = 0;
  // The race begins at 0, and the clock then jumps at random.
  const now = () => {
    const before = time;
    time += random.pick([0, 500, 500]);
    return before;
  };
  return { mostHelpers: random.pick([1, 1, 2, 4]), takesFirst: () => takesFirst, now, start, wait() {} };
}

/** All of it but the time and the sizes of the tables. */
function outputOf(result) {
  const { statistics, ...rest } = JSON.parse(toJson(result));
  return { ...rest, attempts: statistics.attempts, work: Math.round(statistics.work / 100) };
}

function unlessLong(run) {
  try {
    return run();
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

function sequentialCase(family) {
  return (random) => {
    const { text, language, defines, targets } = randomSubject(random, family);
    const { text: target } = random.pick(targets);
    const query = random.pick([{ kind: 'reach', target }, { kind: 'reach', target }, { kind: 'termination' }]);
    return { source: { content: text, language }, query, options: { defines, shortest: random.chance(0.2) } };
  };
}

const CASES = {
  ...Object.fromEntries([...FAMILIES, 'programs with integers'].map((family) => [family, sequentialCase(family)])),
  'C that counts': (random) => ({
    source: { content: countingProgram(random), name: 'random.c' },
    query: { kind: 'reach', target: 'wrong' },
  }),
  threads: (random) => ({
    source: randomProgram(random.between(1, 1e6), { recursion: random.chance(0.5) }).text,
    query: { kind: 'reach', target: 'f3 && g3' },
    options: { threads: 3, contexts: 3 },
    isVerdictAlone: true,
  }),
};

for (const [kind, randomCase] of Object.entries(CASES)) {
  let answers = 0;
  const onAnswer = () => answers++;
  const attempt = (random) => {
    const { source, query, options, isVerdictAlone } = randomCase(random);
    const turn = random.pick([30, 300, 3000]);
    const run = (role, more) => check(source, query, { ...options, turn, ...more, [ROLE]: role });
    const alone = unlessLong(() => run(undefined, { maxWork: 1e6 }));
    if (!alone) return [];
    const about = `${JSON.stringify(query)}\n${source.content ?? source}`;
    assert.equal(run(randomLeader(random, run, { takesFirst: true, onAnswer })).verdict, alone.verdict, about);
    // With threads there are helpers only if any proof will do. A trace must still be the same.
    const leader = randomLeader(random, run, { takesFirst: false, onAnswer });
    if (isVerdictAlone) leader.takesFirst = (found) => !found;
    if (!isVerdictAlone || alone.trace) expect(outputOf(run(leader)), about).toEqual(outputOf(run(undefined)));
    return [];
  };
  seededTest(`helpers change nothing in ${kind}`, 60, attempt, () => expect(answers).toBeGreaterThan(2));
}
