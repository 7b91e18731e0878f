import { cached } from '@moped/system';
import type { Conjunct } from '../terms/conditions.js';
import { larger, magnitude, smaller } from '../terms/integers.js';
import { type Intervals, intersection, union } from '../terms/intervals.js';
import { Evaluation } from '../terms/substitution.js';
import { unscaled } from '../terms/terms.js';
import { type Assignment, type Unknown, unknownsOf } from '../terms/types.js';

/**
 * A quick try at a solution near some values: each conjunct that they break is mended by moving one unknown, as little as
 * its linear conditions allow. That settles many disequalities at once, which would otherwise be a case each.
 */
export function repaired(
  conjuncts: readonly Conjunct[],
  near: Assignment,
  spend: (work: number) => void,
): Assignment | undefined {
  const values = new Map<Unknown, bigint>();
  const mentions = new Map<Unknown, Conjunct[]>();
  for (const conjunct of conjuncts)
    for (const unknown of unknownsOf(conjunct)) {
      cached(mentions, unknown, () => []).push(conjunct);
      if (near.has(unknown)) values.set(unknown, near.get(unknown) as bigint);
    }
  let evaluation = new Evaluation(values);

  function move(unknown: Unknown): boolean {
    const now = evaluation.atom(unknown);
    const own = mentions.get(unknown) as Conjunct[];
    let allowed: Intervals = [unknown];
    spend(2 * own.length);
    for (const conjunct of own) {
      if (conjunct.kind !== 'in' || conjunct.depth > 0 || allowed.length === 0) continue;
      const { form, set } = conjunct;
      const factor = form.factors[form.atoms.indexOf(unknown)];
      const rest = evaluation.form(form) - factor * now;
      const ranges = set.map((range) => unscaled(range, factor, rest)).filter(({ low, high }) => low <= high);
      allowed = intersection(allowed, union(ranges));
    }
    const candidates = allowed.map(({ low, high }) => larger(low, smaller(high, now)));
    if (candidates.length === 0 || candidates.includes(now)) return false;
    values.set(
      unknown,
      candidates.reduce((best, each) => (magnitude(each - now) <= magnitude(best - now) ? each : best)),
    );
    evaluation = new Evaluation(values);
    return true;
  }

  spend(conjuncts.length);
  const areMended = conjuncts.every(
    (conjunct) => evaluation.holds(conjunct) || unknownsOf(conjunct).toReversed().some(move),
  );
  return areMended && conjuncts.every((conjunct) => evaluation.holds(conjunct)) ? values : undefined;
}
