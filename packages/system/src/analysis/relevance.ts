import { localsOf, type PushdownSystem, type Scope } from '../system/system.js';
import { Lists } from '../tables/lists.js';
import { cached } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import { type ConstraintUse, Effects } from './effects.js';
import type { Mask, Masks } from './masks.js';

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

/** Which variables and constraints matter where. */
export abstract class Relevance {
  readonly effects: Effects;
  readonly masks: Masks;
  private readonly views: View[] = [];
  /** By symbol, its view's id plus one. */
  private readonly viewNumbers: Int32Array;
  private readonly viewsByScope: Map<Mask, View[]>[] = [];
  /** By entry symbol. */
  private readonly calls: Lists;

  constructor(protected readonly system: PushdownSystem) {
    const { count, nextSymbol, savedSymbol } = system.rules;
    this.effects = Effects.of(system);
    this.masks = this.effects.masks;
    this.viewNumbers = new Int32Array(system.symbolCount);
    this.calls = Lists.grouping(system.symbolCount, count, (rule) =>
      savedSymbol[rule] === NONE ? NONE : nextSymbol[rule],
    );
  }

  /** These three give the parts of a symbol's view. */
  protected abstract liveAt(symbol: number): Mask;
  protected abstract touchedAt(symbol: number): Mask;
  protected abstract returnedAt(symbol: number): Mask;

  viewOf(symbol: number): View {
    this.viewNumbers[symbol] ||= this.findView(symbol).id + 1;
    return this.views[this.viewNumbers[symbol] - 1];
  }

  /** The globals and the continuing frame's locals that are live right after a rule. */
  liveAfter(rule: number): Mask {
    const { symbol, nextSymbol, savedSymbol } = this.system.rules;
    const next = nextSymbol[rule];
    if (next === NONE) return this.returnedAt(symbol[rule]);
    if (savedSymbol[rule] === NONE) return this.liveAt(next);
    const waiting = this.liveAt(savedSymbol[rule]) & ~this.touchedAt(next);
    return waiting | (this.liveAt(next) & this.masks.allGlobals);
  }

  /** The constraints of a rule that can make a difference. */
  usesOf(rule: number): readonly ConstraintUse[] {
    const effect = this.effects.ofRule(rule);
    if (effect.uses.length === 0) return effect.uses;
    return effect.slice(this.liveAfter(rule), effect.saved ? this.liveAt(this.system.rules.nextSymbol[rule]) : 0n);
  }

  private findView(symbol: number): View {
    const live = this.liveAt(symbol);
    const touched = this.touchedAt(symbol);
    const returned = this.returnedAt(symbol);
    const passed = this.calls.first(symbol) === NONE ? 0n : this.passedTo(symbol);
    const scope = this.system.scopeOf[symbol];
    this.viewsByScope[scope] ??= new Map();
    const similar = cached(this.viewsByScope[scope], live, noViews);
    for (let at = 0; at < similar.length; at++) {
      const view = similar[at];
      if (view.touched === touched && view.returned === returned && view.passed === passed) return view;
    }
    const view = { id: this.views.length, scope: localsOf(this.system, symbol), live, touched, returned, passed };
    similar.push(view);
    this.views.push(view);
    return view;
  }

  /** A local is no parameter if the calls constrain it only together with its like, as `enforce` does. */
  private passedTo(entry: number): Mask {
    const { calls } = this;
    let uses: Set<ConstraintUse> | undefined;
    let passed = this.masks.allGlobals;
    for (let call = calls.first(entry); call !== NONE; call = calls.next(call)) {
      if (this.system.rules.action[call] === 0 || !this.effects.ofRule(call).constrainsCallee) continue;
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

/** Takes every variable to matter, and so needs no analysis. */
export class FullRelevance extends Relevance {
  private readonly byScope = this.system.scopes.map((scope) => this.masks.all(scope));

  protected liveAt(symbol: number): Mask {
    return this.byScope[this.system.scopeOf[symbol]];
  }

  protected touchedAt(): Mask {
    return this.masks.allGlobals;
  }

  protected returnedAt(): Mask {
    return this.masks.allGlobals;
  }
}
