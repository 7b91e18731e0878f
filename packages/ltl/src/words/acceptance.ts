import { type BuchiAutomaton, formulaOf, type GeneralisedAutomaton } from '../automaton.js';
import { stronglyConnectedComponents } from '../graphs/components.js';
import { type CycleAlgorithm, findAcceptingCycle } from '../graphs/emptiness.js';
import { holdsIn } from './evaluation.js';
import { type LassoWord, type Letter, readBackwards } from './lasso-word.js';

export function accepts({ initial, accepting, edges }: BuchiAutomaton, word: LassoWord): boolean {
  const generalised = edges.map((moves, state) =>
    moves.map(({ guard, to }) => ({ guard: formulaOf(guard), to, sets: accepting[state] ? [0] : [] })),
  );
  return acceptsGeneralised({ initial: [initial], required: [0], edges: generalised }, word);
}

/** By first state and then by last, where a word can lead: the required sets met on some such way, as bits. */
type Passages = readonly ReadonlyMap<number, bigint>[];

/** Some run must come to states between which turns of the loop meet every required set. */
export function acceptsGeneralised(
  { initial, required, edges }: GeneralisedAutomaton,
  { stem, loop }: LassoWord,
  poll?: () => void,
): boolean {
  const bitsOf = (sets: readonly number[]) =>
    required.reduce((bits, set, at) => (sets.includes(set) ? bits | (1n << BigInt(at)) : bits), 0n);
  const step = (letter: Letter, after: Passages): Passages =>
    edges.map((moves) => {
      poll?.();
      const ends = new Map<number, bigint>();
      for (const { to, sets } of moves.filter(({ guard }) => holdsIn(guard, letter)))
        for (const [end, met] of after[to]) ends.set(end, (ends.get(end) ?? 0n) | met | bitsOf(sets));
      return ends;
    });
  const staying = edges.map((_, state) => new Map([[state, 0n]]));
  const [toLoop, turns] = [stem, loop].map((word) =>
    readBackwards<Passages>(word, staying, step, (passages) => passages.map((ends) => [...ends]).join(' ')),
  );

  const reached = new Set(initial.flatMap((state) => [...toLoop[state].keys()]));
  for (const state of reached) for (const end of turns[state].keys()) reached.add(end);
  return stronglyConnectedComponents(edges.length, (state) => [...turns[state].keys()]).some((states) => {
    const members = new Set(states);
    const inside = states.flatMap((state) => [...turns[state]].filter(([end]) => members.has(end)));
    return (
      reached.has(states[0]) &&
      inside.length > 0 &&
      inside.reduce((bits, [, met]) => bits | met, 0n) === bitsOf(required)
    );
  });
}

/** Some word of the automaton's, in which few atoms hold. */
export function sampleWord(
  { initial, accepting, edges }: BuchiAutomaton,
  algorithm: CycleAlgorithm,
  poll: () => void,
): LassoWord<readonly Letter[]> | undefined {
  const successors = (state: number) => edges[state].map(({ to }) => to);
  const lasso = findAcceptingCycle(
    { roots: [initial], successors, isAccepting: (state) => accepting[state] },
    algorithm,
    poll,
  );
  if (!lasso) return undefined;
  const states = [...lasso.stem, ...lasso.loop];
  const letters = states.map((state, index): Letter => {
    const next = states[index + 1] ?? lasso.loop[0];
    const cubes = edges[state].flatMap(({ guard, to }) => (to === next ? guard : []));
    const choices = cubes.map((cube) => new Set(cube.filter(({ positive }) => positive).map(({ atom }) => atom)));
    return choices.reduce((best, choice) => (choice.size < best.size ? choice : best));
  });
  return { stem: letters.slice(0, lasso.stem.length), loop: letters.slice(lasso.stem.length) };
}
