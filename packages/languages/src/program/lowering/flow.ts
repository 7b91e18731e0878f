import {
  type Broadcast,
  type Expression,
  NONE,
  RuleTable,
  type Span,
  type ThreadEffect,
  TRUE,
  tick,
} from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import type * as form from '../form.js';
import { SKIP_ACTION, type Tables } from '../meaning/actions.js';
import type { Failure } from '../meaning/truths.js';
import type { Declared, Locals } from '../variables.js';
import { Calls } from './calls.js';
import type { Enforcement } from './enforcement.js';
import type { LoweredProcedure, SymbolTable } from './symbols.js';

/** Tells the labels of a procedure apart: the name itself, or a number for it. */
type LabelKey = string | number;

export interface Opening {
  /** Where the evaluation of the latest condition begins. */
  readonly head: number;
  /** The list of rules that leave the finished branches. */
  readonly exits: number;
}

/** An `if` or `while` that is being read. */
interface Compound extends Opening {
  /** The symbol of its latest test, and the action that leaves it when it fails. */
  readonly test: number;
  readonly otherwise: number;
  /** What that action demands of other threads. */
  readonly broadcast?: Broadcast;
}

const REPEATED = -2;

/** Turns statements into symbols and rules, one procedure after another. Each stands from `start` to `end` in the text. */
export class FlowBuilder {
  readonly rules = new RuleTable();
  readonly calls: Calls;
  /** By the symbol of an `assert`, where it fails. */
  readonly assertions = new Map<number, Expression>();
  /** By symbol, the implicit assertions that can fail there. */
  readonly implicit = new Map<number, readonly Failure[]>();
  /** By the symbol of a `return`, where its values can be evaluated. */
  readonly returns = new Map<number, Expression>();
  /** The heads of `if`, `elsif` and `while`, with the actions of their two ways. */
  readonly tests: { readonly test: number; readonly action: number; readonly otherwise: number; readonly at?: Span }[] =
    [];
  /** The symbols at which the program ends, and whether each stands for a return. */
  readonly halts = new Map<number, boolean>();
  /** By rule. */
  readonly effects = new Map<number, ThreadEffect>();
  /** Of the procedure that is being read. */
  private signature!: form.Signature;
  private scope = 0;
  /** The symbol of each label, or REPEATED. */
  private readonly labels = new Map<LabelKey, number>();
  private readonly jumps: { rule: number; label: LabelKey; start: number; end: number }[] = [];
  private readonly open: Compound[] = [];
  /** The symbol that follows each point that has been placed. For the others, the list of rules that lead there. */
  private readonly placed = new Map<form.Point, number>();
  private readonly awaited = new Map<form.Point, number>();
  /**
   * The rules whose target is the next statement, to be backpatched. Until then their `nextSymbol` links them in a
   * list.
   */
  private loose = NONE;
  private parentsRules = NONE;

  constructor(
    readonly symbols: SymbolTable,
    readonly tables: Tables,
  ) {
    this.calls = new Calls(this.rules, symbols, tables);
  }

  begin(signature: form.Signature, locals: Locals): void {
    this.signature = signature;
    this.scope = locals.index;
  }

  /** `enforce` is where the procedure's invariant is first stated. */
  finish({ start, end }: Span, invariant: Enforcement, enforce: Span | undefined): LoweredProcedure {
    const { procedures, proceduresByName } = this.symbols;
    this.addRule(this.addSymbol(start, end), NONE, this.arbitraryResults());
    if (this.jumps.length > 0) this.resolveJumps();
    if (this.labels.size > 0) this.labels.clear();
    if (this.placed.size > 0) this.placed.clear();
    const { name } = this.signature;
    const entry = procedures.at(-1)?.limit ?? 0;
    procedures.push({ name, start: this.signature.start, invariant, enforce, entry, limit: this.symbols.count });
    if (!proceduresByName.has(name)) proceduresByName.set(name, procedures[procedures.length - 1]);
    return procedures[procedures.length - 1];
  }

  /** Gives a procedure more locals. */
  addLocals({ entry, limit, ...name }: LoweredProcedure, more: readonly Declared[]): void {
    const {
      symbols,
      tables: { variables, reporter },
    } = this;
    const { declared } = variables.scopes[symbols.scopeOf[entry]];
    symbols.scopeOf.fill(variables.localsOf([...declared, ...more], () => reporter.locate(name)).index, entry, limit);
  }

