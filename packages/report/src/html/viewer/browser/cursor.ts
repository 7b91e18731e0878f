import type { Outline } from './outline.js';
import type { Run } from './run.js';

export interface Position {
  readonly step: number;
  /** The step with which values are compared; -1 at the start. */
  readonly since: number;
  /** These two name the frame whose line and locals are shown. */
  readonly thread: number;
  readonly depth: number;
}

export type Cursor = ReturnType<typeof createCursor>;

/** Where the reader stands. The current step is never hidden in a folded call. */
export function createCursor(run: Run, outline: Outline) {
  const listeners: ((position: Position) => void)[] = [];
  let position: Position = { step: 0, since: -1, thread: run.threadAt(0), depth: run.depth[0] };

  function moveTo(next: Position): void {
    position = next;
    for (const listener of listeners) listener(position);
  }

  /** Changes are shown since the row above, unless `since` names another step. */
  function goTo(step: number, since?: number): void {
    outline.reveal(step);
    const compared = since ?? (step > 0 ? outline.standIn(step - 1) : -1);
    moveTo({ step, since: compared, thread: run.threadAt(step), depth: run.depth[step] });
  }

  return {
    position: () => position,
    onMove: (listener: (position: Position) => void) => void listeners.push(listener),
    goTo,
    selectFrame: (thread: number, depth: number) => moveTo({ ...position, thread, depth }),
    toggleFold(call: number): void {
      outline.setFolded(call, !outline.isFolded(call));
      goTo(call);
    },
    setAllFolded(folded: boolean): void {
      outline.setAllFolded(folded);
      goTo(outline.standIn(position.step));
    },
  };
}
