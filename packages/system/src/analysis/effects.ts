import type { Reference, Variable } from '../system/expression.js';
import type { Action, Constraint, PushdownSystem, Scope } from '../system/system.js';
import { referencesOf } from '../system/traversal.js';
import { cached } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import { TripleIndex } from '../tables/triple-index.js';
import { type Mask, Masks, positionIn } from './masks.js';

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
  private readonly written: ReadonlySet<Variable>;
  /** The assignments that no other constraint depends on, and what all the other constraints read. */
  private readonly optional: ConstraintUse[] = [];
  private readonly alwaysRead: Mask = 0n;
  /** The rules that share an effect mostly ask the same. No mask is negative, so nothing matches at first. */
  private latest = { after: -1n, callee: 0n, sources: 0n };

  constructor(
    readonly id: number,
    private readonly masks: Masks,
    action: Action,
    readonly from: Scope,
    readonly next: Scope | undefined,
    readonly saved: Scope | undefined,
  ) {
    this.continuing = saved ?? next ?? NO_LOCALS;
    this.written = new Set(action.writes);
    const written = masks.ofAll(this.continuing, action.writes);
    this.kept = masks.translate(masks.all(from), from, this.continuing) & ~written;
    this.uses = action.constraints.map((constraint) => this.useOf(constraint));
    this.constrainsCallee = this.uses.some(({ callee }) => callee !== 0n);
    this.isIdle = from === next && !saved && action.writes.length + action.constraints.length === 0;
    let [after, callee] = [0n, 0n];
    for (const use of this.uses) {
      if (use.constraint.defines) continue;
      after |= use.after;
      callee |= use.callee;
    }
    let touched = written;
    for (const use of this.uses) {
      touched |= use.before;
      if (use.constraint.defines && !concerns(use, after, callee)) this.optional.push(use);
      else this.alwaysRead |= use.before;
    }
    this.touchedGlobals = touched & masks.allGlobals;
  }

  /** Which frame a mentioned value belongs to. */
  placeOf({ variable, copy }: Reference): keyof Mentions {
    if (copy === 'current') return 'before';
    if (this.saved && copy === 'next' && !variable.isGlobal) return 'callee';
    const isKept =
      !this.written.has(variable) &&
      (variable.isGlobal || [this.from, this.continuing].every((scope) => positionIn(scope, variable) !== undefined));
    return isKept ? 'before' : 'after';
  }

  scopeOf(place: keyof Mentions): Scope {
    return place === 'before' ? this.from : place === 'after' ? this.continuing : (this.next ?? NO_LOCALS);
  }

  /** The constraints that matter when only these later values do: assignments to the others are left out. */
  slice(after: Mask, callee: Mask): readonly ConstraintUse[] {
    const needless = new Set(this.optional.filter((use) => !concerns(use, after, callee)));
    return needless.size === 0 ? this.uses : this.uses.filter((use) => !needless.has(use));
  }

  /** The values before the rule on which those later values depend, or whether it fires. */
  sources(after: Mask, callee: Mask): Mask {
    if (after === this.latest.after && callee === this.latest.callee) return this.latest.sources;
    let sources = this.alwaysRead | this.masks.translate(after & this.kept, this.continuing, this.from);
    for (const use of this.optional) if (concerns(use, after, callee)) sources |= use.before;
    this.latest = { after, callee, sources };
    return sources;
  }

  private useOf(constraint: Constraint): ConstraintUse {
    const mentioned = { before: [] as Variable[], after: [] as Variable[], callee: [] as Variable[] };
    for (const each of referencesOf(constraint.condition)) mentioned[this.placeOf(each)].push(each.variable);
    const maskAt = (place: keyof Mentions) => this.masks.ofAll(this.scopeOf(place), mentioned[place]);
    return { constraint, before: maskAt('before'), after: maskAt('after'), callee: maskAt('callee') };
  }
}

function concerns(use: ConstraintUse, after: Mask, callee: Mask): boolean {
  return (use.after & after) !== 0n || (use.callee & callee) !== 0n;
}

/** The effect of each rule of a system, worked out when it is first asked for. */
export class Effects {
  readonly masks: Masks;
  private readonly all: Effect[] = [];
  /** An effect's id plus one. */
  private readonly byRule: Int32Array;
  private readonly shapes = new TripleIndex();
  private readonly ids = new TripleIndex();

  private constructor(private readonly system: PushdownSystem) {
    this.masks = new Masks(system);
    this.byRule = new Int32Array(system.rules.count);
  }

  private static readonly known = new WeakMap<PushdownSystem, Effects>();

  static of(system: PushdownSystem): Effects {
    return cached(Effects.known, system, () => new Effects(system));
  }

  ofRule(rule: number): Effect {
    this.byRule[rule] ||= this.idOf(rule) + 1;
    return this.all[this.byRule[rule] - 1];
  }

  private idOf(rule: number): number {
    const { rules, scopes, scopeOf, actions } = this.system;
    const from = scopeOf[rules.symbol[rule]];
    const next = rules.nextSymbol[rule] === NONE ? NONE : scopeOf[rules.nextSymbol[rule]];
    const saved = rules.savedSymbol[rule] === NONE ? NONE : scopeOf[rules.savedSymbol[rule]];
    const id = this.ids.intern(rules.action[rule], this.shapes.intern(from, next, saved), 0);
    if (id === this.all.length)
      this.all.push(new Effect(id, this.masks, actions[rules.action[rule]], scopes[from], scopes[next], scopes[saved]));
    return id;
  }
}
