import { CALL, type LassoWord, type Letter, RETURN, type Word } from '@moped/ltl';
import {
  advance,
  type Call,
  type Configuration,
  cached,
  type HeadSet,
  type Machine,
  NONE,
  pollNow,
  type Transition,
  unfold,
} from '@moped/system';
import type { Replayed } from './sequential.js';

/** The atoms that hold in each visible configuration of a lasso. Shared calls give shared words. */
export function wordOf({ machine, execution }: Replayed, atoms: readonly HeadSet[]): LassoWord {
  const before = { from: execution.start, transitions: execution.stem };
  const [stem, loop] = wordsOf(machine, [before, { from: execution.end, transitions: execution.loop ?? [] }], atoms);
  return { stem, loop };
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
  const { nextSymbol, savedSymbol } = machine.model.system.rules;
  for (const [number, { word, from, transitions }] of unspelt.entries()) {
    pollNow();
    for (const { before, transition } of unfold(machine, from, transitions, () => true)) {
      const { isVisible, rule, call } = transition;
      if (isVisible) word.push(letterAt(before));
      if (call) word.push(cached(calls, call, () => promise(advance(machine, before, transition), call.transitions)));
      else if (rule >= 0 && savedSymbol[rule] !== NONE) word.push(CALL);
      else if (rule >= 0 && nextSymbol[rule] === NONE) word.push(RETURN);
    }
    // The word of a call needs no mark for its own return.
    if (number >= stretches.length) word.pop();
  }
  return words;
}
