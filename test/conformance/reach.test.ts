import { check } from '@moped/checker';
import { expect, test } from 'vitest';
import { METHODS, SATURATION_CHOICES, UNOPTIMISED } from '../differential/options.js';
import { sampled } from '../scale.js';
import { type Case, conformanceCases, disagreements } from './cases.js';
import { testVariants } from './variants.js';

testVariants('reach', SATURATION_CHOICES);

const measured = sampled(conformanceCases('reach')).filter(({ shortest }) => shortest !== undefined);

for (const method of METHODS) {
  for (const variant of [{}, UNOPTIMISED, { abstraction: true, inlining: true }]) {
    test(`shortest witnesses by ${method}* with ${JSON.stringify(variant)}`, () => {
      const length = ({ source, query }: Case) =>
        check(source, query, { ...variant, method, shortest: true }).trace?.length;
      expect(disagreements(measured, length, ({ shortest }) => shortest)).toEqual([]);
    });
  }
}
