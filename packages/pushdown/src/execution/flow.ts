import { ControlFlow, cached, NONE, type PushdownSystem, tick } from '@moped/system';

/** A procedure that has more rules than this, with its calls expanded, is summarised. */
const MOST_INLINED_RULES = 2000;
/** So is one in so many along a chain of calls, since a state lists all the frames that it follows in place. */
const MOST_INLINED_DEPTH = 32;

/** Where a symbolic execution has to stop and look whether it has been there before. */
export class Flow {
  readonly procedureOf: Int32Array;
  /** By symbol. Every cycle within a procedure has a loop head. */
  readonly isLoopHead: Uint8Array;
  readonly isJoin: Uint8Array;
  /** By procedure. Every cycle of calls has one that is summarised, and calls of the others are followed in place. */
  private readonly summarised: Uint8Array;

  private static readonly known = new WeakMap<PushdownSystem, Flow>();

  static of(system: PushdownSystem): Flow {
    return cached(Flow.known, system, () => new Flow(system));
  }

  private constructor(private readonly system: PushdownSystem) {
    const { procedureOf, procedureCount, rank } = ControlFlow.of(system);
    const { count, symbol, nextSymbol, savedSymbol } = system.rules;
    this.procedureOf = procedureOf;
    this.isLoopHead = new Uint8Array(system.symbolCount);
    this.isJoin = new Uint8Array(system.symbolCount);
    this.summarised = new Uint8Array(procedureCount);
    const isEntered = new Uint8Array(system.symbolCount);
    const sizes = new Float64Array(procedureCount);
    const callees = Array.from(sizes, (): number[] => []);
    for (let rule = 0; rule < count; rule++) {
      const caller = procedureOf[symbol[rule]];
      const continuing = savedSymbol[rule] === NONE ? nextSymbol[rule] : savedSymbol[rule];
      sizes[caller]++;
      if (continuing === NONE) continue;
      if (rank[continuing] <= rank[symbol[rule]]) this.isLoopHead[continuing] = 1;
      // The paths through a callee meet where it returns.
      if (isEntered[continuing] || savedSymbol[rule] !== NONE) this.isJoin[continuing] = 1;
      isEntered[continuing] = 1;
      if (savedSymbol[rule] === NONE) continue;
      callees[caller].push(procedureOf[nextSymbol[rule]]);
    }
    this.chooseSummarised(callees, sizes);
  }

  /** Goes through the call graph depth first. `sizes` has each procedure's own rules, and gets those of its calls too. */
  private chooseSummarised(callees: readonly (readonly number[])[], sizes: Float64Array): void {
    const { summarised, procedureOf, system } = this;
    const callCounts = new Int32Array(sizes.length);
    for (const callee of callees.flat()) callCounts[callee]++;
    const isOpen = new Map([[procedureOf[system.start.symbol], true]]);
    const path = [...isOpen.keys()].map((procedure) => ({ procedure, rest: callees[procedure].values() }));
    while (path.length > 0) {
      tick();
      const { procedure, rest } = path[path.length - 1];
      const { value: callee } = rest.next();
      if (callee === undefined) {
        for (const each of callees[procedure]) if (!summarised[each]) sizes[procedure] += sizes[each];
        const isDeep = path.length % MOST_INLINED_DEPTH === 0;
        if (isDeep || (sizes[procedure] > MOST_INLINED_RULES && callCounts[procedure] > 1)) summarised[procedure] = 1;
        isOpen.set(procedure, false);
        path.pop();
      } else if (isOpen.get(callee)) summarised[callee] = 1;
      else if (!isOpen.has(callee)) {
        isOpen.set(callee, true);
        path.push({ procedure: callee, rest: callees[callee].values() });
      }
    }
  }

  isSummarisedCall(rule: number): boolean {
    const { nextSymbol, savedSymbol } = this.system.rules;
    return savedSymbol[rule] !== NONE && this.summarised[this.procedureOf[nextSymbol[rule]]] === 1;
  }
}
