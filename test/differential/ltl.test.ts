import { FAMILIES, randomSubject } from '../naive/families.js';
import { randomLetters, randomLtl } from '../naive/queries/generate.js';
import { differential } from './campaign.js';
import { ltlQuestion } from './questions.js';

for (const family of FAMILIES) {
  differential(`LTL in ${family}`, {
    models: 60,
    subject: (random) => randomSubject(random, family, { bounded: random.chance(0.3) }),
    question: (random, subject) =>
      ltlQuestion(random, subject, randomLtl(random, randomLetters(random, subject, false))),
  });
}
