import type { Reference } from '../system/expression.js';
import { NONE } from '../system/rule-table.js';
import type { Action, Constraint, PushdownSystem, Scope } from '../system/system.js';
import { referencesOf } from '../system/traversal.js';
import { cached } from '../tables/memo.js';
import { TripleIndex } from '../tables/triple-index.js';
import { type Mask, Masks } from './masks.js';

/** The values that something mentions, by the frame they belong to. */
interface Mentions {
  /** Before the rule. A kept variable counts here, whichever copy names it. */
  before: Mask;
  /** After the rule: the globals and the continuing frame. */
  after: Mask;
  /** The locals of the frame that a push puts on top. */
  callee: Mask;
}

export interface ConstraintUse extends Readonly<Mentions> {
  readonly constraint: Constraint;
}

const NO_LOCALS: Scope = [];

/** An action between particular scopes. Many rules share one. */
export class Effect {
  /** The scope of the continuing frame; empty for a pop. */
  readonly continuing: Scope;
  /** What keeps its value, as a mask of the continuing frame. */
  readonly kept: Mask;
  readonly uses: readonly ConstraintUse[];
  readonly touchedGlobals: Mask;
  readonly constrainsCallee: boolean;
  /** A step that neither tests nor changes anything. */
  readonly isIdle: boolean;

  constructor(
    readonly id: number,
    private readonly masks: Masks,
    action: Action,
    readonly from: Scope,
    readonly next: Scope | undefined,
    readonly saved: Scope | undefined,
  ) {
    this.continuing = saved ?? next ?? NO_LOCALS;
    const written = masks.ofAll(this.continuing, action.writes);
    this.kept = masks.translate(masks.all(from), from, this.continuing) & ~written;
    this.uses = action.constraints.map((constraint) => this.useOf(constraint));
    this.constrainsCallee = this.uses.some(({ callee }) => callee !== 0n);
    this.isIdle = from === next && !saved && action.writes.length + action.constraints.length === 0;
    this.touchedGlobals = this.uses.reduce((mask, use) => mask | use.before, written) & masks.allGlobals;
  }

  /** Which frame a mentioned value belongs to. */
  placeOf({ variable, copy }: Reference): keyof Mentions {
    if (copy === 'current') return 'before';
    if (this.saved && copy === 'next' && !variable.isGlobal) return 'callee';
    return (this.masks.of(this.continuing, variable) & this.kept) === 0n ? 'after' : 'before';
  }

  scopeOf(place: keyof Mentions): Scope {
    return place === 'before' ? this.from : place === 'after' ? this.continuing : (this.next ?? NO_LOCALS);
  }

  /** The constraints that matter when only these later values do: assignments to the others are left out. */
  static slice(uses: readonly ConstraintUse[], after: Mask, callee: Mask): ConstraintUse[] {
    let neededAfter = after;
    let neededInCallee = callee;
    for (const use of uses) {
      if (use.constraint.defines) continue;
      neededAfter |= use.after;
      neededInCallee |= use.callee;
    }
    return uses.filter(
      (use) => !use.constraint.defines || (use.after & neededAfter) !== 0n || (use.callee & neededInCallee) !== 0n,
    );
  }

  private useOf(constraint: Constraint): ConstraintUse {
    const use = { constraint, before: 0n, after: 0n, callee: 0n };
    for (const mentioned of referencesOf(constraint.condition)) {
      const place = this.placeOf(mentioned);
      use[place] |= this.masks.of(this.scopeOf(place), mentioned.variable);
    }
    return use;
  }
}

/** The effect of each rule of a system. */
export class Effects {
  readonly masks: Masks;
  readonly all: Effect[] = [];
  private readonly byRule: Int32Array;

  private constructor(system: PushdownSystem) {
    const { rules, scopes, scopeOf, actions } = system;
    this.masks = new Masks(system);
    this.byRule = new Int32Array(rules.count);
    const shapes = new TripleIndex();
    const effects = new TripleIndex();
    const latest: (Effect | undefined)[] = new Array(actions.length);
    for (let rule = 0; rule < rules.count; rule++) {
      const from = scopeOf[rules.symbol[rule]];
      const next = rules.nextSymbol[rule] === NONE ? NONE : scopeOf[rules.nextSymbol[rule]];
      const saved = rules.savedSymbol[rule] === NONE ? NONE : scopeOf[rules.savedSymbol[rule]];
      const action = rules.action[rule];
      const savedScope = saved === NONE ? undefined : scopes[saved];
      const nextScope = next === NONE ? undefined : scopes[next];
      let effect = latest[action];
      if (effect?.from !== scopes[from] || effect.next !== nextScope || effect.saved !== savedScope) {
        const id = effects.intern(action, shapes.intern(from, next, saved), 0);
        this.all[id] ??= new Effect(id, this.masks, actions[action], scopes[from], nextScope, savedScope);
        effect = this.all[id];
        latest[action] = effect;
      }
      this.byRule[rule] = effect.id;
    }
  }

  private static readonly known = new WeakMap<PushdownSystem, Effects>();

  static of(system: PushdownSystem): Effects {
    return cached(Effects.known, system, () => new Effects(system));
  }

  ofRule(rule: number): Effect {
    return this.all[this.byRule[rule]];
  }
}
