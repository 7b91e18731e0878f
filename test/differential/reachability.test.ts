import { FAMILIES, randomSubject } from '../naive/families.js';
import { randomCombination, randomLetters } from '../naive/queries/generate.js';
import { apply } from '../naive/semantics/formulas.js';
import { differential } from './campaign.js';
import { assertionsQuestion, reachQuestion } from './questions.js';

for (const family of FAMILIES) {
  differential(`plain targets in ${family}`, {
    models: 60,
    subject: (random) => randomSubject(random, family, { bounded: random.chance(0.3) }),
    question: (random, subject) => reachQuestion(random, subject, random.pick(subject.targets)),
  });

  differential(`targets with conditions in ${family}`, {
    models: 40,
    subject: (random) => randomSubject(random, family, { bounded: random.chance(0.3) }),
    question(random, subject) {
      const target = random.chance(0.6)
        ? apply('&&', random.pick(subject.names), subject.condition(random))
        : randomCombination(random, randomLetters(random, subject, false), 2);
      return reachQuestion(random, subject, target);
    },
  });
}

differential('assertions', {
  models: 100,
  questionsPerModel: 1,
  subject: (random) => randomSubject(random, 'Boolean Programs'),
  question: assertionsQuestion,
});
