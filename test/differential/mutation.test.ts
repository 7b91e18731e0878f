import { runInThisContext } from 'node:vm';
import { check, InputError, LimitError, type Query } from '@moped/checker';
import { expect } from 'vitest';
import { FAMILIES, randomSubject } from '../naive/families.js';
import { mutated } from '../naive/mutate.js';
import { randomCombination, randomCtl, randomLetters, randomLtl } from '../naive/queries/generate.js';
import { printFormula } from '../naive/queries/print.js';
import type { Random } from '../naive/random.js';
import type { Subject } from '../naive/subject.js';
import { describeFailure, PATIENCE_SECONDS, seededTest } from './campaign.js';
import { METHODS, randomOptions } from './options.js';

function randomQuery(random: Random, subject: Subject, alter: (text: string) => string): Query {
  const letter = randomLetters(random, subject, random.chance(0.3));
  return random.oneOf<Query>(
    [3, () => ({ kind: 'reach', target: alter(random.pick(subject.targets).text) })],
    [2, () => ({ kind: 'reach', target: alter(printFormula(randomCombination(random, letter, 2), random)) })],
    [4, () => ({ kind: 'ltl', formula: alter(printFormula(randomLtl(random, letter), random)) })],
    [1, () => ({ kind: 'ctl', formula: alter(printFormula(randomCtl(random, letter), random)) })],
    [0.5, () => ({ kind: 'assertions' })],
  );
}

/** Stops even a loop that never looks at the checker's own time limit. */
function withWatchdog(run: () => void): void {
  Object.assign(globalThis, { watchedRun: run });
  runInThisContext('watchedRun()', { timeout: PATIENCE_SECONDS * 1000 });
}

for (const family of FAMILIES) {
  const outcomes = { verdicts: 0, refusals: 0 };

  const tryMutant = (random: Random, subject: Subject): string[] => {
    const alter = (text: string) =>
      random.several(1, random.pick([1, 1, 3]), () => 0).reduce((t) => mutated(random, t), text);
    const inModel = random.chance(0.7);
    const content = inModel ? alter(subject.text) : subject.text;
    const query = randomQuery(random, subject, inModel ? String : alter);
    const language = random.chance(0.7) ? subject.language : undefined;
    const options = { ...randomOptions(random), method: random.pick(METHODS), defines: subject.defines };
    try {
      withWatchdog(() => {
        const { verdict, trace } = check({ content, language }, query, { ...options, timeoutSeconds: 2 });
        expect(['YES', 'NO']).toContain(verdict);
        if (trace) expect([...trace.steps({ maxSteps: 1000 })]).not.toHaveLength(0);
      });
      outcomes.verdicts++;
    } catch (error) {
      const refused = error instanceof InputError || error instanceof LimitError;
      if (!refused) return [describeFailure(error, { ...query, language, options }, content)];
      outcomes.refusals++;
    }
    return [];
  };

  seededTest(
    `mutated ${family} and queries get a verdict or a diagnostic`,
    25,
    (random) => {
      const subject = randomSubject(random, family, { checkpoints: random.chance(0.2), rewriting: random.chance(0.2) });
      return random.several(10, 10, () => tryMutant(random, subject)).flat();
    },
    () => {
      expect(outcomes.verdicts).toBeGreaterThan(outcomes.refusals / 10);
      expect(outcomes.refusals).toBeGreaterThan(outcomes.verdicts / 10);
    },
  );
}
