import { LIMITS, limitExceeded } from '../errors/limits.js';
import { pollNow } from '../errors/polling.js';
import type { StackAutomaton, StackTest } from '../system/expression.js';
import type { Model } from '../system/model.js';
import { Numbering } from '../tables/memo.js';
import { automatonOfTest, StackMatcher } from './matcher.js';

/** Reads a stack from the bottom, beginning in state 0. */
export interface StackDfa {
  push(state: number, symbol: number): number;
  accepts(state: number): boolean;
}

/** The smallest deterministic automaton for a test. */
export function minimalDfa(test: StackTest, model: Model): StackDfa {
  const matcher = new StackMatcher(automatonOfTest(test, model));
  const { classOf, representatives } = symbolClasses(matcher.automaton, model.system.symbolCount);
  const successors: number[][] = [];
  while (successors.length < matcher.stateCount) {
    pollNow();
    if (matcher.stateCount > LIMITS.automatonStates)
      throw limitExceeded(
        `this stack pattern needs more than ${LIMITS.automatonStates} states`,
        test.location,
        'it is read from the bottom: avoid counting frames above `.*`',
      );
    successors.push(representatives.map((symbol) => matcher.push(successors.length, symbol)));
  }

  // Moore's algorithm. State 0 is numbered first, so its block is 0.
  let blockOf = successors.map((_, state): number => (matcher.accepts(state) ? 1 : 0));
  for (let blocks = 0; ; pollNow()) {
    const signatures = new Numbering<string>();
    const previous = blockOf;
    blockOf = successors.map((row, state) =>
      signatures.numberOf(`${previous[state]} ${row.map((next) => previous[next])}`),
    );
    if (signatures.values.length === blocks) break;
    blocks = signatures.values.length;
  }
  const member: number[] = [];
  for (const [state, block] of blockOf.entries()) member[block] = state;
  return {
    push: (block, symbol) => blockOf[successors[member[block]][classOf[symbol]]],
    accepts: (block) => matcher.accepts(member[block]),
  };
}

/** Symbols that no edge tells apart are one class. */
function symbolClasses(
  { edges }: StackAutomaton,
  symbolCount: number,
): { classOf: number[]; representatives: number[] } {
  const signatures = new Array<string>(symbolCount).fill('');
  for (const [number, set] of [...new Set(edges.map(({ symbols }) => symbols))].entries())
    for (const symbol of set) signatures[symbol] += `${number} `;
  const classes = new Numbering<number>((symbol) => signatures[symbol]);
  return { classOf: signatures.map((_, symbol) => classes.numberOf(symbol)), representatives: classes.values };
}
