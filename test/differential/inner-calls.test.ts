import { check } from '@moped/checker';
import { expect, test } from 'vitest';
import { randomSubject } from '../naive/families.js';
import { randomCombination, randomLtl } from '../naive/queries/generate.js';
import { apply } from '../naive/semantics/formulas.js';
import { differential } from './campaign.js';
import { ALL_CALL_FORMS, COMMON_CALL_FORMS, formsAmong, INTEGER_FORMS } from './forms.js';
import { METHODS, randomOptions } from './options.js';
import { deadCodeQuestion } from './program-questions.js';
import {
  replayedAssertionsQuestion,
  replayedLtlQuestion,
  replayedReachQuestion,
  steadyLetters,
  withoutNext,
} from './replayed-questions.js';

const campaign = {
  models: 40,
  questionsPerModel: 1,
  forms: formsAmong(COMMON_CALL_FORMS),
  variants: (random) => [
    { ...randomOptions(random), method: random.pick([...METHODS, undefined]), noteFiniteRuns: random.chance(0.2) },
  ],
  subject: (random) =>
    randomSubject(random, 'programs with integers', { innerCalls: true, events: random.chance(0.5) }),
};
const forwards = { ...campaign, variants: (random) => [randomOptions(random)] };

differential('assertions with calls within expressions', {
  ...forwards,
  models: 150,
  forms: formsAmong([...ALL_CALL_FORMS, ...INTEGER_FORMS]),
  answers: ['holds', 'can fail', 'never reached'],
  question: replayedAssertionsQuestion,
});

differential('dead code with calls within expressions', {
  ...forwards,
  answers: ['unreached', 'always true', 'always false'],
  question: deadCodeQuestion,
});

differential('targets with calls within expressions', {
  ...campaign,
  questionsPerModel: 3,
  question(random, subject) {
    const target = random.chance(0.7)
      ? apply('&&', random.pick(subject.names), subject.condition(random))
      : randomCombination(random, steadyLetters(random, subject), 1);
    return replayedReachQuestion(random, subject, target);
  },
});

differential('LTL without X with calls within expressions', {
  ...campaign,
  questionsPerModel: 2,
  question: (random, subject) =>
    replayedLtlQuestion(random, subject, withoutNext(randomLtl(random, steadyLetters(random, subject)))),
});

test('a result that does not fit fails at its target, after the call', () => {
  const lines = [
    'decl g := F;',
    'int(2) f() begin g := T; return 2; end',
    'main() begin decl int x(1);',
    '  x := f();',
    'end',
  ];
  const { failedAssertion, trace } = check(lines.join('\n'), { kind: 'assertions' });
  expect(failedAssertion).toMatchObject({ kind: 'overflow', location: { line: 4, column: 3 } });
  const { globals, top } = [...trace.steps()].at(-1);
  expect([globals.get('g'), top.name]).toEqual([true, 'main:4']);
});
