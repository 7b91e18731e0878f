import { type Action, type Expression, NONE, type PushdownSystem, rulesAt, rulesByHead } from '@moped/model';
import type { Meter } from '../meter.js';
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
  const { rules, start } = system;
  const index = rulesByHead(system);
  const derivation = new Derivation(system, meter);
  const root = { control: derivation.control(start.control, 0), symbol: derivation.symbol(start.symbol, 0) };
  return derivation.explore(root, (head, { symbol: below }) => {
    for (const rule of rulesAt(index, head.control, head.symbol)) {
      const given = derivation.actionOf(rule);
      const action = reader.decide ? reader.decide(given, head.symbol, below) : given;
      if (!action) continue;
      const [control, next, saved] = [
        derivation.control(rules.nextControl[rule], 0),
        rules.nextSymbol[rule],
        rules.savedSymbol[rule],
      ];
      if (saved === NONE) derivation.add([control, derivation.symbol(next, below), NONE], action, rule);
      else
        for (const { state, guard } of reader.push(below, saved))
          derivation.add(
            [control, derivation.symbol(next, state), derivation.symbol(saved, below)],
            action,
            rule,
            guard,
          );
    }
  });
}
