import { tick } from '../errors/polling.js';
import type { PushdownSystem } from '../system/system.js';
import { Lists } from '../tables/lists.js';
import { cached } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import { Partition } from '../tables/partition.js';

/**
 * How a system's symbols follow and call each other, control locations aside. A *procedure* is a class of
 * symbols that can stand in one frame one after another.
 */
export class ControlFlow {
  /** By symbol. Procedures are numbered so that callees come first, recursion aside. */
  readonly procedureOf: Int32Array;
  readonly procedureCount: number;
  /** By symbol: the symbols of each procedure are consecutive, in reverse postorder. */
  readonly rank: Int32Array;
  /** By procedure, the rank of its first symbol; one more entry ends the last. */
  readonly firstRank: Int32Array;
  /** By procedure, the pushes that enter it. */
  readonly callsOf: Lists;

  private static readonly known = new WeakMap<PushdownSystem, ControlFlow>();

  static of(system: PushdownSystem): ControlFlow {
    return cached(ControlFlow.known, system, () => new ControlFlow(system));
  }

  private constructor(system: PushdownSystem) {
    const { symbolCount, rules } = system;
    const { count, symbol, nextSymbol, savedSymbol } = rules;
    const frames = new Partition(symbolCount);
    for (let rule = 0; rule < count; rule++) {
      const continuing = savedSymbol[rule] === NONE ? nextSymbol[rule] : savedSymbol[rule];
      if (continuing !== NONE) frames.join(symbol[rule], continuing);
    }

    const finished = postorder(system);
    const numberOfFrame = new Int32Array(symbolCount);
    const sizes: number[] = [];
    const procedureOf = new Int32Array(symbolCount);
    // In reverse postorder callers come first; the numbers are turned round below.
    for (let at = symbolCount - 1; at >= 0; at--) {
      const frame = frames.find(finished[at]);
      numberOfFrame[frame] ||= sizes.push(0);
      procedureOf[finished[at]] = numberOfFrame[frame];
      sizes[numberOfFrame[frame] - 1]++;
    }
    this.procedureCount = sizes.length;
    this.firstRank = new Int32Array(sizes.length + 1);
    for (const [procedure, size] of sizes.reverse().entries())
      this.firstRank[procedure + 1] = this.firstRank[procedure] + size;
    const nextRank = this.firstRank.slice();
    this.rank = new Int32Array(symbolCount);
    for (let at = symbolCount - 1; at >= 0; at--) {
      const member = finished[at];
      procedureOf[member] = sizes.length - procedureOf[member];
      this.rank[member] = nextRank[procedureOf[member]]++;
    }
    this.procedureOf = procedureOf;

    this.callsOf = new Lists(sizes.length, count);
    for (let rule = 0; rule < count; rule++)
      if (savedSymbol[rule] !== NONE) this.callsOf.add(procedureOf[nextSymbol[rule]], rule);
  }
}

/**
 * All symbols as a depth-first search finishes them. It takes a symbol's last rule first, which is usually the
 * way out of a loop: the loop's body then precedes its exit in reverse postorder.
 */
function postorder({ symbolCount, rules, start }: PushdownSystem): Int32Array {
  // Two edges to a rule: to its next symbol and to its saved symbol.
  const edges = new Lists(symbolCount, 2 * rules.count);
  for (let rule = 0; rule < rules.count; rule++) {
    if (rules.nextSymbol[rule] !== NONE) edges.add(rules.symbol[rule], 2 * rule);
    if (rules.savedSymbol[rule] !== NONE) edges.add(rules.symbol[rule], 2 * rule + 1);
  }
  const finished = new Int32Array(symbolCount);
  const seen = new Uint8Array(symbolCount);
  const path = new Int32Array(symbolCount);
  const nextEdge = new Int32Array(symbolCount);
  let done = 0;
  for (let candidate = -1; candidate < symbolCount; candidate++) {
    let reached = candidate < 0 ? start.symbol : candidate;
    let depth = -1;
    do {
      if (!seen[reached]) {
        tick();
        seen[reached] = 1;
        path[++depth] = reached;
        nextEdge[depth] = edges.first(reached);
      }
      while (depth >= 0 && nextEdge[depth] === NONE) finished[done++] = path[depth--];
      if (depth < 0) break;
      const edge = nextEdge[depth];
      nextEdge[depth] = edges.next(edge);
      reached = edge & 1 ? rules.savedSymbol[edge >> 1] : rules.nextSymbol[edge >> 1];
    } while (depth >= 0);
  }
  return finished;
}

/** By the column of symbols, which systems that differ only in their actions share. */
const knownReachable = new WeakMap<Int32Array, Uint8Array>();

/** By symbol: can rules lead to it from the start, control locations and variables aside? */
export function reachableSymbols({ symbolCount, rules, start }: PushdownSystem): Uint8Array {
  return cached(knownReachable, rules.symbol, () => {
    const { symbol, nextSymbol, savedSymbol } = rules;
    const rulesOf = Lists.grouping(symbolCount, rules.count, (rule) => symbol[rule]);
    const isReachable = new Uint8Array(symbolCount);
    const pending = [start.symbol];
    for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
      if (at === NONE || isReachable[at]) continue;
      tick();
      isReachable[at] = 1;
      for (let rule = rulesOf.first(at); rule !== NONE; rule = rulesOf.next(rule))
        pending.push(nextSymbol[rule], savedSymbol[rule]);
    }
    return isReachable;
  });
}
