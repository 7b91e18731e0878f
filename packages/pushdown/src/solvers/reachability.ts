import type { HeadSet, Work } from '@moped/system';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import { invariantOf } from '../proof/invariant.js';
import type { Fact } from '../saturation/agenda.js';
import { PostStar } from '../saturation/post-star.js';
import { PreStar } from '../saturation/pre-star.js';
import type { Goal, SaturationOptions } from '../saturation/saturation.js';
import type { Outcome, Task } from '../task.js';
import type { Arrival, PathBuilder } from '../witness/path-builder.js';
import { PostPaths } from '../witness/post-paths.js';
import { PrePaths } from '../witness/pre-paths.js';

export function startSaturation(encoded: EncodedSystem, options: SaturationOptions): PostStar | PreStar {
  const isBackward = encoded.strategy.method === 'pre';
  encoded.meter.phase = isBackward ? 'computing pre*' : 'computing post*';
  return isBackward ? new PreStar(encoded, options) : new PostStar(encoded, options);
}

export function pathsOf(saturation: PostStar | PreStar): PathBuilder {
  return saturation instanceof PreStar ? new PrePaths(saturation) : new PostPaths(saturation);
}

/** The path behind a fact that saturation has found to meet the goal. */
export function arrivalAt(
  saturation: PostStar | PreStar,
  { id, transition }: Omit<Fact, 'label'>,
  goal: Goal,
): Arrival {
  saturation.encoded.meter.phase = 'building the trace';
  return pathsOf(saturation).arrive(id, saturation.wantedOf(transition, goal));
}

export function goalOf(encoded: EncodedSystem, marked: HeadSet): Goal {
  return {
    valuesAt: (control, symbol) => encoded.condition(marked.conditionAt(control, symbol), symbol),
    heads: () => marked.heads(),
  };
}

export function* solveReachability(task: Task, encoded: EncodedSystem): Work<Outcome> {
  const goal = goalOf(encoded, task.marked);
  const saturation = startSaturation(encoded, task);
  const fact = yield* saturation.saturate(goal);
  const witness =
    fact && task.traced && !saturation.hasSkippedTurns ? { stem: arrivalAt(saturation, fact, goal).path } : undefined;
  task.onSaturated?.({ saturation });
  if (fact) return { found: true, witness };
  return { found: false, invariant: task.strategy.certifies ? invariantOf(saturation) : undefined };
}
