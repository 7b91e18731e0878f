import { after, type Configuration } from '../semantics/configurations.js';
import { apply, type Formula, patternsIn, satisfies } from '../semantics/formulas.js';
import { type Pair, paired } from './ltl.js';
import type { Runs } from './runs.js';
import { type Hop, headGraph } from './summaries.js';
import { Tableau } from './tableau.js';

/**
 * The lines at which a program blocks a path, without a failing assertion, on which the formula's negation has no
 * obligation left: whatever follows, that path violates the formula.
 */
export function linesThatCutOffViolations(
  runs: Runs,
  formula: Formula,
  lineAt: (at: Configuration) => number,
): Set<number> {
  const tableau = new Tableau(apply('!', formula));
  const lines = new Set<number>();

  function hopsFrom({ state: { state, obligations }, stack }: Configuration<Pair>): Hop<Pair>[] {
    const from = { state, stack };
    const left = state.resume
      ? [obligations]
      : tableau.choices(obligations, (letter) => satisfies(from, letter)).map(({ next }) => next);
    const moves = runs.moves(from);
    const isDiscarded = moves.length === 0 && stack.top && (state.resume || !runs.model.canFailAssertion(from));
    if (isDiscarded && left.includes(0n)) lines.add(lineAt(from));
    return left.flatMap((next) =>
      moves.map((move) => ({ to: paired(after(from, move), next), weight: 0, postponed: 0n })),
    );
  }

  headGraph(paired(runs.start, tableau.initial), hopsFrom, [...runs.patterns, ...patternsIn(formula)]);
  return lines;
}
