import { type HeadSet, NONE, type PushdownSystem, rulesAt, rulesByHead, SKIP, STAY } from '@moped/model';
import type { Meter } from '../meter.js';
import { Derivation, type Derived } from './derivation.js';

const [ABOVE, AT_BOTTOM] = [0, 1];

/**
 * Lets the configurations in which a run ends repeat for ever. The empty stack becomes a symbol of its own, which
 * takes the bottom frame's place when that is popped.
 */
export function withStuttering(system: PushdownSystem, endings: HeadSet, meter: Meter): Derived {
  const { rules, start } = system;
  const index = rulesByHead(system);
  const derivation = new Derivation(system, meter);
  const noLocals = system.scopes.find((scope) => scope.length === 0) ?? [];
  const symbolAt = (symbol: number, place: number) =>
    derivation.symbol(symbol, place, symbol === NONE && place === AT_BOTTOM ? noLocals : undefined);
  const root = { control: derivation.control(start.control, 0), symbol: symbolAt(start.symbol, AT_BOTTOM) };
  return derivation.explore(root, ({ control, symbol }, { symbol: place }) => {
    derivation.add(
      [derivation.control(control, 0), symbolAt(symbol, place), NONE],
      SKIP,
      STAY,
      endings.conditionAt(control, symbol),
    );
    if (symbol === NONE) return;
    for (const rule of rulesAt(index, control, symbol)) {
      const saved = rules.savedSymbol[rule];
      const next = symbolAt(rules.nextSymbol[rule], saved === NONE ? place : ABOVE);
      derivation.add(
        [derivation.control(rules.nextControl[rule], 0), next, derivation.symbol(saved, place)],
        derivation.actionOf(rule),
        rule,
      );
    }
  });
}
