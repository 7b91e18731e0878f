import type { RuleWeights } from '@moped/system';
import { LightestSearch } from '../counting/lightest.js';
import { type Move, Space, type State } from '../counting/space.js';
import { isMetBy, type Schedule } from '../question.js';
import { ThreadSemantics } from '../stepping/thread-semantics.js';
import { findRun } from './lassos.js';
import type { ThreadTask } from './task.js';

/**
 * A lightest way to a fault that is known to exist. If `areAlike`, every step has the same weight, so steps may be
 * reordered, and threads with the same text may stand in for each other.
 */
export function lightestSchedule(given: ThreadTask, weights: RuleWeights, areAlike: boolean): Schedule {
  const task = areAlike ? { ...given, program: given.program.withSharedCode() } : given;
  const { program, question, bounds, symmetry, partialOrder, meter } = task;
  meter.phase = 'looking for the shortest trace';
  if (question.kind === 'run') return findRun(task, question, weights).witness as Schedule;

  const reduces = partialOrder && areAlike && question.kind !== 'deadlock';
  const semantics = new ThreadSemantics(program, question, { reduces, tellsOrigins: false, isStepwise: true }, meter);
  const space = new Space(semantics, { ...bounds, symmetry, isStubborn: false });
  /** Under a bound, a state's tag counts the contexts used. */
  const movesOf = (state: State) => {
    const { contexts } = bounds;
    const moves = space.stepsOf(state);
    if (contexts === undefined) return moves;
    for (const { position, to } of moves) if (position !== space.runningOf(state)) to[space.tag]++;
    return moves.filter(({ to }) => to[space.tag] <= contexts);
  };
  const isFailure = ({ fails }: Move) => fails && question.kind === 'assertions';
  const isGoal = (state: State, moves: readonly Move[]) => {
    if (question.kind === 'reach') return isMetBy(question, space.letterOf(state));
    return question.kind === 'deadlock' ? space.isDeadlock(state) : moves.some(isFailure);
  };
  const roots = space.initialStates().map(({ state }) => state);
  const { path, end } = new LightestSearch(space, weights, movesOf, meter).pathTo(roots, isGoal);
  const failure = movesOf(end).find(isFailure);
  return (failure ? path.take(failure) : path).path({ keepsOrder: !areAlike });
}
