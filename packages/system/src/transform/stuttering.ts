import type { Meter } from '../meter.js';
import { STAY } from '../system/path.js';
import { type HeadSet, type PushdownSystem, SKIP } from '../system/system.js';
import { NONE } from '../tables/none.js';
import { Derivation, type Derived } from './derivation.js';

const [ABOVE, AT_BOTTOM] = [0, 1];

/**
 * Lets the configurations in which a run ends repeat for ever. The empty stack becomes a symbol of its own, which
 * takes the bottom frame's place when that is popped. With `marksEnded`, a run that repeats has a control tagged 1.
 */
export function withStuttering(
  system: PushdownSystem,
  endings: HeadSet,
  meter: Meter,
  { marksEnded = false } = {},
): Derived {
  const derivation = new Derivation(system, meter);
  const noLocals = system.scopes.find((scope) => scope.length === 0) ?? [];
  const symbolAt = (symbol: number, place: number) =>
    derivation.symbol(symbol, place, symbol === NONE && place === AT_BOTTOM ? noLocals : undefined);
  return derivation.explore(
    derivation.head(system.start, 0, AT_BOTTOM),
    (head, { control: hasEnded, symbol: place }, rules) => {
      const ends = endings.conditionAt(head.control, head.symbol);
      derivation.add(
        [derivation.control(head.control, Number(marksEnded)), symbolAt(head.symbol, place), NONE],
        SKIP,
        STAY,
        ends,
      );
      if (hasEnded) return;
      for (const { rule, control, next, saved, action } of rules) {
        const top = symbolAt(next, saved === NONE ? place : ABOVE);
        derivation.add([derivation.control(control, 0), top, derivation.symbol(saved, place)], action, rule);
      }
    },
  );
}
