import { type Bdd, type BddManager, type BddVariable, FALSE, TRUE, type VariableSet } from '@moped/bdd';
import {
  cached,
  type Expression,
  type Mask,
  type Meter,
  NONE,
  PRICES,
  type PushdownSystem,
  type Relevance,
  TripleIndex,
  type View,
} from '@moped/system';
import type { Strategy } from '../strategy.js';
import type { Analyses } from './analyses.js';
import { ExpressionEncoder } from './expressions.js';
import { CURRENT, copies, ENTRY, Layout, NEXT, type Role } from './layout.js';
import { Relation } from './relation.js';
import { type EncodedRule, RuleEncoder } from './rules.js';
import { meteredManager } from './sketch.js';

const NO_VARIABLES: View = { id: 0, scope: [], live: 0n, touched: 0n, returned: 0n, passed: 0n };

/**
 * A pushdown system as operations on sets of values. A rule's relation is built when it is first asked for, and
 * shared with the rules that do the same. Without variables every set is TRUE or FALSE, and no node is ever made.
 */
export class EncodedSystem {
  readonly bdd: BddManager;
  readonly layout: Layout;
  readonly system: PushdownSystem;
  readonly hasFewDigits: boolean;
  /** Undefined if there are no variables. */
  private readonly symbolic: { readonly relevance: Relevance; readonly encoder: RuleEncoder } | undefined;
  private readonly plainRule: EncodedRule;
  /** By rule, its kind plus one. */
  private readonly kindNumbers: Int32Array;
  private readonly viewTriples = new TripleIndex();
  private readonly kinds = new TripleIndex();
  private readonly byKind: EncodedRule[] = [];
  private readonly descents = new Map<number, Relation>();
  private readonly conditions = new Map<Expression, Map<View, Bdd>>();
  private readonly identities = new Map<readonly number[], Bdd>();
  /** Some of `identities`, by view. */
  private readonly entryIdentities: Bdd[] = [];
  private readonly sets = new Map<readonly number[], VariableSet>();

  constructor(
    analyses: Analyses,
    readonly strategy: Strategy,
    readonly meter: Meter,
  ) {
    const { system, relevance } = analyses;
    this.system = system;
    this.hasFewDigits = analyses.hasFewDigits;
    this.bdd = meteredManager(meter);
    this.layout = new Layout(this.bdd, system, analyses.digits(strategy.order), strategy.mapping);
    this.plainRule = {
      relation: new Relation(this.bdd, TRUE, { dropped: [], produced: [], renamed: [] }),
      entryCondition: TRUE,
    };
    this.symbolic = relevance && { relevance, encoder: new RuleEncoder(system, this.bdd, this.layout, relevance) };
    this.kindNumbers = new Int32Array(this.symbolic ? system.rules.count : 0);
    this.bdd.addRoots((keep) => this.keepAll(keep));
  }

  get isExplicit(): boolean {
    return this.symbolic === undefined;
  }

  viewOf(symbol: number): View {
    return this.symbolic?.relevance.viewOf(symbol) ?? NO_VARIABLES;
  }

  rule(rule: number): EncodedRule {
    const { symbolic } = this;
    if (!symbolic) return this.plainRule;
    const kind = this.kindOf(rule);
    if (!this.byKind[kind]) {
      this.byKind[kind] = symbolic.encoder.encode(rule);
      this.meter.spend(
        PRICES.encodeRule +
          PRICES.encodeConstraint * this.system.actions[this.system.rules.action[rule]].constraints.length,
      );
    }
    return this.byKind[kind];
  }

  /** A push as a step into the callee. */
  descent(rule: number): Relation {
    const { symbolic } = this;
    return symbolic
      ? cached(this.descents, this.kindOf(rule), () => symbolic.encoder.encodeDescent(rule))
      : this.plainRule.relation;
  }

  initialValues(): Bdd {
    const { initial, start } = this.system;
    const values = this.condition(initial, start.symbol);
    if (this.isExplicit) return values;
    const { scope, live } = this.viewOf(start.symbol);
    return this.bdd.exists(values, this.current(start.symbol, this.layout.masks.all(scope) & ~live));
  }

  /** A condition on the globals and a symbol's locals; for NONE, on the globals alone. */
  condition(condition: Expression, symbol: number): Bdd {
    if (condition.kind === 'constant') return condition.value ? TRUE : FALSE;
    const view = symbol === NONE ? NO_VARIABLES : this.viewOf(symbol);
    return cached(
      cached(this.conditions, condition, () => new Map<View, Bdd>()),
      view,
      () => {
        const { bdd, layout } = this;
        return new ExpressionEncoder(bdd, layout, ({ variable }) =>
          copies(layout.slotsOf(view.scope, variable), CURRENT),
        ).encode(condition);
      },
    );
  }

