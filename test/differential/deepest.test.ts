import assert from 'node:assert/strict';
import { check, replay as replaySaved, toJson } from '@moped/checker';
import { unroll } from '../naive/checking/lassos.js';
import { Runs, TooLarge } from '../naive/checking/runs.js';
import { FAMILIES, randomSubject } from '../naive/families.js';
import { keyOf } from '../naive/semantics/configurations.js';
import { differential } from './campaign.js';
import { replay } from './traces.js';

const HORIZON = 7;

/** Lists the configurations, deepest first, until one is beyond the horizon. */
function deepestOf(runs) {
  const open = runs.steps(runs.start, 2 * HORIZON);
  const seen = new Set();
  let deepest = 0;
  for (let step = open.pop(); step && deepest <= HORIZON; step = open.pop()) {
    if (seen.size > 5000) throw new TooLarge();
    if (seen.size === seen.add(keyOf(step.to)).size) continue;
    deepest = Math.max(deepest, step.to.stack.depth);
    open.push(...runs.steps(step.to, 2 * HORIZON).sort((a, b) => a.to.stack.depth - b.to.stack.depth));
  }
  return deepest;
}

function deepestQuestion(random, subject) {
  const runs = new Runs(subject.model);
  const least = deepestOf(runs);
  return {
    asked: { kind: 'deepest' },
    options: { shortest: random.chance(0.2) },
    answers: [least > HORIZON ? 'deep' : least > 1 ? 'shallow' : 'flat'],
    verify(source, options) {
      const result = check(source, { kind: 'deepest' }, options);
      const { deepest, trace, repeatingCalls } = result;
      assert.ok(
        least > HORIZON ? deepest === 'unbounded' || deepest >= least : deepest === least,
        `not ${deepest}, but ${least}`,
      );
      assert.equal(result.verdict, deepest === 'unbounded' ? 'NO' : 'YES');
      if (deepest === 0 || (!trace && subject.text.includes('==>'))) return;
      const { stem, loop } = replay(subject, runs, trace);
      assert.equal(replaySaved(source, toJson(result)).failure, undefined);
      if (deepest !== 'unbounded') return assert.equal(stem.at(-1).stack.depth, deepest);
      assert.ok(trace.drifting || unroll(runs, stem, loop, []), 'the loop cannot repeat');
      assert.ok(repeatingCalls.length > 0);
      assert.equal(repeatingCalls.length, loop.at(-1).stack.depth - stem.at(-1).stack.depth);
    },
  };
}

for (const family of [...FAMILIES, 'programs with integers']) {
  differential(`the deepest stack in ${family}`, {
    models: 80,
    questionsPerModel: 1,
    answers: ['deep', 'shallow', 'flat'],
    subject: (random) =>
      randomSubject(random, family, {
        bounded: random.chance(0.3),
        rewriting: random.chance(0.3),
        checkpoints: random.chance(0.2),
      }),
    question: deepestQuestion,
  });
}
