import { InternalError, reference, tick, type Variable, type Width } from '@moped/system';
import type * as form from '../../program/form.js';
import type { ArrayVariable } from '../../program/variables.js';
import { FLAG, type Storage } from '../memory/storage.js';
import { isFromMacroBody, narrowed } from '../preprocessing/files.js';
import type { Place } from '../preprocessing/tokens.js';
import type { Definition, Site } from '../typing/tree.js';
import { type Held, Holdings, type Value } from './holdings.js';
import { and, choose, is, NO, not, number, numberOf, or, stored, truthOf, YES, ZERO } from './terms.js';

/**
 * Which held terms are saved as a step ends. On a straight path, one can stay until a step writes a local that it reads.
 * Where paths part, each would save it at another time or not at all, so all are saved first.
 */
type Saving = 'what may change' | 'all';

type Writes = Map<Variable, form.Integer | typeof form.ARBITRARY>;

/** One assignment that says as much as these writes to all cells of an array. Engines take it at far less cost. */
interface ElementStore {
  readonly assignment: form.Assignment;
  readonly cells: readonly Variable[];
  readonly values: readonly (form.Expression | undefined)[];
}

/**
 * Collects the steps of one function. An expression is executed symbolically: its reads, writes and checks are all
 * written in terms of the values before the step, so that `a[i++] = b = 0` is one step. Where a step must end early, at
 * a call or at a second access to shared memory, the values that are still needed move into temporaries.
 */
export class Steps {
  body: form.Statement[] = [];
  /** Of each step. */
  readonly sites = new Map<form.Statement, Site>();
  /** The statements that a new thread runs, in its copy of this frame. */
  readonly ofNewThreads = new Set<form.Statement>();
  /** Set when a label or the head of a loop stands here, and no step has followed. */
  needsStep = true;
  /** When this is false, as in the right operand of `&&`, nothing is written or demanded. */
  private guard = YES;
  private writes: Writes = new Map();
  private demands: form.Demand[] = [];
  private stores: ElementStore[] = [];
  private hasSharedAccess = false;
  private readonly holdings = new Holdings((bits) => this.temporary(bits));
  /** By width, how many temporaries the present statement has taken. */
  private readonly taken = new Map<number, number>();
  private nesting = 0;
  private isImplicit = false;
  /** Set when a label of the user's waits for its step. */
  private isLabelled = false;

  /** Without a frame, there is only one step: that of a static initialiser, or of a query's condition. */
  constructor(
    private readonly storage: Storage,
    readonly frame: Definition | undefined,
    public site: Site,
  ) {}

  /** What the step that is under way has written and demanded. */
  get pending(): { writes: Writes; demands: readonly form.Demand[] } {
    return { writes: this.writes, demands: this.demands };
  }

  get isEmpty(): boolean {
    return this.writes.size === 0 && this.demands.length === 0 && !this.hasSharedAccess;
  }

  /** The next steps belong to this statement. An implicit one is not in the user's text. */
  begin(site: Site, isImplicit = false): void {
    [this.site, this.isImplicit] = [site, isImplicit];
    if (this.nesting === 0) this.taken.clear();
  }

  /** Has traces say this of the next steps. */
  caption(caption: string): void {
    this.site = { ...this.site, caption };
  }

  /** Lowers statements within an expression. */
  nested<T>(work: () => T): T {
    const { site, isImplicit } = this;
    this.settle('all');
    this.nesting++;
    const result = work();
    this.nesting--;
    [this.site, this.isImplicit] = [site, isImplicit];
    return result;
  }

  /** The work must not end the step. */
  under<T>(condition: form.Condition, work: () => T): T {
    const outer = this.guard;
    this.guard = and(outer, condition);
    const result = work();
    this.guard = outer;
    return result;
  }

  isWritten(cell: Variable): boolean {
    return this.writes.has(cell);
  }

  /** Its bits, without a sign. */
  read(cell: Variable): form.Integer {
    const written = this.writes.get(cell);
    if (written?.kind === 'arbitrary') throw new InternalError('an arbitrary value is read in the step that makes it');
    const constant = this.storage.constants.get(cell);
    return written ?? (constant === undefined ? reference(cell) : number(constant));
  }

  write(cell: Variable, value: form.Integer, when = YES): void {
    const condition = and(this.guard, when);
    tick();
    if (condition === YES) this.writes.set(cell, stored(value, cell));
    else if (condition !== NO) this.writes.set(cell, choose(condition, stored(value, cell), this.read(cell)));
  }

