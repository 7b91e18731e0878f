import { after, type Configuration, type State } from '../semantics/configurations.js';
import { apply, type Formula, patternsIn, satisfies } from '../semantics/formulas.js';
import { acceptingNodes, EVERYTHING } from './cycles.js';
import type { Runs } from './runs.js';
import { type Hop, headGraph } from './summaries.js';
import { Tableau } from './tableau.js';

export interface Pair {
  readonly key: string;
  readonly state: State;
  readonly obligations: bigint;
}

export function paired({ state, stack }: Configuration, obligations: bigint): Configuration<Pair> {
  return { state: { key: `${state.key}&${obligations}`, state, obligations }, stack };
}

/** Does every infinite run satisfy the formula? Exact for stacks of any depth. */
export function holdsOnAllRuns(runs: Runs, formula: Formula): boolean {
  const tableau = new Tableau(apply('!', formula));

  function hopsFrom({ state: { state, obligations }, stack }: Configuration<Pair>): Hop<Pair>[] {
    const from = { state, stack };
    const choices = state.resume
      ? [{ next: obligations, postponed: EVERYTHING }]
      : tableau.choices(obligations, (letter) => satisfies(from, letter));
    return choices.flatMap(({ next, postponed }) =>
      runs.moves(from).map((move) => ({ to: paired(after(from, move), next), weight: 0, postponed })),
    );
  }

  const heads = headGraph(paired(runs.start, tableau.initial), hopsFrom, [...runs.patterns, ...patternsIn(formula)]);
  const edges = heads.flatMap((to) => [...to.arrivals].map(({ from, postponed }) => ({ from, to, postponed })));
  return !acceptingNodes(edges).has(heads[0]);
}
