import type { LassoWord, Letter, Word } from '@moped/ltl';
import {
  advance,
  type Call,
  type Configuration,
  cached,
  type Execution,
  type HeadSet,
  type Machine,
  NONE,
  type Transition,
  unfold,
} from '@moped/system';

/** The atoms that hold in each visible configuration of a lasso. Shared calls give shared words. */
export function wordOf(
  machine: Machine,
  { start, stem, end, loop = [] }: Execution,
  atoms: readonly HeadSet[],
): LassoWord {
  const [first, second] = wordsOf(
    machine,
    [
      { from: start, transitions: stem },
      { from: end, transitions: loop },
    ],
    atoms,
  );
  return { stem: first, loop: second };
}

/** The same for some stretches of an execution. */
export function wordsOf(
  machine: Machine,
  stretches: readonly { readonly from: Configuration; readonly transitions: readonly Transition[] }[],
  atoms: readonly HeadSet[],
): Word[] {
  const letterAt = (at: Configuration): Letter =>
    new Set(
      atoms.flatMap((atom, index) =>
        machine.holds(atom.conditionAt(at.control, at.top?.symbol ?? NONE), at) ? [index] : [],
      ),
    );
  const unspelt: { word: (Letter | Word)[]; from: Configuration; transitions: readonly Transition[] }[] = [];
  const promise = (from: Configuration, transitions: readonly Transition[]): Word => {
    unspelt.push({ word: [], from, transitions });
    return unspelt[unspelt.length - 1].word;
  };
  const words = stretches.map(({ from, transitions }) => promise(from, transitions));
  const calls = new Map<Call, Word>();
  for (const { word, from, transitions } of unspelt) {
    machine.poll();
    for (const { before, transition } of unfold(machine, from, transitions, () => true)) {
      const { isVisible, call } = transition;
      if (isVisible) word.push(letterAt(before));
      if (call) word.push(cached(calls, call, () => promise(advance(machine, before, transition), call.transitions)));
    }
  }
  return words;
}
