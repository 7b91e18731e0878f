import type { RuleWeights } from '@moped/system';
import { LightestSearch } from '../counting/lightest.js';
import { type Move, Space, type State } from '../counting/space.js';
import { Prospects } from '../counting/stuck.js';
import { isMetBy, type Schedule, seeksFailure, seeksState } from '../question.js';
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

  const reduces = partialOrder && areAlike && seeksState(question);
  const semantics = new ThreadSemantics(program, question, { reduces, tellsOrigins: false, isStepwise: true }, meter);
  const space = new Space(semantics, { ...bounds, symmetry, isStubborn: false });
  const movesOf = (state: State) => space.withinContexts(space.stepsOf(state));
  const prospects = new Prospects(space, meter);
  const isFailure = ({ fails }: Move) => fails && seeksFailure(question);
  const isGoal = (state: State, moves: readonly Move[]) => {
    if (question.kind === 'reach') return isMetBy(question, space.letterOf(state));
    if (question.kind === 'stuck') return prospects.stuckIn(state).length > 0;
    return question.kind === 'deadlock' ? space.isDeadlock(state) : moves.some(isFailure);
  };
  const roots = space.initialStates().map(({ state }) => state);
  const { path, end } = new LightestSearch(space, weights, movesOf, meter).pathTo(roots, isGoal);
  const failure = movesOf(end).find(isFailure);
  const stuck = question.kind === 'stuck' ? path.threadsAt(prospects.stuckIn(end)) : undefined;
  return { ...(failure ? path.take(failure) : path).path({ keepsOrder: !areAlike }), stuck };
}
