import assert from 'node:assert/strict';
import { redundantChecks } from '@moped/checker';
import { checkpointOutcomes } from '../naive/checking/reachability.js';
import { Runs } from '../naive/checking/runs.js';
import { FAMILIES, randomSubject } from '../naive/families.js';
import { type Letters, randomCombination, randomLetters, randomLtl } from '../naive/queries/generate.js';
import type { Random } from '../naive/random.js';
import { apply, type Formula } from '../naive/semantics/formulas.js';
import type { Subject } from '../naive/subject.js';
import { differential, type Question } from './campaign.js';
import { ltlQuestion, reachQuestion } from './questions.js';

function reachOrLtl(random: Random, subject: Subject, letter: Letters, from?: Formula): Question {
  if (random.chance(0.5)) return ltlQuestion(random, subject, randomLtl(random, letter), from);
  const target = random.chance(0.3) ? random.pick(subject.targets) : randomCombination(random, letter, 1);
  return reachQuestion(random, subject, target, from);
}

function anyQuestion(random: Random, subject: Subject): Question {
  return reachOrLtl(random, subject, randomLetters(random, subject, random.chance(0.25)));
}

for (const family of FAMILIES) {
  differential(`stack patterns in ${family}`, {
    models: 30,
    subject: (random) => randomSubject(random, family, { bounded: random.chance(0.3) }),
    question: (random, subject) => reachOrLtl(random, subject, randomLetters(random, subject, true)),
  });

  differential(`other initial configurations in ${family}`, {
    models: 20,
    subject: (random) => randomSubject(random, family, { uniformResults: true, checkpoints: random.chance(0.15) }),
    question(random, subject) {
      const letter = randomLetters(random, subject, random.chance(0.5));
      const from = random.chance(0.3) ? letter() : apply('&&', random.pick(subject.targets), letter());
      return reachOrLtl(random, subject, randomLetters(random, subject, random.chance(0.25)), from);
    },
  });

  differential(`checkpoints in ${family}`, {
    models: 25,
    subject: (random) => randomSubject(random, family, { checkpoints: true, bounded: random.chance(0.3) }),
    question: anyQuestion,
  });

  differential(`redundant checks in ${family}`, {
    models: 80,
    questionsPerModel: 1,
    answers: ['always', 'never', 'unreached', 'needed'],
    subject: (random) => randomSubject(random, family, { checkpoints: true }),
    question(_, subject) {
      const expected = checkpointOutcomes(new Runs(subject.model));
      return {
        asked: { kind: 'redundant checks' },
        answers: expected.map(({ outcome }) => outcome),
        verify(source, options) {
          const checks = redundantChecks(source, options).checks.map(({ location, outcome }) => ({
            ...location,
            outcome,
          }));
          checks.sort((a, b) => a.line - b.line || a.column - b.column);
          assert.deepEqual(
            checks.map(({ line, outcome }) => ({ line, outcome })),
            expected,
          );
        },
      };
    },
  });
}

for (const family of ['explicit systems', 'symbolic systems'] as const) {
  differential(`rewriting in ${family}`, {
    models: 30,
    subject: (random) =>
      randomSubject(random, family, { rewriting: true, bounded: random.chance(0.4), checkpoints: random.chance(0.15) }),
    question: anyQuestion,
  });
}
