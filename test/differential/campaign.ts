import { setImmediate } from 'node:timers/promises';
import type { ModelSource, Options } from '@moped/checker';
import { expect, test } from 'vitest';
import { TooLarge } from '../naive/checking/runs.js';
import { Random } from '../naive/random.js';
import { range } from '../naive/semantics/values.js';
import type { Subject } from '../naive/subject.js';
import { FIRST_SEED, SCALE } from '../scale.js';
import { METHODS, randomOptions } from './options.js';

export const TEST_TIMEOUT = 300_000 * Math.max(1, SCALE);

/** Only a run that would never end should meet it. */
export const PATIENCE_SECONDS = Number(process.env.MOPED_TEST_PATIENCE ?? 60);

/** Something to ask about a model, with the naive checker's answer built in. */
export interface Question {
  /** What is asked, for the report of a failure. */
  readonly asked: object;
  /** The options that are part of the question. */
  readonly options?: Options<unknown>;
  /** The expected answers, to tell whether the questions are too one-sided to find anything. */
  readonly answers: readonly string[];
  /** Throws if the checker disagrees. */
  verify(source: ModelSource, options: Options<unknown>): void;
}

interface Campaign {
  readonly models: number;
  /** Each of these answers must make up a fair share. Default YES and NO. */
  readonly answers?: readonly string[];
  readonly questionsPerModel?: number;
  /** Each of `wanted` must occur in some model. */
  readonly forms?: { readonly wanted: readonly string[]; of(subject: Subject): string[] };
  /** Each question is put under each of these. Default each method and none, with random options. */
  variants?(random: Random): Options<unknown>[];
  subject(random: Random): Subject;
  question(random: Random, subject: Subject): Question;
}

/** A test over `count` seeds, scaled by the environment. It reports the shortest of its failures. */
export function seededTest(title: string, count: number, attempt: (random: Random) => string[], finish: () => void) {
  test(title, { timeout: TEST_TIMEOUT }, async () => {
    const failures: string[] = [];
    for (const seed of range(FIRST_SEED, FIRST_SEED + Math.ceil(count * SCALE) - 1)) {
      const salted = [...title].reduce((hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0, seed);
      failures.push(...attempt(new Random(salted)).map((failure) => `MOPED_TEST_SEED=${seed}\n${failure}`));
      // Lets the test runner answer its parent during a long run.
      await setImmediate();
    }
    const [shortest] = failures.sort((a, b) => a.length - b.length);
    if (shortest) expect.fail(`${failures.length} failed; the shortest:\n${shortest}`);
    // A part of the usual run, such as a single seed, is too small to have typical shares.
    if (SCALE >= 1) finish();
  });
}

export function describeFailure(error: Error, details: object, text: string): string {
  const cause = error.name === 'AssertionError' ? error.message : error.stack;
  return `${JSON.stringify(details)}\n${cause}\n${text.replace(/\r\n?/g, '\n')}`;
}

/** Puts random questions about random models to the checker, under several sets of options. */
export function differential(title: string, campaign: Campaign): void {
  const { models, answers: wanted = ['YES', 'NO'], questionsPerModel = 3, forms } = campaign;
  const missingForms = new Set(forms?.wanted);
  const answers: string[] = [];
  let drawn = 0;
  let tooLarge = 0;

  function draw(random: Random, subject: Subject): Question[] {
    drawn++;
    try {
      const question = campaign.question(random, subject);
      if (missingForms.size > 0) for (const form of forms.of(subject)) missingForms.delete(form);
      return [question];
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      tooLarge++;
      return [];
    }
  }

  function attempt(random: Random): string[] {
    const subject = campaign.subject(random);
    const { text, language, defines } = subject;
    const source = random.chance(0.5) ? { content: text } : { content: text, name: `model.${language}` };
    const failures: string[] = [];
    for (const question of range(1, questionsPerModel).flatMap(() => draw(random, subject))) {
      answers.push(...question.answers);
      for (const variant of campaign.variants?.(random) ??
        [...METHODS, undefined].map((method) => ({ ...randomOptions(random), method }))) {
        const options = { ...variant, defines, ...question.options };
        try {
          question.verify(source, { ...options, timeoutSeconds: PATIENCE_SECONDS });
        } catch (error) {
          if (!(error instanceof TooLarge)) failures.push(describeFailure(error, { ...question.asked, options }, text));
        }
      }
    }
    return failures;
  }

  seededTest(title, models, attempt, () => {
    expect(tooLarge / drawn, 'the share that is too large for the naive checker').toBeLessThan(0.3);
    expect([...missingForms], 'the forms that never occurred').toEqual([]);
    for (const answer of wanted) {
      const share = answers.filter((each) => each === answer).length / answers.length;
      expect(share, `the share of ${answer}`).toBeGreaterThan(wanted.length > 2 ? 0.02 : 0.15);
    }
  });
}
