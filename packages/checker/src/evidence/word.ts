import type { LassoWord, Letter } from '@moped/ltl';
import { type Configuration, type Execution, type HeadSet, type Machine, NONE, unfold } from '@moped/model';

/** The atoms that hold in each visible configuration of a lasso. */
export function wordOf(
  machine: Machine,
  { start, stem, end, loop = [] }: Execution,
  atoms: readonly HeadSet[],
): LassoWord {
  const letterAt = (at: Configuration): Letter =>
    new Set(
      atoms.flatMap((atom, index) =>
        machine.holds(atom.conditionAt(at.control, at.top?.symbol ?? NONE), at) ? [index] : [],
      ),
    );
  const letters = (from: Configuration, transitions: Execution['stem']) =>
    [...unfold(machine, from, transitions, false)]
      .filter(({ transition }) => transition.isVisible)
      .map(({ before }) => letterAt(before));
  return { stem: letters(start, stem), loop: letters(end, loop) };
}
