import { accepts, type BuchiAutomaton, type LassoWord, type Letter } from '@moped/ltl';
import {
  type Configuration,
  type Drift,
  depthOf,
  driftAfterRule,
  driftOfLoop,
  type HeadSet,
  isDrifting,
  type Model,
  NONE,
  referencesOf,
  stateKey,
} from '@moped/system';
import type { Round } from './loop.js';
import { Rejection } from './rejection.js';
import type { Way } from './walk.js';

export interface LoopStep {
  readonly from: Configuration;
  readonly ways: readonly Way[];
}

/** Rejects a round that depends on what it does not restore. Gives what drifts before each of its steps. */
export function requireIndependent(
  { system }: Model,
  { from, to, lowest }: Round,
  steps: readonly LoopStep[],
): Drift[] {
  let drifts: Drift[] = [];
  const follow = (before: Drift, { rules }: Way) =>
    rules.reduce<Drift | undefined>((drift, rule) => drift && driftAfterRule(system, drift, rule), before);
  const frames = depthOf(from.top) - lowest + 1;
  if (stateKey(from, frames, { values: false }) !== stateKey(to, frames, { values: false }))
    throw new Rejection('the loop cannot repeat: the stack patterns see its next round differently');
  const isIndependent = driftOfLoop(system, { from, to, frames }, (start) => {
    drifts = [start];
    for (const { ways } of steps) {
      const [after] = ways.flatMap((way) => follow(drifts[drifts.length - 1], way) ?? []);
      if (!after) return undefined;
      drifts.push(after);
    }
    return drifts.pop();
  });
  if (!isIndependent)
    throw new Rejection('the loop cannot repeat: it depends on a variable that does not end as it began');
  return drifts;
}

/** The atoms that read a drifting variable. */
export function openAtoms(atoms: readonly HeadSet[], { control, top }: Configuration, drift: Drift): Letter {
  const isOpen = (atom: HeadSet) =>
    referencesOf(atom.conditionAt(control, top?.symbol ?? NONE)).some(({ variable }) => isDrifting(drift, variable));
  return new Set(atoms.flatMap((atom, index) => (isOpen(atom) ? index : [])));
}

/** Does the automaton accept the word, whatever the atoms that are `open` in each letter of the loop are in its later rounds? */
export function acceptsAnyway(
  automaton: BuchiAutomaton,
  { stem, loop }: LassoWord<readonly Letter[]>,
  open: readonly Letter[],
  atomCount: number,
): boolean {
  // Each literal becomes an atom of its own, which holds where the literal is certain.
  const numberOf = (atom: number, positive: boolean) => 2 * atom + Number(positive);
  const certain = (letter: Letter, unknown?: Letter): Letter =>
    new Set(
      Array.from({ length: atomCount }, (_, atom) =>
        unknown?.has(atom) ? [] : numberOf(atom, letter.has(atom)),
      ).flat(),
    );
  const edges = automaton.edges.map((moves) =>
    moves.map(({ guard, to }) => ({
      to,
      guard: guard.map((cube) =>
        cube.map(({ atom, positive }) => ({ atom: numberOf(atom, positive), positive: true })),
      ),
    })),
  );
  const word = {
    stem: [...stem, ...loop].map((letter) => certain(letter)),
    loop: loop.map((letter, at) => certain(letter, open[at])),
  };
  return accepts({ ...automaton, edges }, word);
}
