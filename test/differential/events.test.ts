import { holdsInitially } from '../naive/checking/ctl.js';
import { configurationGraph } from '../naive/checking/graph.js';
import { randomSubject } from '../naive/families.js';
import { matching, randomCombination, randomCtl, randomLetters, randomLtl } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import { apply } from '../naive/semantics/formulas.js';
import { ANY_FRAME } from '../naive/semantics/patterns.js';
import { differential } from './campaign.js';
import { formsAmong } from './forms.js';
import { METHODS, randomOptions } from './options.js';
import { chooseRuns, verdictQuestion } from './questions.js';
import { replayedLtlQuestion, replayedReachQuestion } from './replayed-questions.js';

const programWith = (features) => (random) =>
  randomSubject(random, random.pick(['Boolean Programs', 'programs with integers']), { events: true, ...features });

const campaign = {
  models: 50,
  questionsPerModel: 2,
  forms: formsAmong(['back at the first statement']),
  variants: (random) => [
    { ...randomOptions(random), method: random.pick([...METHODS, undefined]), noteFiniteRuns: random.chance(0.2) },
  ],
  subject: programWith({}),
};

const eventsOf = ({ names }) => names.filter(({ text }) => /^(call|return)\(/.test(text));

/** Most are events. */
function letters(random, subject) {
  const [event, any] = [{ ...subject, names: eventsOf(subject) }, subject].map((each) =>
    randomLetters(random, each, false),
  );
  return () => (random.chance(0.7) ? event() : any());
}

/** Sometimes an event of the only frame. */
function start(random, subject) {
  if (!random.chance(0.25)) return undefined;
  return apply('&&', random.pick(eventsOf(subject)), matching(ANY_FRAME));
}

differential('call(f) and return(f) in targets', {
  ...campaign,
  question(random, subject) {
    const entries = subject.names.filter(({ text }) => text.endsWith('_entry'));
    const event = random.pick(eventsOf(subject));
    const target = random.oneOf(
      [2, () => apply('&&', event, subject.condition(random))],
      [1, () => randomCombination(random, letters(random, subject), 1)],
      [entries.length, () => isBackAt(random.pick(entries), subject)],
    );
    return replayedReachQuestion(random, subject, target, { from: start(random, subject), countsSteps: true });
  },
});

function isBackAt(entry, subject) {
  const procedure = entry.text.match(/(\w+)_entry$/)[1];
  return apply(
    '&&',
    entry,
    apply(
      '!',
      subject.names.find(({ text }) => text === `call(${procedure})`),
    ),
  );
}

differential('call(f) and return(f) in LTL', {
  ...campaign,
  question(random, subject) {
    const event = random.pick(eventsOf(subject));
    const formula = random.oneOf(
      [3, () => randomLtl(random, letters(random, subject))],
      [1, () => apply('G', apply('->', event, apply('X', apply('G', apply('!', event)))))],
    );
    return replayedLtlQuestion(random, subject, formula, start(random, subject));
  },
});

differential('call(f) and return(f) in CTL*', {
  ...campaign,
  models: 30,
  subject: programWith({ bounded: true }),
  question(random, subject) {
    const from = start(random, subject);
    const { runs, options } = chooseRuns(random, subject, { from, stutter: random.chance(0.6) });
    const formula = randomCtl(random, letters(random, subject));
    const holds = holdsInitially(configurationGraph(runs, 1), formula);
    return verdictQuestion({ kind: 'ctl', formula: printFormula(formula, random) }, options, holds, () => {});
  },
});