  label(key: LabelKey, start: number, end: number): void {
    this.labels.set(key, this.labels.has(key) ? REPEATED : this.symbols.count);
    this.symbols.labels.add(start, end, this.symbols.count, typeof key === 'string' ? key : undefined);
  }

  /** An action is NONE if it can never be taken. Gives the statement's symbol. */
  step(start: number, end: number, action: number, broadcast?: Broadcast): number {
    const symbol = this.addSymbol(start, end);
    this.addStep(symbol, action, broadcast);
    return symbol;
  }

  /** Of the rule that was added last. */
  setEffect(effect: ThreadEffect): void {
    this.effects.set(this.rules.count - 1, effect);
  }

  /** A step that starts a thread. What is added until `endThread` is that thread's. Gives the symbol where it begins. */
  startThread(start: number, end: number, sameAs: number | undefined): number {
    const from = this.step(start, end, SKIP_ACTION);
    this.setEffect({ kind: 'start' });
    this.addRule(from, from + 1, SKIP_ACTION);
    this.setEffect({ kind: 'birth', ...(sameAs !== undefined && { sameAs }) });
    this.parentsRules = this.loose;
    this.loose = NONE;
    return from + 1;
  }

  startThreadAt(start: number, end: number, ...label: [key: LabelKey, start: number, end: number]): void {
    this.step(start, end, SKIP_ACTION);
    this.setEffect({ kind: 'start' });
    this.jump(...label);
    this.setEffect({ kind: 'birth' });
  }

  endThread(): void {
    const start = this.symbols.startOf(this.symbols.count - 1);
    if (this.loose !== NONE) this.addRule(this.addSymbol(start, start - 1), NONE, SKIP_ACTION);
    this.loose = this.parentsRules;
  }

  /** Comes before the test of an `if` or a `while`, or else of an `elsif`, and before the calls in its condition. */
  openTest(isElsif: boolean): Opening {
    return { exits: isElsif ? this.endBranch(false) : NONE, head: this.symbols.count };
  }

  /** Each of its two ways may have a broadcast. */
  test(
    { head, exits }: Opening,
    start: number,
    end: number,
    action: number,
    otherwise: number,
    broadcasts?: readonly (Broadcast | undefined)[],
  ): void {
    const test = this.step(start, end, action, broadcasts?.[0]);
    const compound = { head, exits, test, action, otherwise, broadcast: broadcasts?.[1] };
    this.open.push(compound);
    this.tests.push(compound);
  }

  otherwise(): void {
    this.open.push({ head: NONE, test: NONE, otherwise: NONE, exits: this.endBranch(false) });
  }

  /** At `fi` or `od`. */
  close(isLoop: boolean): void {
    this.loose = this.takeLoose(this.endBranch(isLoop));
  }

  /** A `goto` is a step that leads nowhere, and then one of these for each of its labels. */
  jump(label: LabelKey, start: number, end: number): void {
    this.jumps.push({ rule: this.addRule(this.symbols.count - 1, NONE, SKIP_ACTION), label, start, end });
  }

  /** A step with several ways out. `test` is the user's condition, if they are its two outcomes. */
  branch(
    start: number,
    end: number,
    ways: readonly { action: number; to: form.Point }[],
    test: Span | undefined,
  ): void {
    const symbol = this.addSymbol(start, end);
    for (const { action, to } of ways) {
      this.addStep(symbol, action);
      this.goOnAt(to);
    }
    if (test) this.tests.push({ test: symbol, action: ways[0].action, otherwise: ways[1].action, at: test });
  }

  /** What leads to the next statement leads to the point instead. */
  goOnAt(point: form.Point): void {
    const symbol = this.placed.get(point);
    if (symbol === undefined) this.awaited.set(point, this.takeLoose(this.awaited.get(point) ?? NONE));
    else this.tieLoose(symbol);
  }

  place(point: form.Point): void {
    this.loose = this.takeLoose(this.awaited.get(point) ?? NONE);
    this.awaited.delete(point);
    this.placed.set(point, this.symbols.count);
  }

