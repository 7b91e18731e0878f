// What the proofs for any number of threads have in common. Each gives the states that it has covered, or undefined if
// one of them may be a fault.

import type { Scope } from '@moped/system';
import { isMetBy, type ThreadInvariant } from '../question.js';
import { type Local, UNKNOWN } from '../stepping/locals.js';
import type { ThreadSemantics, Transaction } from '../stepping/thread-semantics.js';

/** The words of the globals, and the locals that threads may have with them. */
export interface Covered {
  readonly words: readonly number[];
  readonly locals: readonly Local[];
}

export function wordsAfter(words: readonly number[], { mask, written }: Transaction): number[] {
  return words.map((bits, word) => (bits & ~mask[word]) | written[word]);
}

/** Each has one thread. If that is `init`, it keeps all others from moving. */
export function beginnings({ stepper, packing }: ThreadSemantics): { words: number[]; first: Local }[] {
  return stepper
    .initialPoints()
    .map(({ globals, children = [] }) => ({ words: packing.pack(globals), first: children[0] }));
}

/** Could some of these threads together, or none, be in the target? */
export function mayMeetTarget({ question, letters, stepper }: ThreadSemantics, { words, locals }: Covered): boolean {
  if (question.kind !== 'reach') return false;
  const [ended] = stepper.locals.all;
  const own = new Set(locals.map((local) => letters.get(words, local)));
  const possible = new Set(own);
  for (const letter of own) for (const other of [...possible]) possible.add(letter | other);
  return [...possible, letters.get(words, ended)].some((letter) => isMetBy(question, letter));
}

export function invariantOf(covered: readonly Covered[], { packing, program }: ThreadSemantics): ThreadInvariant {
  const known = (scope: Scope, values: readonly number[]) =>
    new Map(
      scope.flatMap((variable, at) =>
        values[at] === UNKNOWN ? [] : [[variable, program.codes.valueBehind(values[at])] as const],
      ),
    );
  const stackOf = ({ top }: Local) => {
    const stack = [];
    for (let frame = top; frame; frame = frame.below)
      stack.push({ symbol: frame.symbol, locals: known(program.localsOf(frame.symbol), frame.values) });
    return stack;
  };
  return covered.map(({ words, locals }) => ({
    globals: known(program.system.globals, packing.unpack(words)),
    stacks: locals.map(stackOf),
  }));
}
