import type { Meter } from '../meter.js';
import { type Expression, TRUE } from '../system/expression.js';
import type { Action, PushdownSystem } from '../system/system.js';
import { NONE } from '../tables/none.js';
import { Derivation, type Derived } from './derivation.js';

/** A deterministic automaton that reads a stack from the bottom, beginning in state 0. */
export interface StackReader {
  /** The states after a frame, each with its condition on the frame's `saved` locals. Exactly one condition holds. */
  push(state: number, symbol: number): readonly { readonly state: number; readonly guard: Expression }[];
  /** What an action becomes at a symbol with this state below it; undefined if it cannot fire there. */
  decide?(action: Action, symbol: number, below: number): Action | undefined;
}

/**
 * Tags each symbol with the reader's state after the frames below it (Schwoon 2002, 6.3), so that the head alone
 * tells what the reader makes of the whole stack.
 */
export function annotateStack(system: PushdownSystem, reader: StackReader, meter: Meter): Derived {
  meter.phase = 'annotating the stack';
  const derivation = new Derivation(system, meter);
  return derivation.explore(derivation.head(system.start, 0, 0), (head, { symbol: below }, rules) => {
    for (const { rule, control, next, saved, action: given } of rules) {
      const action = reader.decide ? reader.decide(given, head.symbol, below) : given;
      if (!action) continue;
      const to = derivation.control(control, 0);
      for (const { state, guard } of saved === NONE ? [{ state: below, guard: TRUE }] : reader.push(below, saved))
        derivation.add([to, derivation.symbol(next, state), derivation.symbol(saved, below)], action, rule, guard);
    }
  });
}