  /**
   * A step that ends the program. With one stack it has no rule. Among threads it begins an atomic section, in which the
   * thread ends. That would look like a deadlock, so where one is sought, the thread stays and can always move.
   */
  halt(start: number, end: number, how: 'ends' | 'ends all threads' | 'may halt', returns = false): void {
    const symbol = this.addSymbol(start, end);
    this.halts.set(symbol, returns);
    if (how === 'ends') return;
    this.addRule(symbol, how === 'may halt' ? symbol : symbol + 1, SKIP_ACTION);
    if (how === 'may halt') return;
    this.setEffect({ kind: 'atomic', begins: true });
    this.addRule(this.addSymbol(start, start - 1), NONE, SKIP_ACTION);
    this.setEffect({ kind: 'end' });
  }

  call(start: number, end: number, call: form.Call): void {
    const symbol = this.addSymbol(start, end);
    const returnPoint = this.symbols.addReturnPoint(symbol);
    this.calls.add(this.rules.add(0, symbol, 0, NONE, returnPoint, SKIP_ACTION, 0), call);
    this.addStep(returnPoint, SKIP_ACTION);
  }

  /** A `return`. Without an action it leaves the results arbitrary. */
  leave(start: number, end: number, action = this.arbitraryResults(), completes = TRUE): void {
    const symbol = this.addSymbol(start, end);
    this.returns.set(symbol, completes);
    if (action !== NONE) this.addRule(symbol, NONE, action);
  }

  /** A step that ends the running thread. */
  exit(start: number, end: number): void {
    this.addRule(this.addSymbol(start, end), NONE, this.arbitraryResults());
    this.setEffect({ kind: 'end' });
  }

  /** Closes the innermost branch or loop body, and goes on where its test fails. Gives the exits so far. */
  private endBranch(isLoop: boolean): number {
    const { head, test, otherwise, broadcast, exits } = this.open.pop() as Compound;
    const label = this.symbols.labels.takeLoose(this.symbols.count);
    if (label) this.tables.reporter.error(label, `no statement follows the label '${label.name}'`, "add 'skip;'");
    if (isLoop) this.tieLoose(head);
    const allExits = this.takeLoose(exits);
    this.addStep(test, otherwise, broadcast);
    return allExits;
  }

  private arbitraryResults(): number {
    const { results } = this.signature;
    return results.length > 0 ? this.tables.actions.numberOf({ writes: results, constraints: [] }) : SKIP_ACTION;
  }

  private resolveJumps(): void {
    const { jumps } = this;
    for (let at = 0; at < jumps.length; at++) {
      const target = this.labels.get(jumps[at].label) ?? NONE;
      if (target >= 0) this.rules.nextSymbol[jumps[at].rule] = target;
      else this.refuseJump(jumps[at], target === REPEATED);
    }
    jumps.length = 0;
  }

  private refuseJump(span: Span, isRepeated: boolean): void {
    const { reporter } = this.tables;
    const { name } = this.signature;
    const label = reporter.source.text.slice(span.start, span.end);
    if (isRepeated) {
      reporter.error(
        span,
        `the label '${label}' occurs twice in '${name}'`,
        "rename one, so that this 'goto' has one place to go to",
      );
      return;
    }
    const entry = this.symbols.procedures.at(-1)?.limit ?? 0;
    const own = this.symbols.labels.all().filter(({ symbol }) => symbol >= entry);
    const hint = suggest(label, new Set(own.map((each) => each.name))) ?? "a 'goto' stays within its procedure";
    reporter.error(span, `'${name}' has no label '${label}'`, hint);
  }

  private addSymbol(start: number, end: number): number {
    const symbol = this.symbols.add(start, end - start, this.scope);
    tick(16);
    this.tieLoose(symbol);
    return symbol;
  }

  private addStep(symbol: number, action: number, broadcast?: Broadcast): void {
    if (action === NONE) return;
    this.loose = this.addRule(symbol, this.loose, action);
    if (broadcast) this.setEffect({ kind: 'broadcast', broadcast });
  }

  private addRule(symbol: number, next: number, action: number): number {
    return this.rules.add(0, symbol, 0, next, NONE, action, 0);
  }

  private tieLoose(target: number): void {
    const { nextSymbol } = this.rules;
    while (this.loose !== NONE) {
      const rule = this.loose;
      this.loose = nextSymbol[rule];
      nextSymbol[rule] = target;
    }
  }

  /** Moves the loose rules to the front of another list. */
  private takeLoose(list: number): number {
    const { nextSymbol } = this.rules;
    const first = this.loose;
    if (first === NONE) return list;
    let last = first;
    while (nextSymbol[last] !== NONE) last = nextSymbol[last];
    nextSymbol[last] = list;
    this.loose = NONE;
    return first;
  }
}
