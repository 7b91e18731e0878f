import { type Bdd, type BddManager, TRUE } from '@moped/bdd';
import {
  type ConstraintUse,
  cached,
  type Effect,
  type Mask,
  NONE,
  type PushdownSystem,
  type Relevance,
  tick,
  type View,
} from '@moped/system';
import { type Binding, ExpressionEncoder } from './expressions.js';
import { CURRENT, copies, type Layout, NEXT, pairs, type Role, SAVED, type Slot } from './layout.js';
import { Relation } from './relation.js';

export interface EncodedRule {
  /**
   * Of a step or a pop: to the values that are live after it. Of a push: to a *call*, which has the values for
   * the callee in `next`, and in `current` those that wait for its return.
   */
  readonly relation: Relation;
  /** What a push demands of the callee's locals that are no parameters, in `current`. */
  readonly entryCondition: Bdd;
}

/** Builds the relations of rules, over the variables that matter where they stand. */
export class RuleEncoder {
  /** One action is often encoded for several views, and conjoining its parts is what costs. */
  private readonly conjunctions = new Map<string, { readonly parts: readonly Bdd[]; readonly condition: Bdd }>();

  constructor(
    private readonly system: PushdownSystem,
    private readonly bdd: BddManager,
    private readonly layout: Layout,
    private readonly relevance: Relevance,
  ) {
    bdd.addRoots((keep) => {
      for (const { parts, condition } of this.conjunctions.values()) for (const set of [...parts, condition]) keep(set);
    });
  }

  encode(rule: number): EncodedRule {
    if (this.system.rules.savedSymbol[rule] !== NONE) return this.encodePush(rule);
    const { effect, survivors, changed, moved } = this.continuation(rule, this.relevance.liveAfter(rule), NEXT);
    const condition = this.conjoin(effect, this.relevance.usesOf(rule), moved, copies(changed, NEXT));
    return { relation: this.step(rule, condition, survivors, changed), entryCondition: TRUE };
  }

  /** A push as a step into the callee, for a call that is never to return. */
  encodeDescent(rule: number): Relation {
    const { layout, relevance } = this;
    const callee = relevance.viewOf(this.system.rules.nextSymbol[rule]);
    const { effect, survivors, changed } = this.continuation(rule, callee.live & layout.masks.allGlobals, NEXT);
    const chosen = [...changed, ...layout.slots(callee.scope, callee.live & ~layout.masks.allGlobals)];
    return this.step(rule, this.conjoin(effect, relevance.usesOf(rule), [], copies(chosen, NEXT)), survivors, chosen);
  }

  private step(rule: number, condition: Bdd, survivors: readonly Slot[], changed: readonly Slot[]): Relation {
    const shape = {
      dropped: this.dropped(rule, survivors),
      produced: copies(changed, NEXT),
      renamed: pairs(changed, NEXT, CURRENT),
    };
    return new Relation(this.bdd, condition, shape);
  }

  private encodePush(rule: number): EncodedRule {
    const { bdd, layout, relevance } = this;
    const { allGlobals } = layout.masks;
    const callee = relevance.viewOf(this.system.rules.nextSymbol[rule]);
    const live = relevance.liveAfter(rule);
    const handed = this.continuation(rule, live & callee.touched, NEXT);
    const waiting = this.continuation(rule, live & allGlobals & ~callee.touched, NEXT);
    const saved = this.continuation(rule, live & ~allGlobals, SAVED);
    const parameters = layout.slots(callee.scope, callee.live & callee.passed & ~allGlobals);
    const produced = [
      ...copies([...handed.changed, ...waiting.changed, ...parameters], NEXT),
      ...copies(saved.changed, SAVED),
    ];
    const uses = relevance.usesOf(rule);
    const isPrivate = (use: ConstraintUse) => (use.callee & ~callee.passed) !== 0n;
    const relation = new Relation(
      bdd,
      this.conjoin(
        saved.effect,
        uses.filter((use) => !isPrivate(use)),
        saved.moved,
        produced,
      ),
      {
        dropped: this.dropped(rule, [...handed.survivors, ...waiting.survivors, ...saved.survivors]),
        produced,
        renamed: [
          ...pairs(handed.survivors, CURRENT, NEXT),
          ...pairs(waiting.changed, NEXT, CURRENT),
          ...pairs(saved.changed, SAVED, CURRENT),
        ],
      },
    );
    return { relation, entryCondition: this.entryCondition(saved.effect, uses.filter(isPrivate), callee) };
  }

  private entryCondition(effect: Effect, uses: readonly ConstraintUse[], callee: View): Bdd {
    if (uses.length === 0) return TRUE;
    const locals = this.layout.slots(callee.scope, callee.live & ~callee.passed);
    return this.bdd.rename(
      this.conjoin(effect, uses, [], copies(locals, NEXT)),
      this.bdd.renaming(pairs(locals, NEXT, CURRENT)),
    );
  }

  /** Sorts variables that are live after a rule into those that stay in their slots and those that get new values. */
  private continuation(rule: number, live: Mask, role: Role) {
    const { bdd, layout } = this;
    const effect = this.relevance.effects.ofRule(rule);
    const changed = [...layout.slots(effect.continuing, live & ~effect.kept)];
    const moved: Bdd[] = [];
    if (effect.from === effect.continuing)
      return { effect, survivors: layout.slots(effect.from, live & effect.kept), changed, moved };
    const survivors: Slot[] = [];
    for (const variable of layout.masks.variables(effect.continuing, live & effect.kept)) {
      const before = layout.slotsOf(effect.from, variable);
      for (const [position, slot] of layout.slotsOf(effect.continuing, variable).entries()) {
        (slot === before[position] ? survivors : changed).push(slot);
        if (slot !== before[position])
          moved.push(bdd.iff(bdd.literal(slot + role), bdd.literal(before[position] + CURRENT)));
      }
    }
    return { effect, survivors, changed, moved };
  }

  private dropped(rule: number, survivors: readonly Slot[]): number[] {
    const { scope, live } = this.relevance.viewOf(this.system.rules.symbol[rule]);
    const slots = this.layout.slots(scope, live);
    if (slots.length === survivors.length) return [];
    tick(slots.length);
    const surviving = new Set(survivors);
    return copies(
      slots.filter((slot) => !surviving.has(slot)),
      CURRENT,
    );
  }

  /** The conjunction of the constraints, without the later values that are not wanted. */
  private conjoin(
    effect: Effect,
    uses: readonly ConstraintUse[],
    more: readonly Bdd[],
    wanted: readonly number[],
  ): Bdd {
    const { bdd, layout } = this;
    if (uses.length + more.length === 0) return TRUE;
    const unwanted = new Set<number>();
    const bind: Binding = (mentioned) => {
      const place = effect.placeOf(mentioned);
      const role = place === 'before' ? CURRENT : mentioned.copy === 'saved' ? SAVED : NEXT;
      const variables = copies(layout.slotsOf(effect.scopeOf(place), mentioned.variable), role);
      if (role !== CURRENT) for (const variable of variables) unwanted.add(variable);
      return variables;
    };
    const encoder = new ExpressionEncoder(bdd, layout, bind);
    const parts = [...uses.map(({ constraint }) => encoder.encode(constraint.condition)), ...more];
    const { condition } = cached(this.conjunctions, parts.join(), () => ({ parts, condition: bdd.andAll(parts) }));
    for (const variable of wanted) unwanted.delete(variable);
    return unwanted.size === 0 ? condition : bdd.exists(condition, bdd.variableSet(unwanted));
  }
}
