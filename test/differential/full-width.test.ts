import { check, LimitError } from '@moped/checker';
import { afterEach, describe, expect, vi } from 'vitest';
import { Guesses } from '../../packages/pushdown/src/predicates/guesses.js';
import { Precision } from '../../packages/pushdown/src/predicates/precision.js';
import { Ranking } from '../../packages/pushdown/src/predicates/ranking.js';
import { PROVED, surprises, testWithZ3 } from '../evidence/z3.js';
import { holdsOnAllRuns } from '../naive/checking/ltl.js';
import { randomSubject } from '../naive/families.js';
import { randomLetters, randomLtl } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import { Random } from '../naive/random.js';
import { apply, FALSE } from '../naive/semantics/formulas.js';
import { range } from '../naive/semantics/values.js';
import { enough, FIRST_SEED, SCALE } from '../scale.js';
import { differential, seededTest } from './campaign.js';
import { countingProgram, movingProgram } from './counting-programs.js';
import { deadCodeQuestion, statusesQuestion } from './program-questions.js';
import { assertionsQuestion, chooseRuns, ltlQuestion, reachQuestion, verdictQuestion } from './questions.js';

const NAMES = ['values', 'predicates', 'ranges'];

/** Each alone, and each beside another with turns so short that both are broken off all the time. */
const variants = (random) => [
  ...NAMES.map((name) => ({ attempts: [name] })),
  { attempts: random.sample(NAMES, 2), turn: 1 },
];
const subject = (random) => randomSubject(random, 'programs with integers', { innerCalls: false });
const campaign = { models: 60, questionsPerModel: 1, variants, subject };

const targetQuestion = (random, model) =>
  reachQuestion(random, model, apply('&&', random.pick(model.names), model.condition(random)));
const formulaQuestion = (random, model) =>
  ltlQuestion(random, model, randomLtl(random, randomLetters(random, model, false)));

function terminationQuestion(random, model) {
  const ends = holdsOnAllRuns(chooseRuns(random, model, {}).runs, FALSE);
  return verdictQuestion({ kind: 'termination' }, {}, ends, ({ trace }) =>
    expect(trace?.kind).toBe(ends ? undefined : 'lasso'),
  );
}

differential('at full width: assertions', { ...campaign, question: assertionsQuestion, answers: ['YES'] });
differential('at full width: targets', { ...campaign, questionsPerModel: 2, question: targetQuestion });
differential('at full width: LTL', { ...campaign, question: formulaQuestion });
differential('at full width: termination', { ...campaign, question: terminationQuestion });
differential('at full width: statuses', {
  ...campaign,
  answers: ['holds', 'can fail', 'never reached'],
  question: statusesQuestion,
});
differential('at full width: dead code', {
  ...campaign,
  models: 30,
  answers: ['unreached'],
  question: deadCodeQuestion,
});

describe('with random guesses', () => {
  afterEach(() => vi.restoreAllMocks());

  /** Predicates, thresholds, estimates and ranking functions are all drawn by lot. */
  function guessAtRandom(random) {
    const number = () => BigInt(random.between(-4, 9));
    const sumOf = (names, terms) =>
      random.several(1, 2, () => terms.of(random.pick(names))).reduce((a, b) => terms.sum(a, b, number()));
    vi.restoreAllMocks();
    const [{ refine }, { include }] = [Precision.prototype, Guesses.prototype];
    vi.spyOn(Precision.prototype, 'thresholdsOf').mockImplementation(() =>
      random.several(0, 3, number).sort((a, b) => Number(a - b)),
    );
    vi.spyOn(Precision.prototype, 'refine').mockImplementation(function () {
      const { terms, formulas } = this.vocabulary.executor.prover;
      const names = [...this.vocabulary.names.keys()];
      const drawn = names.map(() => formulas.compare('<', sumOf(names, terms), terms.constant(number())));
      return (
        this.round < 3 &&
        refine.call(
          this,
          drawn.filter(({ kind }) => kind === 'in'),
        )
      );
    });
    vi.spyOn(Guesses.prototype, 'include').mockImplementation(function (sample) {
      const [low, high] = [number(), number()];
      include.call(this, sample, () => ({ low, high }), 0);
    });
    vi.spyOn(Ranking.prototype, 'guessTerms').mockImplementation(function ([{ from }]) {
      const names = this.vocabulary.unknownsAt(from.point);
      return names.map(() => sumOf(names, this.tabulation.executor.prover.terms));
    });
    return [{ attempts: ['predicates'] }];
  }

  differential('targets', { ...campaign, questionsPerModel: 3, variants: guessAtRandom, question: targetQuestion });
  differential('termination', { ...campaign, variants: guessAtRandom, question: terminationQuestion });
});

