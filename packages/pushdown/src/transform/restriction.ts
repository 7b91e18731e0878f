import { type PushdownSystem, rulesAt, rulesByHead } from '@moped/model';
import type { Meter } from '../meter.js';
import { Derivation, type Derived } from './derivation.js';

/** The system with only some of its rules. */
export function restrictRules(system: PushdownSystem, isAllowed: (rule: number) => boolean, meter: Meter): Derived {
  const { rules, start } = system;
  const index = rulesByHead(system);
  const derivation = new Derivation(system, meter);
  return derivation.explore(
    { control: derivation.control(start.control, 0), symbol: derivation.symbol(start.symbol, 0) },
    (head) => {
      for (const rule of rulesAt(index, head.control, head.symbol).filter(isAllowed)) {
        const [next, saved] = [
          derivation.symbol(rules.nextSymbol[rule], 0),
          derivation.symbol(rules.savedSymbol[rule], 0),
        ];
        derivation.add([derivation.control(rules.nextControl[rule], 0), next, saved], derivation.actionOf(rule), rule);
      }
    },
  );
}
