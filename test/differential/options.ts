import type { Options } from '@moped/checker';
import { ATTEMPT_NAMES } from '../../packages/pushdown/src/strategy.js';
import type { Random } from '../naive/random.js';

export type Choices = { readonly [Name in keyof Options]?: readonly Options[Name][] };

/** Each option that must not change a verdict, with every value that is not simply its default. */
export const SATURATION_CHOICES: Choices = {
  exhaustive: [true],
  worklist: ['priority', 'stack', 'queue'],
  mapping: ['avaricious', 'generous'],
  order: ['interleaved', 'blockwise', 'dependency'],
  reorder: ['never', 'initially', 'always'],
  modRef: [true, false],
  liveRanges: [true, false],
  abstraction: [true, false],
  inlining: [true, false],
  turn: [1, 300],
};

export const ALL_CHOICES: Choices = {
  ...SATURATION_CHOICES,
  cycles: ['owcty', 'emerson-lei', 'xie-beerel', 'closure', 'scc', 'nested-dfs'],
  pruneIrreversible: [false],
};

export const ATTEMPTS = ATTEMPT_NAMES;

export const METHODS = ['post', 'pre'] as const;

export const UNOPTIMISED: Options = {
  modRef: false,
  liveRanges: false,
  abstraction: false,
  inlining: false,
  pruneIrreversible: false,
  reorder: 'never',
};

export function eachVariedAlone(choices: Choices): Options[] {
  return Object.entries(choices).flatMap(([name, values]) => values.map((value) => ({ [name]: value })));
}

/** As few combinations as hold every value of every option between them. `shift` changes which values meet. */
export function coveringCombinations(choices: Choices, shift: number): Options[] {
  const options = Object.entries(choices);
  const count = Math.max(...options.map(([, values]) => values.length));
  return Array.from({ length: count }, (_, row) =>
    Object.fromEntries(
      options.map(([name, values], column) => [name, values[(row + Math.floor(shift / (column + 1))) % count]]),
    ),
  );
}

/** Leaves the method open. */
export function randomOptions(random: Random): Options {
  const share = random.pick([0, 0.2, 0.5, 0.5, 0.8]);
  const varied = Object.entries(ALL_CHOICES).filter(() => random.chance(share));
  return Object.fromEntries(varied.map(([name, values]) => [name, random.pick<unknown>(values)]));
}
