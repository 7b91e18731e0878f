import type { Poll } from '@moped/syntax';
import { NONE } from '../system/rule-table.js';
import { type HeadSet, localsOf, type PushdownSystem, type Scope } from '../system/system.js';
import { Lists } from '../tables/lists.js';
import { cached } from '../tables/memo.js';
import { ControlFlow } from './control-flow.js';
import { type ConstraintUse, Effect, Effects } from './effects.js';
import type { Mask, Masks } from './masks.js';

export interface RelevanceOptions {
  readonly modRef: boolean;
  readonly liveRanges: boolean;
  /** What the query reads. */
  readonly observed?: HeadSet;
}

/** What matters while a symbol is on top. Symbols that agree share one view. */
export interface View {
  readonly id: number;
  readonly scope: Scope;
  /** The variables whose values can still make a difference. */
  readonly live: Mask;
  /** The globals that the procedure or its callees may read or write. The others wait in the caller's frame. */
  readonly touched: Mask;
  /** The touched globals that are live after a return. */
  readonly returned: Mask;
  /** At a procedure's entry, the variables whose values come from the caller, live or not. */
  readonly passed: Mask;
}

const noViews = (): View[] => [];

/** Mod/ref and live-range analysis (Schwoon 2002, 5.7), extended to globals and to assignments that nothing reads. */
export class Relevance {
  readonly effects: Effects;
  readonly masks: Masks;
  private readonly flow: ControlFlow;
  private readonly live: Mask[];
  private readonly touched: Mask[];
  private readonly returned: Mask[];
  private readonly views: (View | undefined)[];
  private readonly viewsByScope: Map<Mask, View[]>[];
  /** By effect. Generated programs repeat their statements, and so what is live around them. */
  private readonly lastTransfers: ({ after: Mask; callee: Mask; before: Mask } | undefined)[];
  private viewCount = 0;

  constructor(
    private readonly system: PushdownSystem,
    options: RelevanceOptions,
    private readonly poll: Poll,
  ) {
    this.effects = Effects.of(system);
    this.masks = this.effects.masks;
    this.flow = ControlFlow.of(system);
    this.live = new Array(system.symbolCount).fill(0n);
    this.views = new Array(system.symbolCount);
    this.viewsByScope = system.scopes.map(() => new Map());
    this.lastTransfers = new Array(this.effects.all.length);
    this.touched = new Array(this.flow.procedureCount).fill(options.modRef ? 0n : this.masks.allGlobals);
    this.returned = new Array(this.flow.procedureCount).fill(0n);
    if (options.observed) this.observe(options.observed);
    if (options.modRef) this.findTouched();
    if (options.liveRanges) this.findLive();
    else this.keepAllLive();
  }

  viewOf(symbol: number): View {
    this.views[symbol] ??= this.makeView(symbol);
    return this.views[symbol];
  }

  /** The globals and the continuing frame's locals that are live right after a rule. */
  liveAfter(rule: number): Mask {
    const { symbol, nextSymbol, savedSymbol } = this.system.rules;
    const next = nextSymbol[rule];
    if (next === NONE) return this.returned[this.flow.procedureOf[symbol[rule]]];
    if (savedSymbol[rule] === NONE) return this.live[next];
    const waiting = this.live[savedSymbol[rule]] & ~this.touched[this.flow.procedureOf[next]];
    return waiting | (this.live[next] & this.masks.allGlobals);
  }

  /** The constraints of a rule that can make a difference. */
  usesOf(rule: number): readonly ConstraintUse[] {
    const effect = this.effects.ofRule(rule);
    const { uses } = effect;
    if (uses.length === 0) return uses;
    return Effect.slice(uses, this.liveAfter(rule), effect.saved ? this.live[this.system.rules.nextSymbol[rule]] : 0n);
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
    for (let visits = 1; unvisited > 0 || again.length > 0; visits++) {
      if ((visits & 0xffff) === 0) this.poll();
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
    const callee = effect.saved ? this.live[this.system.rules.nextSymbol[rule]] : 0n;
    const last = this.lastTransfers[effect.id];
    if (last?.after === after && last.callee === callee) return last.before;
    let before = this.masks.translate(after & effect.kept, effect.continuing, effect.from);
    for (const use of this.usesOf(rule)) before |= use.before;
    this.lastTransfers[effect.id] = { after, callee, before };
    return before;
  }

  private makeView(symbol: number): View {
    const procedure = this.flow.procedureOf[symbol];
    const scope = localsOf(this.system, symbol);
    const live = this.live[symbol];
    const touched = this.touched[procedure];
    const returned = this.returned[procedure];
    const passed = this.flow.isEntry[symbol] ? this.passedTo(symbol) : 0n;
    const similar = cached(this.viewsByScope[this.system.scopeOf[symbol]], live, noViews);
    for (let at = 0; at < similar.length; at++) {
      const view = similar[at];
      if (view.touched === touched && view.returned === returned && view.passed === passed) return view;
    }
    const view = { id: this.viewCount++, scope, live, touched, returned, passed };
    similar.push(view);
    return view;
  }

  /** A local is no parameter if the calls constrain it only together with its like, as `enforce` does. */
  private passedTo(symbol: number): Mask {
    const { callsOf, procedureOf } = this.flow;
    let uses: Set<ConstraintUse> | undefined;
    let passed = this.masks.allGlobals;
    for (let call = callsOf.first(procedureOf[symbol]); call !== NONE; call = callsOf.next(call)) {
      if (this.system.rules.nextSymbol[call] !== symbol || !this.effects.ofRule(call).constrainsCallee) continue;
      uses ??= new Set();
      for (const use of this.usesOf(call)) uses.add(use);
    }
    for (let before = 0; uses && before !== uses.size; ) {
      before = uses.size;
      for (const use of uses) {
        if (!use.constraint.defines && (use.before | use.after | (use.callee & passed)) === 0n) continue;
        passed |= use.callee;
        uses.delete(use);
      }
    }
    return passed;
  }
}
