import type { BuchiAutomaton, Cover } from './automaton.js';

/**
 * By state: does it accept every word, and without having to guess what is to come? These are the states from which
 * the automaton wins the Büchi game against a player who picks the letters.
 */
export function universalStates({ accepting, edges }: BuchiAutomaton, poll: () => void): boolean[] {
  const canAlwaysEnter = (state: number, states: readonly boolean[]) =>
    isTautology(
      edges[state].flatMap(({ guard, to }) => (states[to] ? guard : [])),
      poll,
    );
  let winning = edges.map(() => true);
  for (;;) {
    const attracted = winning.map((wins, state) => wins && accepting[state] && canAlwaysEnter(state, winning));
    for (let hasGrown = true; hasGrown; ) {
      const added = [...edges.keys()].filter((state) => !attracted[state] && canAlwaysEnter(state, attracted));
      for (const state of added) attracted[state] = true;
      hasGrown = added.length > 0;
    }
    if (attracted.every((wins, state) => wins === winning[state])) return winning;
    winning = attracted;
  }
}

function isTautology(cover: Cover, poll: () => void): boolean {
  if (cover.length === 0 || cover.some((term) => term.length === 0)) return cover.length > 0;
  poll();
  const [[{ atom }]] = cover;
  const given = (value: boolean) =>
    cover
      .filter((term) => !term.some((literal) => literal.atom === atom && literal.positive !== value))
      .map((term) => term.filter((literal) => literal.atom !== atom));
  return isTautology(given(false), poll) && isTautology(given(true), poll);
}
