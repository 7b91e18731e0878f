import { stronglyConnectedComponents } from '@moped/ltl';
import {
  type Action,
  and,
  type Broadcast,
  cached,
  type Expression,
  FALSE,
  type HeadSet,
  localsOf,
  type Model,
  NONE,
  type PushdownSystem,
  type Reference,
  rulesAt,
  rulesByHead,
  type Scope,
  type ThreadEffect,
  type Threading,
  TRUE,
  tick,
} from '@moped/system';
import { ValueCodes } from './value-codes.js';

/** A stack without its values. */
export interface ControlStack {
  readonly symbol: number;
  readonly below: ControlStack | undefined;
}

/** A model with threads, as the searches and the interpreter read it. */
export class Program {
  readonly system: PushdownSystem;
  /** Where the very first thread begins. */
  readonly firstEntry: number;
  /** Those that the flow of control can come to. */
  readonly symbols: readonly number[];
  readonly rules: readonly number[];
  readonly broadcasts: readonly Broadcast[];
  readonly recursiveCalls: ReadonlySet<number>;
  /** The symbols at which frames wait for those. */
  readonly recursiveReturns: ReadonlySet<number>;
  readonly codes = new ValueCodes();
  private readonly rulesBySymbol = new Map<number, readonly number[]>();

  constructor(
    readonly model: Model,
    readonly threading: Threading,
    private readonly sharesCode = false,
    private readonly tellsCopiesApart = false,
  ) {
    this.system = model.system;
    this.firstEntry = threading.init ?? threading.entries[0];
    const symbols = new Set([this.firstEntry, ...threading.entries]);
    for (const symbol of symbols)
      for (const rule of this.rulesAt(symbol))
        for (const next of [...this.successorsOf(rule), this.birthOf(rule)]) if (next !== NONE) symbols.add(next);
    this.symbols = [...symbols];
    this.rules = this.symbols.flatMap((symbol) => this.rulesAt(symbol));
    this.broadcasts = this.rules.flatMap((rule) => this.broadcastOf(rule) ?? []);
    this.recursiveCalls = this.findRecursiveCalls();
    this.recursiveReturns = new Set(Array.from(this.recursiveCalls, (rule) => this.continuationOf(rule)));
  }

  /** For the searches: threads that are started with the same text run one copy of it, and so are interchangeable. */
  withSharedCode(): Program {
    const hasCopies = [...this.threading.effects.values()].some((effect) => 'sameAs' in effect);
    return hasCopies && !this.tellsCopiesApart ? new Program(this.model, this.threading, true) : this;
  }

  /** The symbols of the statements with which threads are started, where several have the same text. */
  symbolsOfCopies(): Set<number> {
    const { effects } = this.threading;
    const symbols = new Set(
      [...effects].flatMap(([rule, effect]) =>
        effect.kind === 'birth' && effect.sameAs !== undefined
          ? [effect.sameAs, this.system.rules.nextSymbol[rule]]
          : [],
      ),
    );
    for (const symbol of symbols)
      for (const rule of this.rulesAt(symbol))
        if (this.continuationOf(rule) !== NONE) symbols.add(this.continuationOf(rule));
    return symbols;
  }

  /** The same program, in which these conditions take the place of the assertions. */
  failingAt(failingAssertions: HeadSet): Program {
    const copies = this.symbolsOfCopies();
    const tellsCopiesApart = [...failingAssertions.heads()].some(({ symbol }) => copies.has(symbol));
    return new Program({ ...this.model, failingAssertions }, this.threading, this.sharesCode, tellsCopiesApart);
  }

  /** What a rule of shared code stands for in a thread that is at this symbol of its own copy. */
  ownRule(rule: number, symbol: number): number {
    return this.rulesAt(symbol)[this.rulesAt(this.system.rules.symbol[rule]).indexOf(rule)] ?? rule;
  }

  /** Those that can fire. */
  rulesAt(symbol: number): readonly number[] {
    return cached(this.rulesBySymbol, symbol, () =>
      rulesAt(rulesByHead(this.system), 0, symbol).filter((rule) => this.effectOf(rule)?.kind !== 'birth'),
    );
  }

  actionOf(rule: number): Action {
    return this.system.actions[this.system.rules.action[rule]];
  }

  effectOf(rule: number): ThreadEffect | undefined {
    tick();
    return this.threading.effects.get(rule);
  }

  broadcastOf(rule: number): Broadcast | undefined {
    const effect = this.effectOf(rule);
    return effect?.kind === 'broadcast' ? effect.broadcast : undefined;
  }

  /** Where an assertion of the statement fails, be it written or implicit. */
  failureAt(symbol: number): Expression {
    return this.model.failingAssertions?.conditionAt(0, symbol) ?? FALSE;
  }

  /** What holds of a thread without a parent as it begins there. */
  conditionAtEntry(entry: number): Expression {
    return and([this.model.invariantAt(entry), this.threading.whenNew?.(entry) ?? TRUE]);
  }

  /** Where the thread begins that the rule starts, or NONE. */
  birthOf(rule: number): number {
    const birth = this.effectOf(rule + 1);
    if (this.effectOf(rule)?.kind !== 'start' || birth?.kind !== 'birth') return NONE;
    return (this.sharesCode ? birth.sameAs : undefined) ?? this.system.rules.nextSymbol[rule + 1];
  }

  /** Where the frame that fires the rule goes on, or NONE. */
  continuationOf(rule: number): number {
    return this.isCall(rule) ? this.system.rules.savedSymbol[rule] : this.system.rules.nextSymbol[rule];
  }

