import { check, replay, toJson } from '@moped/checker';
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

const extremes: number[] = [];

function attemptSigned(random: Random): string[] {
  const instance = randomInstance(random, random.pick([-5, -4, -1, -1, 0]));
  const text = JSON.stringify({ instance });
  return [{ shortest: true }, { longest: true }].flatMap((options) => {
    const sign = options.longest ? -1 : 1;
    const least = leastWeight(instance, sign);
    extremes.push(least);
    try {
      const result = check(text, { kind: 'reach' }, { ...options, attempts: ['both-ends'], turn: 1 });
      const { trace } = result;
      const weight = Number(trace?.unbounded?.replace('i', 'I') ?? trace?.weight ?? sign * Infinity);
      expect(weight + 0).toBe(sign * least + 0);
      if (trace) expect(replay(text, toJson(result)).failure).toBeUndefined();
      expect(check(text, { kind: 'reach' }, { attempts: ['both-ends'] }).trace !== undefined).toBe(least < Infinity);
      return [];
    } catch (error) {
      return [describeFailure(error, options, text)];
    }
  });
}

seededTest('lightest and heaviest paths with weights of either sign', 300, attemptSigned, () => {
  const share = (holds: (weight: number) => boolean) => extremes.filter(holds).length / extremes.length;
  expect(
    share((weight) => weight === -Infinity),
    'the share without a bound',
  ).toBeGreaterThan(0.1);
  expect(
    share((weight) => weight < 0 && weight > -Infinity),
    'the share with a bound',
  ).toBeGreaterThan(0.03);
});
