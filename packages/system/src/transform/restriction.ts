import type { Meter } from '../meter.js';
import type { PushdownSystem } from '../system/system.js';
import { Derivation, type Derived } from './derivation.js';

/** The system with only some of its rules. */
export function restrictRules(system: PushdownSystem, isAllowed: (rule: number) => boolean, meter: Meter): Derived {
  const derivation = new Derivation(system, meter);
  return derivation.explore(derivation.head(system.start, 0, 0), (_head, _tags, rules) => {
    for (const { rule, control, next, saved, action } of rules.filter(({ rule }) => isAllowed(rule)))
      derivation.add(
        [derivation.control(control, 0), derivation.symbol(next, 0), derivation.symbol(saved, 0)],
        action,
        rule,
      );
  });
}
