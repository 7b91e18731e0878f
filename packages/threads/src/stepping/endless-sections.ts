import { stronglyConnectedComponents } from '@moped/ltl';
import { cached, NONE } from '@moped/system';
import type { ControlStack, Program } from '../program/program.js';

/** A point that a thread comes to within one transaction, as a node of the graph of its steps. */
export interface TransactionNode {
  readonly top: ControlStack;
  /** The nodes that its steps lead to. */
  readonly next: number[];
  /** Can the transaction end here, or an assertion fail? */
  isExit: boolean;
}

/**
 * Tells an atomic section that is never left from one that only waits for its turn, as a lock does. The first goes
 * round for ever, or waits where no way in the text leads to the section's end.
 */
export class EndlessSections {
  private readonly mayEnd = new Map<number, boolean>();

  constructor(private readonly program: Program) {}

  /** A node inside a section from which that cannot be left, or NONE. */
  trapAmong(nodes: readonly TransactionNode[], isInside: readonly boolean[]): number {
    const canExit: boolean[] = [];
    const trap = stronglyConnectedComponents(nodes.length, (at) => nodes[at].next).find((members) => {
      const exits = members.some(
        (at) => !isInside[at] || nodes[at].isExit || nodes[at].next.some((next) => canExit[next]),
      );
      for (const at of members) canExit[at] = exits;
      const [first] = members;
      const { top, next } = nodes[first];
      return !exits && (members.length > 1 || next.includes(first) || (next.length === 0 && this.waitsInVain(top)));
    });
    return trap?.[0] ?? NONE;
  }

  /** A statement without a rule, such as `assume F`, only marks a branch that is not taken. */
  private waitsInVain(top: ControlStack): boolean {
    if (this.program.rulesAt(top.symbol).length === 0 || this.program.isInAtomicCall(top)) return false;
    for (let frame: ControlStack | undefined = top; frame; frame = frame.below) {
      const { symbol } = frame;
      if (cached(this.mayEnd, symbol, () => this.leadsToEnd(symbol))) return false;
    }
    return true;
  }

  private leadsToEnd(start: number): boolean {
    const { program } = this;
    const { atomicFlag } = program.threading;
    const symbols = new Set([start]);
    for (const symbol of symbols) {
      for (const rule of symbol === NONE ? [] : program.rulesAt(symbol)) {
        if (!program.isAtomicAfter(rule, true) || (atomicFlag && program.actionOf(rule).writes.includes(atomicFlag)))
          return true;
        symbols.add(program.system.rules.nextSymbol[rule]).add(program.continuationOf(rule));
      }
    }
    return false;
  }
}
