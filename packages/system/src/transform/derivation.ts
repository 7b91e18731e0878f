import { exploreHeads } from '../analysis/reachable-heads.js';
import type { Meter } from '../meter.js';
import { type Expression, FALSE, TRUE } from '../system/expression.js';
import type { Move } from '../system/path.js';
import { rulesAt, rulesByHead } from '../system/rule-index.js';
import { RuleTable } from '../system/rule-table.js';
import { type Action, type Head, type PushdownSystem, type Scope, SKIP } from '../system/system.js';
import { cached, Numbering } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import { TripleIndex } from '../tables/triple-index.js';
import type { Transformation } from './transformation.js';

/** A system made from another. Each of its controls and symbols is one of the parent's with a tag. */
export interface Derived extends Transformation {
  parentControl(control: number): number;
  /** NONE for a symbol that stands for the empty stack, and for NONE. */
  parentSymbol(symbol: number): number;
  controlTag(control: number): number;
  symbolTag(symbol: number): number;
  /** How drawings show a tag after a name. By default it is a slash and the number, unless that is 0. */
  readonly suffixes?: Readonly<Record<keyof Head, (tag: number) => string>>;
  /** The heads that may be reached, and each control with the empty stack. */
  heads(): Iterable<Head>;
  liftMove(move: Move): Move;
}

/** A rule of the parent, by its number and its right side. */
export interface ParentRule {
  readonly rule: number;
  readonly control: number;
  readonly next: number;
  readonly saved: number;
  readonly action: Action;
}

/** Adds the rules of a derived head, which is given as the parent's head and its tags. */
export type Expansion = (head: Head, tags: Head, rules: readonly ParentRule[]) => void;

/** Builds a derived system, only as far as its rules lead when variables are ignored. */
export class Derivation {
  private readonly rules = new RuleTable();
  private readonly controls = new TripleIndex();
  private readonly symbols = new TripleIndex();
  private readonly scopeOf: number[] = [];
  private readonly scopes = new Numbering<Scope>();
  private readonly actions = new Numbering<Action>();
  private readonly guardedActions = new Map<Action, Map<Expression, Action>>();
  private readonly heads = new TripleIndex();

  constructor(
    private readonly parent: PushdownSystem,
    private readonly meter: Meter,
  ) {
    this.actions.numberOf(SKIP);
    // A `possible` condition names scopes of the system that it was made for.
    this.scopes.numberAll(parent.scopes);
  }

  control(parent: number, tag: number): number {
    return this.controls.intern(parent, tag, 0);
  }

  /** NONE for NONE, unless a scope is given. By default a symbol has its parent's locals. */
  symbol(parent: number, tag: number, scope?: Scope): number {
    if (parent === NONE && !scope) return NONE;
    const symbol = this.symbols.intern(parent, tag, 0);
    this.scopeOf[symbol] ??= this.scopes.numberOf(scope ?? this.parent.scopes[this.parent.scopeOf[parent]]);
    return symbol;
  }

  /** The derived head with these tags. */
  head({ control, symbol }: Head, controlTag: number, symbolTag: number): Head {
    return { control: this.control(control, controlTag), symbol: this.symbol(symbol, symbolTag) };
  }

  /** Adds a rule for the head that is being expanded, with a further condition if one is given. */
  add(to: readonly [control: number, next: number, saved: number], action: Action, origin: number, guard = TRUE): void {
    if (guard === FALSE) return;
    const guarded =
      guard === TRUE
        ? action
        : cached(
            cached(this.guardedActions, action, () => new Map<Expression, Action>()),
            guard,
            () => ({
              writes: action.writes,
              constraints: [{ condition: guard }, ...action.constraints],
            }),
          );
    const head = this.heads.count - 1;
    const number = this.actions.numberOf(guarded);
    this.rules.add(this.heads.first(head), this.heads.second(head), to[0], to[1], to[2], number, origin);
  }

  /** Calls `expand` for each head that is reached from the start, or from one of the further roots. */
  explore(start: Head, expand: Expansion, roots: Iterable<Head> = []): Derived {
    const { rules, controls, symbols, heads, meter } = this;
    const [index, firstRule] = [rulesByHead(this.parent), [0]];
    exploreHeads(rules, start, roots, meter, (control, symbol) => {
      const known = heads.count;
      const head = heads.intern(control, symbol, 0);
      if (head === known) {
        const parent = { control: controls.first(control), symbol: symbols.first(symbol) };
        const tags = { control: controls.second(control), symbol: symbols.second(symbol) };
        const given = parent.symbol === NONE ? [] : rulesAt(index, parent.control, parent.symbol);
        expand(
          parent,
          tags,
          given.map((rule) => this.parentRule(rule)),
        );
        firstRule.push(rules.count);
      }
      return [firstRule[head], firstRule[head + 1]];
    });
    const { globals, initial } = this.parent;
    const sizes = { controlCount: controls.count, symbolCount: symbols.count };
    const derived: Derived = {
      system: {
        ...sizes,
        globals,
        scopes: this.scopes.values,
        scopeOf: this.scopeOf,
        actions: this.actions.values,
        rules,
        start,
        initial,
      },
      parentControl: (control) => controls.first(control),
      parentSymbol: (symbol) => (symbol === NONE ? NONE : symbols.first(symbol)),
      controlTag: (control) => controls.second(control),
      symbolTag: (symbol) => symbols.second(symbol),
      *heads() {
        for (let head = 0; head < heads.count; head++) yield { control: heads.first(head), symbol: heads.second(head) };
        for (let control = 0; control < controls.count; control++) yield { control, symbol: NONE };
      },
      liftMove: (move) => (move.rule < 0 ? move : { ...move, rule: rules.origin[move.rule] }),
      adopt: (set) => ({
        conditionAt: (control, symbol) => set.conditionAt(controls.first(control), derived.parentSymbol(symbol)),
        heads: derived.heads,
      }),
    };
    return derived;
  }

  private parentRule(rule: number): ParentRule {
    const { nextControl, nextSymbol, savedSymbol, action } = this.parent.rules;
    const [control, next, saved] = [nextControl[rule], nextSymbol[rule], savedSymbol[rule]];
    return { rule, control, next, saved, action: this.parent.actions[action[rule]] };
  }
}
