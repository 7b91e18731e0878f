import assert from 'node:assert/strict';
import { check, equivalent, replay as replaySaved, toJson } from '@moped/checker';
import { expect, test } from 'vitest';
import { unroll } from '../naive/checking/lassos.js';
import { sampleLassos } from '../naive/checking/sampling.js';
import { FAMILIES, randomSubject } from '../naive/families.js';
import { randomCaret, randomLetters } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import { apply, proposition } from '../naive/semantics/formulas.js';
import { NestedWord } from '../naive/semantics/nested-words.js';
import { differential, seededTest } from './campaign.js';
import { chooseRuns } from './questions.js';
import { replay } from './traces.js';

/** Frames cannot be followed through some rewriting rules. */
function checkUnlessRefused(source, query, options) {
  try {
    return check(source, query, options);
  } catch (error) {
    if (source.content.includes('==>') && error.message.includes('replaces several symbols')) return undefined;
    throw error;
  }
}

/** A NO is confirmed by its counterexample. A YES must hold of every run that has been sampled. */
function caretQuestion(random, subject, formula) {
  const { runs, options } = chooseRuns(random, subject, { stutter: random.chance(0.6) });
  const violation = sampleLassos(runs, random).find(({ stem, loop }) => !new NestedWord(stem, loop).satisfies(formula));
  const query = { kind: 'ltl', formula: printFormula(formula, random) };
  return {
    asked: query,
    options: { ...options, shortest: random.chance(0.2) },
    answers: [violation ? 'NO' : 'YES'],
    verify(source, allOptions) {
      const result = checkUnlessRefused(source, query, allOptions);
      if (!result) return;
      if (result.verdict === 'YES') return assert.equal(violation, undefined, 'a run violates the formula');
      const { stem, loop } = replay(subject, runs, result.trace);
      assert.equal(replaySaved(source, toJson(result)).failure, undefined);
      // The later turns of such a loop have other values.
      if (result.trace.drifting) return;
      assert.ok(unroll(runs, stem, loop, []), 'the loop cannot repeat');
      assert.ok(!new NestedWord(stem, loop).satisfies(formula), 'the lasso satisfies the formula');
    },
  };
}

for (const family of [...FAMILIES, 'programs with integers']) {
  differential(`CaRet in ${family}`, {
    models: 60,
    subject: (random) => randomSubject(random, family, { rewriting: random.chance(0.3) }),
    question: (random, subject) =>
      caretQuestion(random, subject, randomCaret(random, randomLetters(random, subject, false))),
  });
}

/**
 * A system with a single run, so that the word alone decides the verdict. Each position has a control location, and the
 * atoms are `p` and `q` on top of the stack. A step adds up to two frames, or takes one away.
 */
function randomWord(random) {
  const length = random.between(2, 12);
  const knot = random.between(0, length - 1);
  const heights = [random.between(1, 2)];
  while (heights.length <= length) heights.push(Math.max(1, heights.at(-1) + random.pick([-1, -1, -1, 0, 0, 1, 1, 2])));
  if (heights[length] < heights[knot]) return randomWord(random);
  const values = heights.map(() => ({ p: random.chance(0.5), q: random.chance(0.5) }));
  values[length] = values[knot];
  const setting = (at, prime) => ['p', 'q'].map((name) => `${values[at][name] ? '' : '!'}${name}${prime}`).join(' & ');
  const rules = heights.slice(1).map((height, at) => {
    const word = 's '.repeat(1 + height - heights[at]);
    return `c${at} <s> --> c${at + 1 === length ? knot : at + 1} <${word}> (${setting(at + 1, "'")})`;
  });
  const run = heights.map((depth, at) => ({ ...values[at], stack: { depth } }));
  return {
    text: `global bool p, q;\n(c0 (${setting(0, '')}) <${'s '.repeat(heights[0])}>)\n${rules.join('\n')}\n`,
    word: new NestedWord(run.slice(0, knot + 1), run.slice(knot + 1)),
  };
}

const ATOMS = ['p', 'q'].map((name) => proposition(`{${name}}`, (at) => at[name]));
const verdicts = [];

seededTest(
  'a formula and its negation have the verdicts of a single nested word',
  2000,
  (random) => {
    const { text, word } = randomWord(random);
    const formula = randomCaret(random, () => random.pick(ATOMS));
    verdicts.push(word.satisfies(formula));
    return [formula, apply('!', formula)].flatMap((each) => {
      const written = printFormula(each, random);
      const { verdict } = check(text, { kind: 'ltl', formula: written }, { noteFiniteRuns: false });
      return (verdict === 'YES') === word.satisfies(each) ? [] : `${written} is not ${verdict} in\n${text}`;
    });
  },
  () => expect(verdicts.filter(Boolean).length / verdicts.length).toBeCloseTo(0.5, 0),
);

/** Every sequence of steps, calls and returns is a run, with any values. The control says what the next step is. */
const ANY_RUN = `global bool p, q;
(step <s>)
${['step', 'push', 'pop'].map((next) => `step <s> --> ${next} <s>\npush <s> --> ${next} <s s>\npop <s> --> ${next} <>`.replace(/$/gm, " (p' | !p') ")).join('\n')}`;
const holdsAlways = (formula) => check(ANY_RUN, { kind: 'ltl', formula: `[](${formula})` }).verdict === 'YES';

test.each(['^a', '^c', '^-'])('the operators with %s expand as usual, and are dual', (s) => {
  const laws = [
    `({p} U${s} {q}) <-> ({q} || {p} && X${s} ({p} U${s} {q}))`,
    `({p} W${s} {q}) <-> ({q} || {p} && !X${s} !({p} W${s} {q}))`,
    `({p} W${s} {q}) <-> ({p} U${s} {q} || []${s} {p})`,
    `({p} V${s} {q}) <-> !(!{p} U${s} !{q})`,
    `({p} M${s} {q}) <-> ({q} U${s} ({p} && {q}))`,
    `<>${s} {p} <-> (true U${s} {p})`,
    `[]${s} {p} <-> !<>${s} !{p}`,
  ];
  expect(laws.filter((law) => !holdsAlways(law))).toEqual([]);
  expect(holdsAlways(`X${s} {p} <-> !X${s} !{p}`)).toBe(false);
  expect(holdsAlways(`<>${s} {p} <-> <>{p}`)).toBe(false);
});

test.each([
  ['step -> (X^a {p} <-> X {p})', true],
  ['push -> (X^a {p} <-> X {p})', false],
  ['pop -> !X^a true', true],
  ['push -> X^a true', false],
  ['push -> ({p} <-> X X^c {p})', true],
  ['X^a X^c {p} -> X^c {p}', true],
  ['X^c true -> X^c push', true],
  ['<>^c !X^c true', true],
  ['X X^- {p} <-> {p}', true],
  ['<>^c {p} -> <>^- {p}', true],
  ['<>^a {p} -> <>{p}', true],
])('always %s: %s', (law, holds) => {
  expect(holdsAlways(law)).toBe(holds);
});

test('a formula about the past has an automaton of its own', () => {
  expect(equivalent('[](use -> <>^- open)', '!use W open').verdict).toBe('YES');
  expect(equivalent('[](use -> X^- <>^- open)', '!use W open').verdict).toBe('NO');
});
