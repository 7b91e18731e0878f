import { THREAD_ATTEMPT_NAMES } from '@moped/threads';
import { differential } from '../differential/campaign.js';
import { COMMON_CALL_FORMS, formsAmong, INTEGER_FORMS } from '../differential/forms.js';
import { deadCodeAmong } from '../differential/program-questions.js';
import { steadyLetters, withoutNext } from '../differential/replayed-questions.js';
import { randomSubject } from '../naive/families.js';
import { randomCombination, randomLtl } from '../naive/queries/generate.js';
import { apply } from '../naive/semantics/formulas.js';
import {
  assertionsQuestion,
  deadlockQuestion,
  ltlQuestion,
  reachQuestion,
  statusesQuestion,
} from './typed-questions.js';
import { TypedThreads } from './typed-threads.js';

const THREAD_FORMS = ['starts with the same text', 'atomic_begin', 'back at the first statement'];

/** Tries until the naive checker can list the states. */
function randomThreads(random, innerCalls) {
  const subject = randomSubject(random, 'programs with integers', {
    threads: true,
    bounded: true,
    events: true,
    innerCalls,
  });

  const bounds = {
    threads: random.pick([2, 3, 3]),
    contexts: random.pick([undefined, undefined, undefined, 1, 2, 3, 4]),
  };
  const interleavings = new TypedThreads(subject.model, bounds);
  return interleavings.isCut
    ? randomThreads(random, innerCalls)
    : { ...subject, bounds, countsSteps: !innerCalls, interleavings };
}

function randomReductions(random) {
  return {
    noteFiniteRuns: random.chance(0.2),
    symmetry: random.chance(0.7),
    partialOrder: random.chance(0.7),
    turn: random.pick([undefined, undefined, 100]),
    attempts: random.pick([undefined, [random.pick(THREAD_ATTEMPT_NAMES)]]),
  };
}

/** A bound on threads that is never met may as well be left out, which admits the proofs. */
function withinBounds(question) {
  return (random, subject) => {
    const asked = question(random, subject);
    const isNeeded = subject.interleavings.hasSkippedStart || random.chance(0.5);
    return { ...asked, options: { ...asked.options, ...subject.bounds, ...(!isNeeded && { threads: undefined }) } };
  };
}

function randomTarget(random, subject) {
  const name = () => random.pick(subject.names);
  return random.oneOf(
    [2, () => apply('&&', name(), subject.condition(random))],
    [1, () => apply('&&', name(), name())],
    [1, () => randomCombination(random, steadyLetters(random, subject), 1)],
  );
}

function randomQuestion(random, subject) {
  const formula = () => randomLtl(random, steadyLetters(random, subject));
  return random.oneOf(
    [3, () => reachQuestion(random, subject, randomTarget(random, subject))],
    [1, () => assertionsQuestion(random, subject)],
    [1, () => deadlockQuestion(random, subject)],
    [1.5, () => ltlQuestion(random, subject, subject.countsSteps ? formula() : withoutNext(formula()))],
    [1, () => statusesQuestion(random, subject)],
    [1, () => deadCodeAmong(subject.model, subject.interleavings.reached())],
  );
}

for (const [title, innerCalls, forms] of [
  ['threads with integers', false, INTEGER_FORMS],
  ['threads with calls within expressions', true, COMMON_CALL_FORMS],
])
  differential(title, {
    models: 60,
    questionsPerModel: 6,
    answers: ['YES', 'NO', 'can fail', 'never reached', 'unreached'],
    forms: formsAmong([...THREAD_FORMS, ...forms], ({ interleavings }) => interleavings.reached()),
    subject: (random) => randomThreads(random, innerCalls),
    variants: (random) => [randomReductions(random)],
    question: withinBounds(randomQuestion),
  });
