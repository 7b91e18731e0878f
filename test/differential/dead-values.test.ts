import assert from 'node:assert/strict';
import { check, replay, toJson } from '@moped/checker';
import { expect } from 'vitest';
import { holdsOnAllRuns } from '../naive/checking/ltl.js';
import { Runs } from '../naive/checking/runs.js';
import { randomSubject } from '../naive/families.js';
import { randomLetters, randomLtl } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import { range } from '../naive/semantics/values.js';
import { differential, PATIENCE_SECONDS, seededTest } from './campaign.js';

const CELLS = 16;

/** A condition on the next values of `a` that defeats a blind search, as text and as a function. */
function hardConstraint(random) {
  const length = random.between(12, CELLS);
  const cells = range(0, length - 1);
  const [gap, total] = [random.between(0, 1), random.between(20 * length, 33 * length)];
  return random.pick([
    {
      text: `A i (0,${length - 2}) a'[i] > a'[i+1] + ${gap}`,
      isSatisfiable: (length - 1) * (gap + 1) < 32,
      holds: (a) => cells.slice(1).every((i) => a[i - 1] > a[i] + gap),
    },
    {
      text: `${cells.map((i) => `a'[${i}]`).join(' + ')} = ${total}`,
      isSatisfiable: total <= 31 * length,
      holds: (a) => cells.reduce((sum, i) => sum + a[i], 0) === total,
    },
    {
      text: `(A i (0,${length - 2}) a'[i] <= a'[i+1]) & a'[${length - 1}] + ${length} < a'[0] * 2`,
      isSatisfiable: true,
      holds: (a) => cells.slice(1).every((i) => a[i - 1] <= a[i]) && a[length - 1] + length < a[0] * 2,
    },
  ]);
}

const verdicts: string[] = [];

seededTest(
  'dead variables under hard constraints',
  25,
  (random) => {
    const rules = random.several(3, 5, () => ({
      from: random.between(0, 2),
      to: random.between(1, 3),
      ...hardConstraint(random),
    }));
    const lines = rules.map(({ from, to, text }, at) => `p <s${from}> --> p <s${to}> "${at}" (${text})`);
    const model = `global int a[${CELLS}](5);\n(p <s0>)\n${lines.join('\n')}\np <s3> --> p <>`;
    const reached = new Set([0]);
    for (const symbol of reached)
      for (const { from, to, isSatisfiable } of rules) if (from === symbol && isSatisfiable) reached.add(to);
    const options = { method: random.pick(['post', 'pre']), timeoutSeconds: PATIENCE_SECONDS };
    const { verdict, trace } = check(model, { kind: 'reach', target: 'p:s3' }, options);
    verdicts.push(verdict);
    const steps = [...(trace?.steps() ?? [])].slice(1);
    const isValid = steps.every(({ rule, globals }) => rules[rule.label].holds([...globals.values()].map(Number)));
    return isValid && (verdict === 'YES') === reached.has(3) ? [] : [`${model}\n${verdict}`];
  },
  () => expect(new Set(verdicts).size).toBe(2),
);

const DIGITS = range(0, 11).map((at) => `tick${at}`);
const INCREMENT = `${DIGITS} := ${DIGITS.map((digit, at) => `${digit} ^ (${['T', ...DIGITS.slice(0, at)].join(' & ')})`)}`;

differential('LTL in programs that count their skips', {
  models: 60,
  answers: ['YES', 'NO'],
  subject(random) {
    const subject = randomSubject(random, 'Boolean Programs');
    return { ...subject, text: `decl ${DIGITS}; ${subject.text.replace(/\bskip\b/g, INCREMENT)}` };
  },
  question(random, subject) {
    const formula = randomLtl(random, randomLetters(random, subject, false));
    const query = { kind: 'ltl', formula: printFormula(formula, random) };
    const expected = holdsOnAllRuns(new Runs(subject.model, {}), formula) ? 'YES' : 'NO';
    return {
      asked: query,
      options: { liveRanges: true, shortest: random.chance(0.3) },
      answers: [expected],
      verify(source, options) {
        const result = check(source, query, options);
        assert.equal(result.verdict, expected);
        if (result.trace) assert.equal(replay(source, toJson(result)).failure, undefined);
      },
    };
  },
});
