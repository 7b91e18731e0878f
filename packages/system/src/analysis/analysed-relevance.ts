import { tick } from '../errors/polling.js';
import { type HeadSet, localsOf, type PushdownSystem } from '../system/system.js';
import { Lists } from '../tables/lists.js';
import { NONE } from '../tables/none.js';
import { ControlFlow } from './control-flow.js';
import type { Mask } from './masks.js';
import { Relevance } from './relevance.js';

export interface RelevanceOptions {
  readonly modRef: boolean;
  readonly liveRanges: boolean;
  /** What the query reads. */
  readonly observed?: HeadSet;
}

/** Mod/ref and live-range analysis (Schwoon 2002, 5.7), extended to globals and to assignments that nothing reads. */
export class AnalysedRelevance extends Relevance {
  private readonly flow: ControlFlow;
  /** By symbol. */
  private readonly live: Mask[];
  /** Both by procedure. */
  private readonly touched: Mask[];
  private readonly returned: Mask[];

  constructor(system: PushdownSystem, options: RelevanceOptions) {
    super(system);
    this.flow = ControlFlow.of(system);
    this.live = new Array(system.symbolCount).fill(0n);
    this.touched = new Array(this.flow.procedureCount).fill(options.modRef ? 0n : this.masks.allGlobals);
    this.returned = new Array(this.flow.procedureCount).fill(0n);
    if (options.observed) this.observe(options.observed);
    if (options.modRef) this.findTouched();
    if (options.liveRanges) this.findLive();
    else this.keepAllLive();
  }

  protected liveAt(symbol: number): Mask {
    return this.live[symbol];
  }

  protected touchedAt(symbol: number): Mask {
    return this.touched[this.flow.procedureOf[symbol]];
  }

  protected returnedAt(symbol: number): Mask {
    return this.returned[this.flow.procedureOf[symbol]];
  }

  private observe(observed: HeadSet): void {
    for (const { control, symbol } of observed.heads()) {
      const condition = observed.conditionAt(control, symbol);
      if (condition.kind === 'constant') continue;
      const procedure = this.flow.procedureOf[symbol === NONE ? this.system.start.symbol : symbol];
      const read = this.masks.readBy(symbol === NONE ? [] : localsOf(this.system, symbol), condition);
      this.touched[procedure] |= read & this.masks.allGlobals;
      if (symbol === NONE) this.returned[procedure] |= read;
      else this.live[symbol] |= read;
    }
  }

  private findTouched(): void {
    const { touched, flow } = this;
    const { count, symbol } = this.system.rules;
    for (let rule = 0; rule < count; rule++) {
      const direct = this.effects.ofRule(rule).touchedGlobals;
      if (direct !== 0n) touched[flow.procedureOf[symbol[rule]]] |= direct;
    }
    const pending = new Set(touched.keys());
    for (const callee of pending) {
      pending.delete(callee);
      for (let call = flow.callsOf.first(callee); call !== NONE; call = flow.callsOf.next(call)) {
        const caller = flow.procedureOf[symbol[call]];
        const more = touched[caller] | touched[callee];
        if (more !== touched[caller]) pending.add(caller);
        touched[caller] = more;
      }
    }
  }

  private keepAllLive(): void {
    const { masks, system, touched, flow } = this;
    const locals = system.scopes.map((scope) => masks.all(scope) & ~masks.allGlobals);
    for (const [procedure, globals] of touched.entries()) this.returned[procedure] = globals;
    for (let symbol = 0; symbol < system.symbolCount; symbol++)
      this.live[symbol] = touched[flow.procedureOf[symbol]] | locals[system.scopeOf[symbol]];
  }

  private findLive(): void {
    const { live, returned, touched, flow } = this;
    const { count, symbol, nextSymbol, savedSymbol } = this.system.rules;
    const { symbolCount } = this.system;
    const rulesInto = Lists.grouping(symbolCount, count, (rule) => nextSymbol[rule]);
    const rulesReturningTo = Lists.grouping(symbolCount, count, (rule) => savedSymbol[rule]);
    const popsOf = Lists.grouping(flow.procedureCount, count, (rule) =>
      nextSymbol[rule] === NONE ? flow.procedureOf[symbol[rule]] : NONE,
    );
    const isPending = new Uint8Array(count).fill(1);
    // Rules below `unvisited` are still to be visited for the first time; the others return through `again`.
    let unvisited = count;
    const again: number[] = [];
    const revisit = (lists: Lists, key: number) => {
      for (let rule = lists.first(key); rule !== NONE; rule = lists.next(rule)) {
        if (!isPending[rule]) again.push(rule);
        isPending[rule] = 1;
      }
    };
    while (unvisited > 0 || again.length > 0) {
      tick();
      const rule = unvisited > 0 ? --unvisited : (again.pop() as number);
      isPending[rule] = 0;
      if (savedSymbol[rule] !== NONE) {
        const callee = flow.procedureOf[nextSymbol[rule]];
        const more = returned[callee] | (live[savedSymbol[rule]] & touched[callee]);
        if (more !== returned[callee]) revisit(popsOf, callee);
        returned[callee] = more;
      }
      const known = live[symbol[rule]];
      const needed = this.liveBefore(rule);
      if (needed === known || (known !== 0n && (needed | known) === known)) continue;
      live[symbol[rule]] = known === 0n ? needed : needed | known;
      revisit(rulesInto, symbol[rule]);
      revisit(rulesReturningTo, symbol[rule]);
    }
  }

  private liveBefore(rule: number): Mask {
    const effect = this.effects.ofRule(rule);
    const after = this.liveAfter(rule);
    if (effect.isIdle) return after;
    return effect.sources(after, effect.saved ? this.live[this.system.rules.nextSymbol[rule]] : 0n);
  }
}
