import type { Run } from './run.js';

export type Outline = ReturnType<typeof createOutline>;

/**
 * The calls of a run, and the rows that remain when some are folded. A call is a step after which the stack is
 * higher; it returns at the first later step whose stack is not. Only a call that returns can be folded.
 */
export function createOutline({ depth, last, hasThreads }: Run) {
  const returnOf = new Int32Array(last + 1).fill(-1);
  const callerOf = new Int32Array(last + 1);
  const pending: number[] = [];
  for (let step = 0; step <= last; step++) {
    while (depth[pending[pending.length - 1]] >= depth[step]) returnOf[pending.pop() as number] = step;
    callerOf[step] = pending.at(-1) ?? -1;
    if (!hasThreads && depth[step + 1] > depth[step]) pending.push(step);
  }

  const unfolded = new Uint8Array(last + 1);
  const isFoldable = (step: number) => returnOf[step] >= 0;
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
    hasCalls: returnOf.some((step) => step >= 0),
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
