import type { BuchiAutomaton } from '../automaton.js';
import { accepts } from './acceptance.js';
import { type Letter, readBackwards, type Word } from './lasso-word.js';

/** For each part of a loop, by state: is the word accepted that starts with that part and goes round for ever? */
export function statesAccepting(automaton: BuchiAutomaton, loop: readonly Word[]): (readonly boolean[])[] {
  const { edges } = automaton;
  const step = (letter: Letter, after: readonly boolean[]) =>
    edges.map((moves) =>
      moves.some(
        ({ guard, to }) =>
          after[to] && guard.some((cube) => cube.every(({ atom, positive }) => letter.has(atom) === positive)),
      ),
    );
  let states: readonly boolean[] = edges.map((_, initial) => accepts({ ...automaton, initial }, { stem: [], loop }));
  const beforeEach = loop.toReversed().map((part) => {
    states = readBackwards(part, states, step, String);
    return states;
  });
  return beforeEach.reverse();
}
