import type { Run } from './run.js';

export type Outline = ReturnType<typeof createOutline>;

/**
 * The calls of a run, and the rows that remain when some are folded. A call is a step after which its thread's stack is
 * higher. It returns at that thread's first later step whose stack is not. Only a call that returns can be folded, and
 * only if no other thread moves meanwhile.
 */
export function createOutline({ depth, last, threadAt, depthOf }: Run) {
  const returnOf = new Int32Array(last + 1).fill(-1);
  const callerOf = new Int32Array(last + 1);
  const contextOf = new Int32Array(last + 1);
  const pendingByThread: number[][] = [];
  const isCall = (step: number) => step < last && depthOf(step + 1, threadAt(step)) > depth[step];
  for (let step = 0; step <= last; step++) {
    const thread = threadAt(step);
    if (step > 0) contextOf[step] = contextOf[step - 1] + Number(thread !== threadAt(step - 1));
    pendingByThread[thread] ??= [];
    const pending = pendingByThread[thread];
    while (depth[pending[pending.length - 1]] >= depth[step]) returnOf[pending.pop() as number] = step;
    callerOf[step] = pending.at(-1) ?? -1;
    if (isCall(step)) pending.push(step);
    // If the thread never moves again, the calls that this step completes return at the next.
    for (let at = pending.length - 1; step < last && depth[pending[at]] >= depthOf(step + 1, thread); at--)
      returnOf[pending[at]] = step + 1;
  }

  const unfolded = new Uint8Array(last + 1);
  const isFoldable = (step: number) => returnOf[step] >= 0 && contextOf[returnOf[step] - 1] === contextOf[step];
  const isFolded = (step: number) => isFoldable(step) && !unfolded[step];
  const nextRow = (step: number) => (isFolded(step) ? returnOf[step] : step + 1);
  let cachedRows: number[] | undefined;

  function rows(): readonly number[] {
    if (!cachedRows) {
      cachedRows = [];
      for (let step = 0; step <= last; step = nextRow(step)) cachedRows.push(step);
    }
    return cachedRows;
  }

  function setFolded(call: number, folded: boolean): void {
    unfolded[call] = folded ? 0 : 1;
    cachedRows = undefined;
  }

  return {
    /** By call: the step at which it returns, or -1. */
    returnOf,
    /** By step: the call that it lies in, or -1. */
    callerOf,
    hasFolds: returnOf.some((_, step) => isFoldable(step)),
    isCall,
    isFoldable,
    isFolded,
    nextRow,
    /** The steps that are not hidden in a folded call. */
    rows,
    setFolded,
    setAllFolded(folded: boolean): void {
      unfolded.fill(folded ? 0 : 1);
      cachedRows = undefined;
    },
    /** Unfolds the calls that hide a step. */
    reveal(step: number): void {
      for (let call = callerOf[step]; call >= 0; call = callerOf[call]) if (isFolded(call)) setFolded(call, false);
    },
    /** The step itself, or else the folded call that hides it. */
    standIn(step: number): number {
      let shown = step;
      for (let call = callerOf[step]; call >= 0; call = callerOf[call]) if (isFolded(call)) shown = call;
      return shown;
    },
  };
}
