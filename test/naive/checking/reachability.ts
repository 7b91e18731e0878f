import { after, type Configuration, type Rule, type State } from '../semantics/configurations.js';
import { type Formula, patternsIn, satisfies } from '../semantics/formulas.js';
import { matches, type Pattern } from '../semantics/patterns.js';
import type { Runs } from './runs.js';
import { type Head, headGraph } from './summaries.js';

type Weigh = (rule: Rule) => number;

function reachableHeads(runs: Runs, patterns: readonly Pattern[], weigh: Weigh = () => 0): Head<State>[] {
  const hopsFrom = (from: Configuration) =>
    runs
      .moves(from)
      .map((move) => ({ to: after(from, move), weight: move.rule ? weigh(move.rule) : 0, postponed: 0n }));
  return headGraph(runs.start, hopsFrom, [...runs.patterns, ...patterns]);
}

/** The weight of the lightest path to the target; `Infinity` if there is none. */
export function leastWeight(runs: Runs, target: Formula, weigh: Weigh): number {
  const heads = reachableHeads(runs, patternsIn(target), weigh);
  const distances = new Map(heads.map((head, index) => [head, index === 0 ? 0 : Infinity]));
  for (let changed = true; changed; ) {
    changed = false;
    for (const head of heads) {
      for (const { from, weight } of head.arrivals) {
        if (distances.get(from) + weight >= distances.get(head)) continue;
        distances.set(head, distances.get(from) + weight);
        changed = true;
      }
    }
  }
  return heads
    .filter(({ at }) => !at.state.resume && satisfies(at, target))
    .reduce((least, head) => Math.min(least, distances.get(head)), Infinity);
}

/** One reachable configuration of each kind that the model and these patterns can tell apart. */
export function representatives(runs: Runs, patterns: readonly Pattern[] = []): Configuration[] {
  return reachableHeads(runs, patterns)
    .map(({ at }) => at)
    .filter(({ state }) => !state.resume);
}

export function reaches(runs: Runs, target: Formula): boolean {
  return representatives(runs, patternsIn(target)).some((configuration) => satisfies(configuration, target));
}

export function someRunEnds(runs: Runs): boolean {
  return representatives(runs).some((configuration) => runs.model.ends(configuration));
}

export function checkpointOutcomes(runs: Runs): { line: number; outcome: string }[] {
  const reached = representatives(runs);
  return runs.model.checkpoints.map(({ pattern, line, standsAt }) => {
    const answers = new Set(reached.filter(standsAt).map(({ stack }) => matches(pattern, stack)));
    if (answers.has(true)) return { line, outcome: answers.has(false) ? 'needed' : 'always' };
    return { line, outcome: answers.has(false) ? 'never' : 'unreached' };
  });
}
