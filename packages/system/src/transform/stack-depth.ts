import type { Meter } from '../meter.js';
import { constant, TRUE } from '../system/expression.js';
import type { HeadSet, PushdownSystem } from '../system/system.js';
import { NONE } from '../tables/none.js';
import { Derivation, type Derived } from './derivation.js';
import { annotateStack } from './stack-annotation.js';

/** The system with the depth of the stack in its top symbol. Any depth beyond `most` counts as that. */
export function withDepths(
  system: PushdownSystem,
  most: number,
  meter: Meter,
): Derived & { depthAt(symbol: number): number } {
  const derived = annotateStack(
    system,
    { push: (below) => [{ state: Math.min(below + 1, most - 1), guard: TRUE }] },
    meter,
  );
  return { ...derived, depthAt: (symbol) => (symbol === NONE ? 0 : derived.symbolTag(symbol) + 1) };
}

/** A frame's tag: it never returns, and is new or not; or it may return. */
const [LASTING, NEWLY_LASTING, PASSING] = [0, 1, 2];

/**
 * The system with a guess at each call of whether it returns. A run passes the `growing` heads again and again exactly
 * if it leaves ever more calls waiting. There are finitely many values, so without such a run the stack is bounded.
 */
export function withLastingCalls(system: PushdownSystem, meter: Meter): Derived & { growing: HeadSet } {
  meter.phase = 'annotating the stack';
  const derivation = new Derivation(system, meter);
  const derived = derivation.explore(derivation.head(system.start, 0, LASTING), (_, tags, rules) => {
    const own = tags.symbol === PASSING ? PASSING : LASTING;
    for (const { rule, control, next, saved, action } of rules) {
      if (next === NONE && own === LASTING) continue;
      const tops = saved === NONE || own === PASSING ? [own] : [NEWLY_LASTING, PASSING];
      for (const top of tops)
        derivation.add(
          [derivation.control(control, 0), derivation.symbol(next, top), derivation.symbol(saved, own)],
          action,
          rule,
        );
    }
  });
  const conditionAt = (_: number, symbol: number) =>
    constant(symbol !== NONE && derived.symbolTag(symbol) === NEWLY_LASTING);
  return { ...derived, growing: { conditionAt, heads: derived.heads } };
}
