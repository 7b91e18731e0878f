import { check } from '@moped/checker';
import { expect } from 'vitest';
import { randomInstance } from '../naive/pdaaal/generate.js';
import { leastWeight } from '../naive/pdaaal/meaning.js';
import type { Random } from '../naive/random.js';
import { describeFailure, PATIENCE_SECONDS, seededTest } from './campaign.js';
import { METHODS, randomOptions } from './options.js';

const weights: number[] = [];

function attempt(random: Random): string[] {
  const instance = randomInstance(random);
  const text = JSON.stringify({ instance });
  const weight = leastWeight(instance);
  weights.push(weight);
  return METHODS.flatMap((method) => {
    const options = { ...randomOptions(random), method, timeoutSeconds: PATIENCE_SECONDS };
    try {
      expect(check(text, { kind: 'reach' }, options).verdict).toBe(weight < Infinity ? 'YES' : 'NO');
      const { trace } = check(text, { kind: 'reach' }, { ...options, shortest: true });
      expect(Number(trace?.weight ?? Infinity)).toBe(weight);
      return [];
    } catch (error) {
      return [describeFailure(error, options, text)];
    }
  });
}

seededTest('PDAAAL instances', 200, attempt, () => {
  const share = (holds: (weight: number) => boolean) => weights.filter(holds).length / weights.length;
  expect(
    share((weight) => weight === Infinity),
    'the share of NO',
  ).toBeGreaterThan(0.15);
  expect(
    share((weight) => weight > 0 && weight < Infinity),
    'the share that needs rules',
  ).toBeGreaterThan(0.15);
});
