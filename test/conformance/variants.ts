import { check, type Options } from '@moped/checker';
import { expect, test } from 'vitest';
import { METHODS, randomOptions, UNOPTIMISED } from '../differential/options.js';
import { Random } from '../naive/random.js';
import { type Case, conformanceCases, disagreements } from './cases.js';

const RANDOM_COMBINATIONS = 2;

/** The verdict, once it is seen to come with a whole trace exactly when it should. */
function tracedVerdict({ source, kind, query }: Case, options: Options): string {
  const { verdict, trace } = check(source, query, options);
  const shape = { 'reach YES': 'path', 'ltl NO': 'lasso' }[`${kind} ${verdict}`];
  if (trace?.kind !== shape) throw new Error(`${verdict} with ${trace ? `a ${trace.kind}` : 'no trace'}`);
  if (trace && BigInt([...trace.steps()].length) !== trace.length + 1n) throw new Error('a trace of the wrong length');
  return verdict;
}

/** Tests all cases of one kind under both methods: as they are, unoptimised, in each variant and in random ones. */
export function testVariants(kind: Case['kind'], variants: readonly Options[]): void {
  const cases = conformanceCases(kind);
  for (const method of METHODS) {
    for (const variant of [{}, UNOPTIMISED, ...variants]) {
      test(`${kind} by ${method}* with ${JSON.stringify(variant)}`, () => {
        expect(disagreements(cases, (each) => tracedVerdict(each, { ...variant, method }))).toEqual([]);
      });
    }

    test(`${kind} by ${method}* with random combinations of options`, () => {
      const random = new Random(METHODS.indexOf(method));
      const failures = cases.flatMap((each) =>
        Array.from({ length: RANDOM_COMBINATIONS }, () => ({ ...randomOptions(random), method })).flatMap((options) =>
          disagreements([each], () => tracedVerdict(each, options)).map((line) => `${line} ${JSON.stringify(options)}`),
        ),
      );
      expect(failures).toEqual([]);
    });
  }
}