/** The verdict, if this attempt gives one within so much work. */
function verdictOf(text, query, name, options = {}) {
  const source = { content: text, name: 'random.c' };
  try {
    const result = check(source, query, { ...options, attempts: [name], noteFiniteRuns: false, maxWork: 1e6 });
    return result.statistics.attempts.find(({ end }) => end === 'won').name === name ? result : undefined;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

const confirmed = new Map();

seededTest(
  'the attempts agree on programs that count',
  120,
  (random) => {
    const text = countingProgram(random);
    const query = random.pick([
      { kind: 'reach', target: 'wrong' },
      { kind: 'reach', target: 'wrong' },
      { kind: 'termination' },
    ]);
    const answers = ['forwards', ...NAMES].flatMap((name) => {
      const verdict = verdictOf(text, query, name)?.verdict;
      return verdict ? [`${name} ${verdict}`] : [];
    });
    for (const answer of answers.length > 1 ? answers : []) confirmed.set(answer, (confirmed.get(answer) ?? 0) + 1);
    return new Set(answers.map((answer) => answer.split(' ')[1])).size > 1
      ? [`${query.kind}: ${answers}\n${text}`]
      : [];
  },
  () => {
    for (const answer of NAMES.flatMap((name) => [`${name} YES`, `${name} NO`]))
      expect(confirmed.get(answer), answer).toBeGreaterThan(5);
  },
);

const merged = { YES: 0, NO: 0 };

seededTest(
  'values that are only moved about can be merged',
  300,
  (random) => {
    const text = movingProgram(random);
    const [expected, { verdict, statistics }] = ['forwards', 'ranges'].map((name) =>
      check(text, { kind: 'assertions' }, { attempts: [name] }),
    );
    if (statistics.attempts[0].end === 'won') merged[verdict]++;
    return verdict === expected.verdict ? [] : [text];
  },
  () => expect(Math.min(merged.YES, merged.NO)).toBeGreaterThan(20),
);

const seeds = (count) => range(FIRST_SEED, FIRST_SEED + Math.ceil(count * SCALE) - 1);

testWithZ3('Z3 confirms the certificates of values and of predicates', () => {
  const certificates = seeds(60).flatMap((seed) => {
    const random = new Random(seed);
    const [{ text, targets }, program] = [subject(random), countingProgram(random)];
    const query = { kind: 'reach', target: printFormula(random.pick(targets), random) };
    return ['values', 'predicates'].flatMap((name) => [
      [`${name} ${query.target}\n${text}`, check(text, query, { attempts: [name], certificate: true }).certificate],
      [
        `${name}\n${program}`,
        verdictOf(program, { kind: 'reach', target: 'wrong' }, name, { certificate: true })?.certificate,
      ],
    ]);
  });
  // Z3 may take any time over a quantifier.
  const given = certificates.filter(([, certificate]) => certificate && ![...certificate].join('').includes('(exists'));
  expect(given.length).toBeGreaterThan(enough(40));
  expect(surprises(given, PROVED)).toEqual([]);
});

const printed = { YES: 0, NO: 0 };

seededTest(
  'an abstraction that is printed can be read, and has the verdict',
  80,
  (random) => {
    const text = countingProgram(random);
    const result = verdictOf(text, { kind: 'reach', target: 'wrong' }, 'predicates', { abstractProgram: true });
    if (!result) return [];
    printed[result.verdict]++;
    return check(result.abstractProgram, { kind: 'reach' }).verdict === result.verdict ? [] : [text];
  },
  () => expect(Math.min(printed.YES, printed.NO)).toBeGreaterThan(5),
);
