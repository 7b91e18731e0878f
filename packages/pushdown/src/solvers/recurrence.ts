import { type Bdd, FALSE } from '@moped/bdd';
import { finish, type Head, InternalError, type Path, TURNS, type Work } from '@moped/system';
import { type Cycle, explicitCycle, movesOf, symbolicCycle } from '../cycles/loop.js';
import { RepeatingHeads } from '../cycles/repeating-heads.js';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import { PostStar } from '../saturation/post-star.js';
import type { PreStar } from '../saturation/pre-star.js';
import type { Goal } from '../saturation/saturation.js';
import type { Outcome, Task } from '../task.js';
import { arrivalAt, pathsOf, startSaturation } from './reachability.js';

/** Is there a run whose head graph path passes marked heads for ever (Schwoon 2002, 3.2.2 and 3.2.3)? */
export function* solveRecurrence(task: Task, encoded: EncodedSystem): Work<Outcome> {
  const saturation = startSaturation(encoded, task);
  const { repeating, findCycle } = yield* saturateUntilCycle(saturation, task);
  const outcome = { found: findCycle !== undefined };
  task.onSaturated?.({ saturation, repeating });
  if (!findCycle || !task.traced || saturation.hasSkippedTurns) return outcome;

  encoded.meter.phase = 'building the trace';
  // A counter may have to wrap around before the cycle closes, where another attempt finds a short loop.
  const cycle = yield* encoded.meter.persist(findCycle);
  const { edge, after } = cycle[cycle.length - 1];
  encoded.bdd.addRoots((keep) => keep(after.cube));
  const paths = pathsOf(saturation);
  const loop = movesOf(cycle, repeating.graph, paths);
  paths.buildCalls();
  return { ...outcome, witness: { stem: stemTo(repeating.graph.headOf(edge.to), after.cube, saturation), loop } };
}

/** What post* has reached is reachable, so a cycle may be found long before it is done. */
function* saturateUntilCycle(saturation: PostStar | PreStar, { marked, meter, strategy }: Task) {
  const stopsEarly = saturation instanceof PostStar && !strategy.exhaustive;
  const { phase } = meter;
  for (let steps = TURNS.firstCycleSearch; ; steps *= TURNS.cycleSearchSpacing) {
    if (!stopsEarly) yield* saturation.saturate();
    const isDone = !stopsEarly || (yield* saturation.advance(steps));
    meter.phase = 'looking for cycles';
    const repeating = new RepeatingHeads(saturation, marked);
    const search = searchCycles(saturation, repeating);
    const findCycle = isDone ? yield* search : meter.briefly(steps / TURNS.cycleSearchSpacing, search);
    if (findCycle || isDone) return { repeating, findCycle };
    repeating.discard();
    meter.phase = phase;
  }
}

/** If an accepting cycle can be reached, a way to get one. */
function* searchCycles(saturation: PostStar | PreStar, repeating: RepeatingHeads): Work<(() => Cycle) | undefined> {
  const { cycles = 'scc', exhaustive = false } = saturation.encoded.strategy;
  const { graph, hulls } = repeating;
  if (saturation.encoded.initialValues() === FALSE) return undefined;
  if (saturation.encoded.isExplicit && !exhaustive && (cycles === 'scc' || cycles === 'nested-dfs')) {
    const cycle = explicitCycle(graph, cycles);
    return cycle && (() => cycle);
  }
  yield* repeating.search(exhaustive || saturation.direction === 'backward');
  if (hulls.length === 0) return undefined;
  if (saturation instanceof PostStar) return () => symbolicCycle(hulls[0], hulls[0].states);
  const goal = repeating.goal();
  const fact = yield* saturation.saturate(goal);
  if (!fact) return undefined;
  return () => {
    const { head, values } = arrivalAt(saturation, fact, goal);
    const node = graph.nodeOf(head);
    return symbolicCycle(hulls.find(({ states }) => states.has(node)) ?? hulls[0], new Map([[node, values]]));
  };
}

function stemTo(head: Head, values: Bdd, saturation: PostStar | PreStar): Path {
  const goal: Goal = {
    valuesAt: (control, symbol) => (control === head.control && symbol === head.symbol ? values : FALSE),
    heads: () => [head],
  };

  const fact = saturation instanceof PostStar ? saturation.meeting(goal) : finish(saturation.saturate(goal));
  if (!fact) throw new InternalError('the loop that was found cannot be reached');
  return arrivalAt(saturation, fact, goal).path;
}