  /** One copy of some of the variables that are visible at a symbol. */
  variables(symbol: number, mask: Mask, role: Role): BddVariable[] {
    return copies(this.layout.slots(this.viewOf(symbol).scope, mask), role);
  }

  /** The values at a callee's entry that a call leads to, each remembered in `entry`. */
  enter(call: Bdd, entry: number, entryCondition: Bdd): Bdd {
    if (this.isExplicit) return call;
    const { bdd, layout } = this;
    const { id, live, passed } = this.viewOf(entry);
    this.entryIdentities[id] ??= this.remembered(entry, live & passed);
    const given = bdd.relationalProduct(call, TRUE, layout.everything(CURRENT, ENTRY), layout.moving(NEXT, ENTRY));
    return bdd.and(given, bdd.and(entryCondition, this.entryIdentities[id]));
  }

  /** `current` and `entry` agree on these variables. */
  remembered(symbol: number, mask: Mask): Bdd {
    const slots = this.layout.slots(this.viewOf(symbol).scope, mask);
    return cached(this.identities, slots, () => this.layout.identity(slots, CURRENT, ENTRY));
  }

  /** A *summary* has the values that were passed in `next` and the returned globals in `current`. From post*: */
  summaryOfExit(exit: Bdd): Bdd {
    return this.isExplicit ? exit : this.bdd.rename(exit, this.layout.moving(ENTRY, NEXT));
  }

  /** From pre*, whose labels have the entry values in `current` and the returned globals in `entry`: */
  summaryOfEntry(label: Bdd, entry: number, entryCondition: Bdd): Bdd {
    if (this.isExplicit) return label;
    const { live, passed } = this.viewOf(entry);
    const passing = this.bdd.andExists(label, entryCondition, this.current(entry, live & ~passed));
    return this.bdd.rename(passing, this.layout.moving(CURRENT, NEXT, ENTRY, CURRENT));
  }

  /** The values at the return symbol after a call has gone the way of a summary. */
  resume(call: Bdd, summary: Bdd, entry: number, returnSymbol: number): Bdd {
    if (this.isExplicit) return summary;
    const unused = this.viewOf(entry).returned & ~this.viewOf(returnSymbol).live;
    const used = unused === 0n ? summary : this.bdd.exists(summary, this.current(entry, unused));
    return this.bdd.andExists(call, used, this.layout.everything(NEXT));
  }

  /** The calls that a summary takes to these values at the return symbol. */
  callsLeadingTo(resumed: Bdd, summary: Bdd, entry: number): Bdd {
    return this.isExplicit
      ? summary
      : this.bdd.andExists(resumed, summary, this.current(entry, this.viewOf(entry).returned));
  }

  /** Rules of one kind have the same action between the same views. */
  kindOf(rule: number): number {
    this.kindNumbers[rule] ||= this.findKind(rule) + 1;
    return this.kindNumbers[rule] - 1;
  }

  private findKind(rule: number): number {
    const { action, symbol, nextSymbol, savedSymbol } = this.system.rules;
    const next = nextSymbol[rule] === NONE ? NONE : this.viewOf(nextSymbol[rule]).id;
    const saved = savedSymbol[rule] === NONE ? NONE : this.viewOf(savedSymbol[rule]).id;
    return this.kinds.intern(action[rule], this.viewTriples.intern(this.viewOf(symbol[rule]).id, next, saved), 0);
  }

  private current(symbol: number, mask: Mask): VariableSet {
    const slots = this.layout.slots(this.viewOf(symbol).scope, mask);
    return cached(this.sets, slots, () => this.bdd.variableSet(copies(slots, CURRENT)));
  }

  /** Also encodes the initial values, which may take long. */
  prepare(): void {
    const { reorder } = this.strategy;
    this.initialValues();
    if (reorder === 'initially' && this.symbolic) {
      this.bdd.autoSift = 'always';
      for (let rule = 0; rule < this.system.rules.count; rule++) {
        this.rule(rule);
        this.bdd.safePoint();
      }
      this.bdd.sift();
    }
    this.bdd.autoSift = reorder === 'always' ? 'always' : reorder === undefined ? 'whenLarge' : 'never';
  }

  private keepAll(keep: (set: Bdd) => void): void {
    for (const { relation, entryCondition } of Object.values(this.byKind)) {
      keep(relation.condition);
      keep(entryCondition);
    }
    for (const { condition } of this.descents.values()) keep(condition);
    for (const byView of this.conditions.values()) for (const set of byView.values()) keep(set);
    for (const set of this.identities.values()) keep(set);
  }
}
