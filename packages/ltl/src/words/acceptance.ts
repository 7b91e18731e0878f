import type { BuchiAutomaton, Cover, GeneralisedAutomaton } from '../automaton.js';
import type { Formula } from '../formula.js';
import { negation } from '../formula.js';
import { type CycleAlgorithm, findAcceptingCycle } from '../graphs/emptiness.js';
import { Evaluation } from './evaluation.js';
import { type LassoWord, type Letter, positionAfter } from './lasso-word.js';

export function accepts({ initial, accepting, edges }: BuchiAutomaton, word: LassoWord): boolean {
  const generalised = edges.map((moves, state) =>
    moves.map(({ guard, to }) => ({ guard: formulaOf(guard), to, sets: accepting[state] ? [0] : [] })),
  );
  return acceptsGeneralised({ initial: [initial], required: [0], edges: generalised }, word);
}

function formulaOf(cover: Cover): Formula {
  const cubes = cover.map((cube): Formula => {
    const literals = cube.map(
      ({ atom, positive }): Formula => (positive ? { kind: 'atom', atom } : negation({ kind: 'atom', atom })),
    );
    return { kind: 'junction', operator: '&&', operands: literals };
  });
  return { kind: 'junction', operator: '||', operands: cubes };
}

/** Searches the product of the automaton, the word, and a count of the required sets that have been met in turn. */
export function acceptsGeneralised({ initial, required, edges }: GeneralisedAutomaton, word: LassoWord): boolean {
  const evaluation = new Evaluation(word);
  const nodes: { state: number; position: number; met: number }[] = [];
  const numbersAt: Map<number, number>[] = edges.map(() => new Map());
  const nodeOf = (state: number, position: number, met: number): number => {
    const key = position * (required.length + 1) + met;
    if (!numbersAt[state].has(key)) numbersAt[state].set(key, nodes.push({ state, position, met }) - 1);
    return numbersAt[state].get(key) as number;
  };

  const successors = (node: number): number[] => {
    const { state, position, met } = nodes[node];
    const awaited = met === required.length ? 0 : met;
    return edges[state]
      .filter(({ guard }) => evaluation.truthOf(guard)[position] === 1)
      .map(({ to, sets }) =>
        nodeOf(to, positionAfter(position, word), awaited + Number(sets.includes(required[awaited]))),
      );
  };
  const roots = initial.map((state) => nodeOf(state, 0, 0));
  const isAccepting = (node: number): boolean => nodes[node].met === required.length;
  return findAcceptingCycle({ roots, successors, isAccepting }, 'scc', () => {}) !== undefined;
}

/** Some word of the automaton's, in which few atoms hold. */
export function sampleWord(
  { initial, accepting, edges }: BuchiAutomaton,
  algorithm: CycleAlgorithm,
  poll: () => void,
): LassoWord | undefined {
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
