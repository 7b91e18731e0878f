import { ControlFlow, grown, NONE } from '@moped/system';
import FlatQueue from 'flatqueue';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import { isContext, type PAutomaton } from './p-automaton.js';

export interface Worklist {
  push(transition: number): void;
  pop(): number | undefined;
}

/**
 * A transition lets all others go first after 2^10 turns, and again whenever its turns have quadrupled. Otherwise a
 * long counting loop would hide a target right behind it.
 */
const PATIENCE_BITS = 10;

export function createWorklist(
  encoded: EncodedSystem,
  automaton: PAutomaton,
  direction: 'forward' | 'backward',
  isUnseen = false,
): Worklist {
  const { strategy, isExplicit, hasFewDigits, system } = encoded;
  // With few digits a label can grow only a few times, so finding a good order costs more than it saves.
  const wanted = strategy.worklist ?? (hasFewDigits && isUnseen ? 'stack' : 'priority');
  // Without variables a transition is taken only once, in whatever order.
  const kind = isExplicit && wanted !== 'queue' ? 'stack' : wanted;
  if (kind === 'stack') return [] as number[];
  const heap = new FlatQueue<number>();
  const pop = () => heap.pop();
  let arrivals = 0;
  if (kind === 'queue') return { push: (transition) => heap.push(transition, arrivals++), pop };
  const priorityOf = flowPriority(encoded, automaton, direction);
  let turns = new Int32Array(automaton.expected);
  const push = (transition: number) => {
    if (transition === turns.length) turns = grown(turns, transition + 1);
    const delays = (33 - Math.clz32(turns[transition]++ >> PATIENCE_BITS)) >> 1;
    heap.push(transition, priorityOf(transition) + delays * system.symbolCount);
  };
  return { push, pop };
}

/**
 * Callees before callers, and within a procedure along the flow, so that an inner loop is finished before its exit
 * and increments meet at joins. A summary waits until its procedure has settled. Lower goes first.
 */
export function flowPriority(
  encoded: EncodedSystem,
  automaton: PAutomaton,
  direction: 'forward' | 'backward',
): (transition: number) => number {
  if (encoded.isExplicit) return () => 0;
  const { rank, firstRank, procedureOf } = ControlFlow.of(encoded.system);
  return (transition) => {
    const symbol = automaton.symbol(transition);
    if (symbol === NONE) {
      const context = automaton.to(transition);
      return isContext(context) ? firstRank[procedureOf[automaton.entrySymbol(context)] + 1] - 0.75 : 0;
    }
    const procedure = procedureOf[symbol];
    if (direction === 'backward') return firstRank[procedure] + firstRank[procedure + 1] - 1 - rank[symbol];
    return isContext(automaton.from(transition)) ? rank[symbol] - 0.5 : rank[symbol];
  };
}
