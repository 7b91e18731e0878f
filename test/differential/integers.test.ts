import { check } from '@moped/checker';
import { expect } from 'vitest';
import { PROVED, surprises, testWithZ3 } from '../evidence/z3.js';
import { holdsInitially } from '../naive/checking/ctl.js';
import { configurationGraph } from '../naive/checking/graph.js';
import { randomSubject } from '../naive/families.js';
import { randomCtl, randomLetters, randomLtl } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import { Random } from '../naive/random.js';
import { apply } from '../naive/semantics/formulas.js';
import { range } from '../naive/semantics/values.js';
import { enough, SCALE } from '../scale.js';
import { differential } from './campaign.js';
import { formsAmong, INTEGER_FORMS } from './forms.js';
import { METHODS, randomOptions } from './options.js';
import { deadCodeQuestion, statusesQuestion } from './program-questions.js';
import { assertionsQuestion, chooseRuns, ltlQuestion, reachQuestion, verdictQuestion } from './questions.js';

const subject = (random: Random) => randomSubject(random, 'programs with integers');
const campaign = {
  models: 40,
  questionsPerModel: 1,
  variants: (random: Random) => [{}, { ...randomOptions(random), method: random.pick(METHODS) }],
  subject,
};
const forwards = { ...campaign, variants: (random: Random) => [randomOptions(random)] };

differential('assertions with integers', { ...campaign, question: assertionsQuestion, answers: ['YES'] });

differential('targets with integers', {
  ...campaign,
  questionsPerModel: 2,
  question: (random, model) =>
    reachQuestion(random, model, apply('&&', random.pick(model.names), model.condition(random))),
});

differential('LTL with integers', {
  ...campaign,
  question: (random, model) => ltlQuestion(random, model, randomLtl(random, randomLetters(random, model, false))),
});

differential('CTL* with integers', {
  ...campaign,
  models: 20,
  subject: (random) => randomSubject(random, 'programs with integers', { bounded: true }),
  question(random, model) {
    const { runs, options } = chooseRuns(random, model, { stutter: random.chance(0.6) });
    const formula = randomCtl(random, randomLetters(random, model, false));
    const holds = holdsInitially(configurationGraph(runs, Infinity), formula);
    return verdictQuestion({ kind: 'ctl', formula: printFormula(formula, random) }, options, holds, () => {});
  },
});

differential('statuses with integers', {
  ...forwards,
  models: 200,
  forms: formsAmong(INTEGER_FORMS),
  answers: ['holds', 'can fail', 'never reached'],
  question: statusesQuestion,
});

differential('dead code with integers', {
  ...forwards,
  answers: ['unreached', 'always true', 'always false'],
  question: deadCodeQuestion,
});

testWithZ3('Z3 confirms the certificates of programs with integers', () => {
  const certificates = range(1, Math.ceil(60 * SCALE)).flatMap((seed) => {
    const random = new Random(seed);
    const { text, targets } = subject(random);
    const queries = [
      { kind: 'assertions' },
      { kind: 'reach', target: printFormula(random.pick(targets), random) },
    ] as const;
    const proofs = queries.map(
      (query) => check(text, query, { ...randomOptions(random), certificate: true }).certificate,
    );
    return proofs.filter(Boolean).map((proof) => [text, proof]);
  });
  expect(certificates.length).toBeGreaterThan(enough(15));
  expect(surprises(certificates, PROVED)).toEqual([]);
});