  /** Writes the cell at an index that is not known, and is in range where the condition holds. */
  writeElement(array: ArrayVariable, index: form.Integer, value: form.Integer, when: form.Condition): void {
    const { cells } = array;
    const isFirst = !cells.some((cell) => this.writes.has(cell));
    const condition = and(this.guard, when);
    const target = { kind: 'element', array, copy: 'current', at: this.site.at, isChecked: true } as const;
    const assignment = {
      target: { ...target, operands: [choose(condition, index, ZERO)] as const },
      value: choose(condition, stored(value, array), this.read(cells[0])),
    };
    for (const [at, cell] of cells.entries()) this.write(cell, value, and(when, is(index, '=', at)));
    if (isFirst) this.stores.push({ assignment, cells, values: cells.map((cell) => this.writes.get(cell)) });
  }

  /** The step must end before the cell is read. */
  writeChoice(cell: Variable, value: form.Integer | typeof form.ARBITRARY): void {
    this.writes.set(cell, value);
  }

  /** An implicit or written assertion. `text` says what it demands. */
  check(condition: form.Condition, kind: form.Check['kind'], at: Place, text: string, goesOn = false): void {
    if (condition !== YES || kind === 'assert') this.demand(condition, { kind, at: narrowed(at), text }, goesOn);
  }

  /** Where the condition holds, the run leaves the fragment. */
  leave(condition: form.Condition, at: Place, construct: string, gap: form.Check['gap'] = 'construct'): void {
    if (condition !== NO) this.demand(not(condition), { kind: 'assert', at: narrowed(at), text: construct, gap });
  }

  /** The step can be taken only where the condition holds. */
  assume(condition: form.Condition): void {
    this.demand(condition, undefined);
  }

  /** The same for the user's assumption. Other threads see what has been written before it, even if it blocks. */
  assumeAfterWrites(condition: form.Condition): void {
    const isSeen = this.hasSharedAccess && [...this.writes.keys()].some(({ isGlobal }) => isGlobal);
    this.assume(isSeen ? truthOf(this.across([numberOf(condition)], [FLAG])[0]) : condition);
  }

  hold(terms: Value, widths: () => readonly Width[]): Held {
    return this.holdings.hold(terms, widths);
  }

  temporary(bits: number): Variable {
    const position = (this.taken.get(bits) ?? 0) + 1;
    const frame = this.frame as Definition;
    this.taken.set(bits, position);
    return this.storage.helper(frame, `temporary#${position}(${bits})`, bits, 1, frame)[0];
  }

  /** Each access to what threads share is a step of its own. All values that are still needed must be held. */
  accessShared(): void {
    if (!this.frame) return;
    if (this.hasSharedAccess) this.end();
    this.hasSharedAccess = true;
  }

  /** Ends the step, even if it does nothing. */
  end(): void {
    this.spill('what may change');
    this.add({ kind: 'assign', assignments: this.takeWrites() });
  }

  /** Ends the step, unless it does nothing. */
  settle(saving: Saving = 'what may change'): void {
    if (this.spill(saving) || !this.isEmpty) this.end();
  }

  /** Ends the step, which goes each way whose condition holds. `test` is set for the two ways of a user's condition. */
  branch(ways: readonly form.Way[], test?: Place): void {
    this.spill('all');
    // What is said of a test within a macro would be taken to be said of the macro's arguments.
    const written = test && !isFromMacroBody(test) && { test: narrowed(test) };
    this.add({ kind: 'branch', ways, assignments: this.takeWrites(), ...written });
  }

  /**
   * A call writes nothing in its caller's frame, so what is pending becomes a step before it. So does a read of shared
   * memory, if no thread can come between the call and the callee's steps. `receive` makes the writes of the return.
   */
  call(callee: form.Signature, given: Value, receive: () => void, isAtomic: boolean): void {
    const passed = callee.parameters.map((parameter, at) => stored(given[at], parameter));
    const needsStep =
      this.spill('what may change') ||
      this.writes.size > 0 ||
      (isAtomic && this.hasSharedAccess) ||
      this.demands.some(({ check }) => !check);
    const values = needsStep
      ? this.across(
          passed,
          callee.parameters.map(({ bits }) => ({ bits, isSigned: false })),
        )
      : passed;
    const { demands } = this;
    this.demands = [];
    receive();
    const results = this.takeWrites();
    this.demands = demands;
    this.add({
      kind: 'call',
      callee,
      arguments: values.map((value, at) => ({ target: callee.parameters[at], value })),
      results,
    });
  }

