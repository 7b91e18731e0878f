import { check, type Options } from '@moped/checker';
import { expect, test } from 'vitest';
import { TEST_TIMEOUT } from '../differential/campaign.js';
import {
  type Choices,
  coveringCombinations,
  eachVariedAlone,
  METHODS,
  randomOptions,
  UNOPTIMISED,
} from '../differential/options.js';
import { Random } from '../naive/random.js';
import { SCALE, sampled } from '../scale.js';
import { type Case, conformanceCases, disagreements } from './cases.js';

/** An option is varied alone in one case of this many; at this scale, in all. */
const ROTATION = 16;

/** The verdict, once it is seen to come with a whole trace exactly when it should. */
function tracedVerdict({ source, kind, query }: Case, options: Options): string {
  const { verdict, trace } = check(source, query, options);
  const shape = { 'reach YES': 'path', 'ltl NO': 'lasso' }[`${kind} ${verdict}`];
  if (trace?.kind !== shape) throw new Error(`${verdict} with ${trace ? `a ${trace.kind}` : 'no trace'}`);
  if (trace && BigInt([...trace.steps()].length) !== trace.length + 1n) throw new Error('a trace of the wrong length');
  return verdict;
}

/** Tests all cases of one kind under both methods and every value of every option. */
export function testVariants(kind: Case['kind'], choices: Choices): void {
  const all = conformanceCases(kind);
  const random = new Random(1);
  const alone = eachVariedAlone(choices);
  const plans: Record<string, (index: number) => Options[]> = {
    'the default options': () => [{}],
    'no optimisation': () => [UNOPTIMISED],
    'every value of every option': (index) => coveringCombinations(choices, index),
    'one option varied at a time': (index) => alone.filter((_, turn) => (index + turn) % ROTATION < Math.ceil(SCALE)),
    'random options': () => Array.from({ length: Math.ceil(SCALE) }, () => randomOptions(random)),
  };
  for (const method of METHODS) {
    for (const [shift, [title, plan]] of Object.entries(plans).entries()) {
      const cases = sampled(all, 2 * shift + METHODS.indexOf(method));
      test(`${kind} by ${method}* with ${title}`, { timeout: TEST_TIMEOUT }, () => {
        const failures = cases.flatMap((each, index) =>
          plan(index).flatMap((options) =>
            disagreements([each], () => tracedVerdict(each, { ...options, method })).map(
              (line) => `${line}, with ${JSON.stringify(options)}`,
            ),
          ),
        );
        expect(failures).toEqual([]);
      });
    }
  }
}
