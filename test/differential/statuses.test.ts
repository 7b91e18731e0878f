import { randomSubject } from '../naive/families.js';
import type { Random } from '../naive/random.js';
import { differential } from './campaign.js';
import { randomOptions } from './options.js';
import { deadCodeQuestion, statusesQuestion } from './program-questions.js';

const campaign = {
  models: 120,
  questionsPerModel: 1,
  variants: (random: Random) => [{}, randomOptions(random)],
  subject: (random: Random) => randomSubject(random, 'Boolean Programs', { checkpoints: random.chance(0.3) }),
};

differential('the status of every assertion', {
  ...campaign,
  answers: ['holds', 'can fail', 'never reached'],
  question: statusesQuestion,
});

differential('dead code', {
  ...campaign,
  answers: ['unreached', 'always true', 'always false'],
  question: deadCodeQuestion,
});