  /** Ends the step with a return, so only the writes to globals count. */
  return(results: readonly form.Assignment[]): void {
    const assignments = this.takeWrites().filter(({ target }) => isGlobal(target));
    this.add({ kind: 'return', assignments: [...assignments, ...results] });
  }

  /** A step that changes no variable. */
  command(command: form.Command): void {
    this.settle();
    this.add(command);
  }

  /** The statements that the work adds are those of a new thread. */
  thread(work: () => void): void {
    this.settle('all');
    const { body: own, site } = this;
    this.body = [];
    work();
    const { body } = this;
    [this.body, this.site] = [own, site];
    for (const statement of body) this.ofNewThreads.add(statement);
    this.add({ kind: 'start thread', body, text: `${this.sites.size}` });
  }

  /** Marks the place that jumps to the point lead to. */
  place(point: form.Point): void {
    // A label must not come to name a step that other paths lead to.
    if (this.isLabelled || !this.isEmpty) this.end();
    this.body.push({ kind: 'point', point });
  }

  /** The same, where later steps jump back to it. */
  placeTarget(point: form.Point): void {
    this.settle();
    this.body.push({ kind: 'point', point });
    this.needsStep = true;
  }

  /** Names the next step. */
  label(name: string): void {
    this.body.push({ kind: 'label', name, ...narrowed(this.site.at) });
    this.needsStep = this.isLabelled = true;
  }

  /** The work makes a step that is not in the user's text. */
  implicitly(work: () => void): void {
    const { isImplicit } = this;
    this.isImplicit = true;
    work();
    this.end();
    this.isImplicit = isImplicit;
  }

  /** A full expression is a step, even if it does nothing. */
  atLeastOne(work: () => void): void {
    const { size } = this.sites;
    work();
    if (this.sites.size === size || !this.isEmpty) this.end();
  }

  /** Goes on at the point. That takes no step, unless something is pending. */
  jump(point: form.Point): void {
    if (this.needsStep || !this.isEmpty) this.branch([{ condition: YES, to: point }]);
    else this.body.push({ kind: 'jump', point });
  }

  /** Ends the step, and gives the values as they must be written after it. */
  private across(values: Value, widths: readonly Width[]): Value {
    const held = this.hold(values, () => widths);
    this.end();
    return held.release();
  }

  private demand(condition: form.Condition, check: form.Check | undefined, goesOn = false): void {
    const guarded = or(not(this.guard), condition);
    if (guarded !== YES || (check?.kind === 'assert' && !check.gap))
      this.demands.push({ condition: guarded, check, goesOn });
  }

  /** Moves held terms into temporaries. Says if there were any. */
  private spill(saving: Saving): boolean {
    if (this.holdings.isEmpty) return false;
    const { size } = this.writes;
    const isUnstable = (variable: Variable) =>
      this.writes.has(variable) || variable.isGlobal || (saving === 'all' && !variable.isTemporary);
    for (const [temporary, term] of this.holdings.save(isUnstable)) this.writes.set(temporary, term);
    return this.writes.size > size;
  }

  private takeWrites(): form.Assignment[] {
    const assignments: form.Assignment[] = [];
    for (const { assignment, cells, values } of this.stores) {
      if (cells.some((cell, at) => this.writes.get(cell) !== values[at])) continue;
      for (const cell of cells) this.writes.delete(cell);
      assignments.push(assignment);
    }
    this.stores = [];
    for (const [target, value] of this.writes) assignments.push({ target, value });
    this.writes.clear();
    return assignments;
  }

  private add(command: form.Command): void {
    if (this.guard !== YES) throw new InternalError('a step ends within an operand that may not be evaluated');
    const { demands, isImplicit, site } = this;
    const { start, end } = narrowed(site.at);
    const statement = Object.assign(command, { start, end, demands, isImplicit, caption: site.caption });
    this.body.push(statement);
    this.sites.set(statement, site);
    this.holdings.endStep();
    this.demands = [];
    this.hasSharedAccess = this.needsStep = this.isLabelled = false;
  }
}

function isGlobal(target: form.Target | undefined): boolean {
  const holder = target && 'kind' in target ? target.array : target;
  return (holder && 'cells' in holder ? holder.cells[0] : holder)?.isGlobal ?? false;
}
