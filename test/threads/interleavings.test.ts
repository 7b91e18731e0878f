import { check, replay, toJson } from '@moped/checker';
import { describe, expect, test } from 'vitest';
import { sampled } from '../scale.js';
import { NaiveThreads } from './naive.js';
import { randomProgram } from './programs.js';

const SEEDS = sampled(Array.from({ length: +process.env.NN || 80 }, (_, seed) => seed + (+process.env.OO || 0)));
const REDUCTIONS = [{}, { symmetry: false }, { partialOrder: false }];
/** Each says that a global or a label holds again and again. */
const FORMULAS = [
  ['a', '[]<>{a}'],
  ['f3', '[]<>f3'],
  ['b', '[]<>X{b}'],
  ['g0', '[](!g0 -> (!g0 U g0))'],
  ['main3', '[]<>main3'],
];

function expectVerdict(text, query, options, verdict) {
  const result = check(text, query, options);
  expect(result.verdict, `${JSON.stringify([query, options])}\n${text}`).toBe(verdict);
  if (result.trace) expect(replay(text, toJson(result)).failure).toBeUndefined();
}

/** Each with whether the naive checker finds its fault. */
const questionsOf = (naive) => [
  [{ kind: 'assertions' }, naive.failsAssertion()],
  [{ kind: 'reach', target: 'g3' }, naive.reachesAll('g3')],
  [{ kind: 'reach', target: 'f3 && main3' }, naive.reachesAll('f3', 'main3')],
];

describe.each([{}, { broadcasts: true }, { arrays: true }])('with %j', (features) => {
  test.each(SEEDS)('seed %i agrees with every interleaving', (seed) => {
    const program = randomProgram(seed, features);
    const { text } = program;
    const bounds = { threads: 2 + (seed % 2), contexts: [undefined, undefined, 2, 3, 4, undefined, 1][seed % 7] };
    const naive = new NaiveThreads(program, bounds);
    const agrees = (query, options, isFault) => {
      const verdict = isFault === (query.kind !== 'ltl') ? 'YES' : 'NO';
      if (!isFault && naive.isCut) return;
      expectVerdict(text, query, { ...bounds, ...options }, verdict);
      // A bound that is never met may as well be left out. Only counting can tell.
      if (
        !naive.isCut &&
        !naive.hasSkippedStart &&
        options.symmetry !== false &&
        options.attempts?.[0] !== 'interleaving'
      )
        expectVerdict(text, query, { ...bounds, ...options, threads: undefined }, verdict);
    };
    for (const reduction of REDUCTIONS) {
      for (const [query, isFault] of questionsOf(naive))
        agrees(query, { ...reduction, attempts: ['counting'], turn: 100 }, isFault);
      agrees({ kind: 'deadlock' }, reduction, naive.deadlocks());
    }
    const [name, formula] = FORMULAS[seed % FORMULAS.length];
    for (const runs of [{}, { fair: true }, { finiteRuns: 'stutter' }]) {
      const isFault = naive.avoids(name, runs);
      const cycles = seed % 2 === 0 ? 'nested-dfs' : undefined;
      for (const reduction of REDUCTIONS) agrees({ kind: 'ltl', formula }, { ...reduction, ...runs, cycles }, isFault);
    }
    const [query, isFault] = questionsOf(naive)[seed % 3];
    agrees(query, { attempts: ['interleaving'] }, isFault);
    // Without broadcasts, more threads only add behaviour, so no proof for any number of them may succeed.
    if (isFault && !features.broadcasts)
      expectVerdict(text, query, { attempts: ['thread-modular', 'coverability'] }, 'YES');
  });
});

test.each(SEEDS)('with recursion, seed %i agrees with every interleaving', (seed) => {
  const program = randomProgram(seed, { recursion: true });
  const { text } = program;
  const bounds = { threads: 2 + (seed % 2), contexts: 1 + (seed % 3) };
  const naive = new NaiveThreads(program, bounds);
  for (const [query, isFault] of questionsOf(naive)) {
    const { verdict } = check(text, query, { ...bounds, attempts: ['lazy-contexts'] });
    if (isFault || !naive.isCut) expect(verdict, `${JSON.stringify(query)}\n${text}`).toBe(isFault ? 'YES' : 'NO');
    expectVerdict(text, query, bounds, verdict);
  }
});
