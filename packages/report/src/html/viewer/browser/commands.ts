import type { Viewer } from './viewer.js';

export interface Command {
  readonly name: string;
  readonly help: string;
  /** As in `KeyboardEvent.key`, letters in capitals. */
  readonly key: string;
  /** What the command would do at this step; undefined where it does not apply. */
  plan(step: number): (() => void) | undefined;
}

export interface Commands {
  readonly moves: readonly Command[];
  readonly folds: readonly Command[];
}

export function createCommands({ data, run, outline, cursor }: Viewer): Commands {
  const { returnOf, callerOf } = outline;

  /** After a move that `skips` steps, changes are shown since its start. */
  function move(name: string, key: string, help: string, target: (step: number) => number, skips = false): Command {
    function plan(step: number) {
      const to = target(step);
      return to >= 0 && to <= run.last && to !== step ? () => cursor.goTo(to, skips ? step : undefined) : undefined;
    }
    return { name, key, help, plan };
  }

  /** The call in which the selected thread stands. It need not be the thread that moves next. */
  function callerAt(step: number): number {
    const { thread } = cursor.position();
    let call = step;
    while (call >= 0 && run.threadAt(call) !== thread) call--;
    while (call >= 0 && !(outline.isCall(call) && run.depth[call] < run.depthOf(step, thread))) call = callerOf[call];
    return call;
  }

  function over(step: number): number {
    const { thread } = cursor.position();
    if (thread !== run.threadAt(step))
      return run.depth.findIndex((_, later) => later > step && run.threadAt(later) === thread);
    return returnOf[step] >= 0 ? returnOf[step] : step + 1;
  }

  function backOver(step: number): number {
    const call = returnOf.indexOf(step);
    return call >= 0 ? call : step - 1;
  }

  function planFold(step: number) {
    const call = outline.isFoldable(step) ? step : callerOf[step];
    return outline.isFoldable(call) ? () => cursor.toggleFold(call) : undefined;
  }

  const moves = [
    move('Start', 'Home', 'Go to the first step', () => 0),
    move('Back', 'ArrowLeft', 'Go back one step', (step) => step - 1),
    move('Step', 'ArrowRight', 'Go forward one step, into a call', (step) => step + 1),
    move('Back over', 'ArrowUp', 'Go back one step, over a call', backOver),
    move('Over', 'ArrowDown', 'Go forward one step, over a call that returns', over, true),
    move('Out', 'O', 'Go forward until this call returns', (step) => returnOf[callerAt(step)] ?? -1, true),
    move('Caller', 'C', 'Go back to where this call was made', callerAt),
    ...(data.loopStart >= 0 ? [move('Loop', 'L', 'Go to the start of the loop', () => data.loopStart)] : []),
    move('End', 'End', 'Go to the last step', () => run.last),
  ];
  const folds = [
    { name: 'Fold', key: 'F', help: 'Fold or unfold this call', plan: planFold },
    { name: 'Unfold all', key: '+', help: 'Unfold every call', plan: () => () => cursor.setAllFolded(false) },
    { name: 'Fold all', key: '-', help: 'Fold every call that returns', plan: () => () => cursor.setAllFolded(true) },
  ];
  return { moves, folds: outline.hasFolds ? folds : [] };
}
