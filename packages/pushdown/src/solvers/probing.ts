import { FALSE } from '@moped/bdd';
import { cached, type Expression, type Head, type HeadSet, or, TRUE, type Witness, type Work } from '@moped/system';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import type { Fact } from '../saturation/agenda.js';
import { isControl } from '../saturation/p-automaton.js';
import { PostStar } from '../saturation/post-star.js';
import type { Outcome, Probe, Probes, Task } from '../task.js';
import { PostPaths } from '../witness/post-paths.js';

/** Where a probe was met first. */
interface Meeting extends Omit<Fact, 'label'> {
  readonly condition: Expression;
  /** Had no loop been squared by then? */
  readonly hasHistory: boolean;
}

/**
 * A stand-in for a target, which mentions the heads and the variables of the probes, so that no analysis drops them.
 */
export function observedBy({ at }: Probes, heads: () => Iterable<Head>): HeadSet {
  const known = new Map<readonly Probe[], Expression>();
  const observed = (probes: readonly Probe[]) => {
    const conditions = probes.map(({ condition }) => condition);
    const varying = conditions.filter((condition) => condition !== TRUE);
    return or(varying.some(({ kind }) => kind !== 'constant') ? varying : conditions);
  };
  return {
    conditionAt(control, symbol) {
      const probes = at(control, symbol);
      return cached(known, probes, () => observed(probes));
    },
    heads,
  };
}

/** Finds all the probes that can be met, with one post*. */
export function* solveProbes(task: Task, encoded: EncodedSystem): Work<Outcome> {
  const { at, count, traced, onMet } = task.probes as Probes;
  const met = new Map<number, Witness | undefined>();
  const first = yield* meet(new PostStar(encoded, task), at, count, onMet);
  const untraced = addPaths(first, traced, met);
  if (untraced.size > 0) {
    const remaining: Probes['at'] = (control, symbol) => at(control, symbol).filter(({ id }) => untraced.has(id));
    const turnByTurn = new PostStar(encoded, { ...task, takesEveryTurn: true });
    addPaths(yield* meet(turnByTurn, remaining, untraced.size), traced, met);
  }
  return { found: false, met };
}

interface Meetings {
  readonly saturation: PostStar;
  readonly byId: ReadonlyMap<number, Meeting>;
}

/** Saturates until so many probes are met, or nothing is left to do. */
function* meet(saturation: PostStar, probesAt: Probes['at'], count: number, onMet?: Probes['onMet']): Work<Meetings> {
  const { automaton, encoded } = saturation;
  const byId = new Map<number, Meeting>();
  /** By transition. */
  const open: (readonly Probe[] | undefined)[] = [];
  encoded.meter.phase = 'computing post*';
  yield* saturation.saturateUntil(({ id, transition, label }) => {
    const control = automaton.from(transition);
    if (!isControl(control)) return false;
    open[transition] ??= probesAt(control, automaton.symbol(transition));
    for (const { id: probe, condition } of open[transition]) {
      if (byId.has(probe)) continue;
      const wanted = wantedOf(saturation, transition, condition);
      if (wanted === FALSE || !encoded.bdd.intersects(label, wanted)) continue;
      byId.set(probe, { id, transition, condition, hasHistory: !saturation.hasSkippedTurns });
      onMet?.(probe);
    }
    return byId.size === count;
  });
  return { saturation, byId };
}

function wantedOf(saturation: PostStar, transition: number, condition: Expression) {
  return saturation.wantedOf(transition, { valuesAt: (_, symbol) => saturation.encoded.condition(condition, symbol) });
}

/**
 * Adds the probes that were met to `met`, with the paths that are asked for. Gives those whose paths squaring has
 * lost.
 */
function addPaths(
  { saturation, byId }: Meetings,
  traced: Probes['traced'],
  met: Map<number, Witness | undefined>,
): Set<number> {
  const untraced = new Set<number>();
  let paths: PostPaths | undefined;
  for (const [probe, { id, transition, condition, hasHistory }] of byId) {
    met.set(probe, undefined);
    if (!traced.has(probe)) continue;
    if (hasHistory) {
      saturation.encoded.meter.phase = 'building the traces';
      paths ??= new PostPaths(saturation);
      met.set(probe, { stem: paths.arrive(id, wantedOf(saturation, transition, condition)).path });
    } else untraced.add(probe);
  }
  return untraced;
}
