import {
  type Action,
  cached,
  type Expression,
  FALSE,
  grown,
  type Head,
  type HeadSet,
  type Move,
  NONE,
  Numbering,
  type Path,
  type PushdownSystem,
  RuleTable,
  type Scope,
  SKIP,
  TRUE,
  TripleIndex,
  type Witness,
} from '@moped/model';
import { EncodedSystem } from '../encoding/encoded-system.js';
import type { Meter } from '../meter.js';
import { PostStar } from '../saturation/post-star.js';

/** A system made from another. Each of its controls and symbols is one of the parent's with a tag. */
export interface Derived {
  readonly system: PushdownSystem;
  parentControl(control: number): number;
  /** NONE for a symbol that stands for the empty stack, and for NONE. */
  parentSymbol(symbol: number): number;
  controlTag(control: number): number;
  symbolTag(symbol: number): number;
  /** The heads that may be reached, and each control with the empty stack. */
  heads(): Iterable<Head>;
  /** A move as the parent's. */
  liftMove(move: Move): Move;
}

/** The derived system's configurations that stand for some of the parent's. */
export function inherit(derived: Derived, set: HeadSet): HeadSet {
  return {
    conditionAt: (control, symbol) => set.conditionAt(derived.parentControl(control), derived.parentSymbol(symbol)),
    heads: () => derived.heads(),
  };
}

/** A witness with each move mapped, and shared calls still shared. */
export function liftWitness({ stem, loop }: Witness, liftMove: (move: Move) => Move | Move[]): Witness {
  const lifted = new Map<Path, Path>();
  const liftPath = (path: Path) => cached(lifted, path, (): Path => ({ start: path.start, moves: [] }));
  const liftAll = (moves: readonly Move[]) =>
    moves.flatMap((move) => liftMove(move.call ? { ...move, call: liftPath(move.call) } : move));
  const result = { stem: liftPath(stem), loop: loop && liftAll(loop) };
  for (const [path, copy] of lifted) copy.moves = liftAll(path.moves);
  return result;
}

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
  /** The rules of a head are consecutive. By head, the first of them, or NONE. */
  private firstRule = new Int32Array(64);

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

  actionOf(parentRule: number): Action {
    return this.parent.actions[this.parent.rules.action[parentRule]];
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
  explore(start: Head, expand: (head: Head, tags: Head) => void, roots: Iterable<Head> = []): Derived {
    const { rules, controls, symbols, heads, meter } = this;
    const first = (control: number, symbol: number) => {
      const known = heads.count;
      const head = heads.intern(control, symbol, 0);
      if (head === known) {
        const before = rules.count;
        expand(
          { control: controls.first(control), symbol: symbols.first(symbol) },
          { control: controls.second(control), symbol: symbols.second(symbol) },
        );
        this.firstRule = grown(this.firstRule, head + 1);
        this.firstRule[head] = rules.count > before ? before : NONE;
      }
      return this.firstRule[head];
    };
    const next = (rule: number) =>
      rule + 1 < rules.count &&
      rules.symbol[rule + 1] === rules.symbol[rule] &&
      rules.control[rule + 1] === rules.control[rule]
        ? rule + 1
        : NONE;
    const skeleton = {
      controlCount: 0,
      symbolCount: 0,
      globals: [],
      scopes: [],
      scopeOf: [],
      actions: [],
      rules,
      start,
      initial: TRUE,
    };
    const search = new PostStar(new EncodedSystem(skeleton, { strategy: {}, meter }), {}, { first, next });
    for (const root of roots) search.startAlsoFrom(root);
    search.saturate();

    const { globals, initial } = this.parent;
    const sizes = { controlCount: controls.count, symbolCount: symbols.count };
    return {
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
    };
  }
}