  isCall(rule: number): boolean {
    return this.system.rules.savedSymbol[rule] !== NONE;
  }

  /** Does a reference in the rule's action stand for a value from before the rule? */
  isOld(rule: number, { variable, copy }: Reference, { writes } = this.actionOf(rule)): boolean {
    if (copy === 'current') return true;
    const continues = variable.isGlobal || copy === 'saved' || !this.isCall(rule);
    tick(1 + (writes.length >> 4));
    return continues && !writes.includes(variable);
  }

  /** Is the thread in an atomic section of its own after the rule? */
  isAtomicAfter(rule: number, isAtomic: boolean): boolean {
    const effect = this.effectOf(rule);
    return effect?.kind === 'atomic' ? effect.begins : isAtomic;
  }

  /** The stack after a rule. `frame` makes the new frames, bottom first. */
  stackAfter<P extends { readonly below: P | undefined }>(
    top: P,
    rule: number,
    frame: (symbol: number, copy: 'next' | 'saved', below: P | undefined) => P,
  ): P | undefined {
    const { nextSymbol, savedSymbol } = this.system.rules;
    if (nextSymbol[rule] === NONE) return this.effectOf(rule)?.kind === 'end' ? undefined : top.below;
    const below = this.isCall(rule) ? frame(savedSymbol[rule], 'saved', top.below) : top.below;
    return frame(nextSymbol[rule], 'next', below);
  }

  isHidden(top: ControlStack | undefined): boolean {
    return top !== undefined && this.model.isHidden(0, top.symbol);
  }

  isInAtomicCall(top: ControlStack | undefined): boolean {
    const { atomicSymbols } = this.threading;
    for (let frame = top; frame && atomicSymbols.size > 0; frame = frame.below)
      if (atomicSymbols.has(frame.symbol)) return true;
    return false;
  }

  localsOf(symbol: number): Scope {
    return symbol === NONE ? [] : localsOf(this.system, symbol);
  }

  /** Does the broadcast bear on a thread with this symbol on top? */
  receives(symbol: number, { theirs }: Broadcast): boolean {
    const scope = this.localsOf(symbol);
    return [...theirs.values()].every((local) => scope.includes(local));
  }

  /** Can the flow of control come back to a start of a thread? */
  mayStartForEver(): boolean {
    const successors = (symbol: number) =>
      this.rulesAt(symbol).flatMap((rule) =>
        [...this.successorsOf(rule), this.birthOf(rule)].filter((next) => next !== NONE),
      );
    const isStarted = this.rules.some((rule) => this.birthOf(rule) !== NONE);
    return (
      isStarted &&
      stronglyConnectedComponents(this.system.symbolCount, successors).some(
        (members) =>
          members.length > 1 &&
          members.some((symbol) =>
            this.rulesAt(symbol).some((rule) => this.isCall(rule) || this.birthOf(rule) !== NONE),
          ),
      )
    );
  }

  /** Those that follow an `atomic_begin` in its procedure, up to an `atomic_end`, and those of atomic procedures. */
  symbolsInsideAtomicSections(): Set<number> {
    const inside = new Set(
      this.rules.filter((rule) => this.isAtomicAfter(rule, false)).map((rule) => this.continuationOf(rule)),
    );
    for (const symbol of inside)
      for (const rule of symbol === NONE ? [] : this.rulesAt(symbol))
        if (this.isAtomicAfter(rule, true)) inside.add(this.continuationOf(rule));
    return new Set([...inside, ...this.threading.atomicSymbols]);
  }

  /** If it says no, a thread that begins an atomic section ends it before it ends itself. */
  mayEndInAtomicSection(): boolean {
    const { atomicFlag, atomicSymbols } = this.threading;
    if (atomicFlag || atomicSymbols.size > 0) return true;
    const inside = [...this.symbolsInsideAtomicSections()].flatMap((symbol) =>
      symbol === NONE ? [] : this.rulesAt(symbol),
    );
    const rules = new Set(inside.filter((rule) => this.isAtomicAfter(rule, true)));
    if ([...rules].some((rule) => this.continuationOf(rule) === NONE)) return true;
    const called = new Set([...rules].flatMap((rule) => (this.isCall(rule) ? this.system.rules.nextSymbol[rule] : [])));
    for (const symbol of called) {
      if (this.rulesAt(symbol).some((rule) => this.effectOf(rule)?.kind === 'end')) return true;
      for (const rule of this.rulesAt(symbol)) for (const next of this.successorsOf(rule)) called.add(next);
    }
    return false;
  }

  private successorsOf(rule: number): number[] {
    const { nextSymbol, savedSymbol } = this.system.rules;
    return [nextSymbol[rule], savedSymbol[rule]].filter((symbol) => symbol !== NONE);
  }

  private findRecursiveCalls(): Set<number> {
    const { symbolCount, rules } = this.system;
    const componentOf = new Int32Array(symbolCount);
    const successors = (symbol: number) => this.rulesAt(symbol).flatMap((rule) => this.successorsOf(rule));
    for (const [component, members] of stronglyConnectedComponents(symbolCount, successors).entries())
      for (const symbol of members) componentOf[symbol] = component;
    const comesBack = (rule: number) => componentOf[rules.symbol[rule]] === componentOf[rules.nextSymbol[rule]];
    return new Set(this.rules.filter((rule) => this.isCall(rule) && comesBack(rule)));
  }
}

export function conditionsOf({ constraints }: Action) {
  return constraints.map(({ condition }) => condition);
}
