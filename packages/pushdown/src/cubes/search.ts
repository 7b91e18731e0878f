import { FALSE, localsOf, NONE, PRICES, type RuleIndex, rulesAt, rulesByHead, type Work } from '@moped/system';
import type { Outcome, Task } from '../task.js';
import { type Division, divide, reunite } from './calls.js';
import { type Literal, type Log, satisfy } from './clauses.js';
import { type Cube, mix, Renumbering } from './cube.js';
import { CubeTable, type Placed } from './cube-table.js';
import { NotBoolean } from './deduction.js';
import { Frontier } from './frontier.js';
import { Novelty } from './novelty.js';
import { Stepper } from './stepper.js';
import { pathAlong, type Trail } from './trail.js';

/** The frames that were entered with one cube. They are searched once, for all their callers. */
interface Context {
  readonly id: number;
  readonly callers: Caller[];
  readonly exits: State[];
}

/** In place of a symbol: the frame has reached the target, and its callers are yet to agree. */
const ARRIVED = -2;

interface State {
  readonly context: Context;
  readonly control: number;
  readonly symbol: number;
  readonly cube: Cube;
  readonly trail: Trail | undefined;
}

/** Where a context begins. It is the same for all callers. */
interface Entry extends Placed {
  readonly begins: Context;
}

/** A frame that waits at its return symbol. */
interface Caller extends Omit<State, 'cube'> {
  readonly division: Division;
}

/** A rule that is still to be fired, or a return that is still to be taken. */
type Branch = { readonly state: State; readonly rule: number } | { readonly caller: Caller; readonly exit: State };

/** How hard to try, at first, to show that a cube's clauses have no solution. */
const FIRST_EFFORT = 5000;

/** Looks for one path, over cubes. No cube is dropped, so if it runs out of them there is none; mostly it goes on. */
export function* searchCubes(task: Task): Work<Outcome | undefined> {
  const search = new Search(task);
  task.meter.phase = 'searching for a path';
  try {
    search.start();
    while (search.takeTurn()) yield;
  } catch (error) {
    if (error instanceof NotBoolean) return undefined;
    throw error;
  }
  return search.outcome ?? (task.strategy.certifies ? undefined : { found: false });
}

/** Depth first as long as each cube is new in some way. The others wait, the longer the more like them have come. */
class Search {
  outcome: Outcome | undefined = undefined;
  private readonly index: RuleIndex;
  private readonly globalCount: number;
  private readonly stepper: Stepper;
  private readonly novelty: Novelty;
  private readonly renumbering = new Renumbering();
  /** The states where ways meet, and the entries of the contexts. */
  private readonly seen = new CubeTable<State>();
  private readonly entries = new CubeTable<Entry>();
  /** By symbol: may it be in the target? */
  private readonly isMarked: Uint8Array;
  private readonly branches = new Frontier<Branch>();
  /** By rank. */
  private readonly waiting: State[][] = [];
  private readonly held = { count: 0, bytes: 0 };
  private busyWith = NONE;

  constructor(private readonly task: Task) {
    const { system, marked, traced = false, meter } = task;
    this.index = rulesByHead(system);
    this.globalCount = system.globals.length;
    this.stepper = new Stepper(system, traced);
    this.novelty = new Novelty(system);
    this.isMarked = new Uint8Array(system.symbolCount);
    for (const { control, symbol } of marked.heads())
      if (symbol !== NONE && marked.conditionAt(control, symbol) !== FALSE) this.isMarked[symbol] = 1;
    meter.watchAutomaton(this.held);
    meter.watchCosts({ symbol: () => task.modelSymbol?.(this.busyWith) ?? NONE, variables: () => [] });
  }

  start(): void {
    const { control, symbol } = this.task.system.start;
    const cube = this.stepper.start();
    if (cube) this.enter({ id: 0, callers: [], exits: [] }, control, symbol, cube, this.stepper.deduction.log);
  }

  /** Says whether there is more to do. */
  takeTurn(): boolean {
    while (!this.outcome) {
      if (this.task.meter.isTurnOver) return true;
      const branch = this.branches.take();
      if (branch && 'rule' in branch) this.follow(branch.state, branch.rule);
      else if (branch) this.resume(branch.caller, branch.exit);
      else {
        const rank = this.waiting.findIndex((states) => states.length > 0);
        if (rank < 0) break;
        this.proceed(this.waiting[rank].pop() as State, rank);
      }
    }
    return false;
  }

  private enter(context: Context, control: number, symbol: number, cube: Cube, log: Log | undefined): void {
    const { system } = this.task;
    const chosen =
      log && [...system.globals, ...localsOf(system, symbol)].map((each, at) => [each, cube.values[at]] as const);
    this.reach({ context, control, symbol, cube, trail: chosen && { earlier: undefined, log, rule: NONE, chosen } });
  }

  /** Gives the rule to go on with, and leaves the others for later. */
  private branch(state: State): number {
    const rules = rulesAt(this.index, state.control, state.symbol);
    if (!this.branches.isReversed) rules.reverse();
    for (let at = 0; at < rules.length - 1; at++) this.branches.push({ state, rule: rules[at] });
    return rules[rules.length - 1];
  }

  /** Fires a rule, or any for NONE, and goes on for as long as no ways meet. */
  private follow(from: State, firstRule: number): void {
    const { stepper, index } = this;
    const { rules, scopeOf } = this.task.system;
    const { context } = from;
    let { control, symbol, cube, trail } = from;
    this.busyWith = symbol;
    for (let rule = firstRule; ; rule = NONE) {
      if (rule === NONE) {
        rule = index.first(control, symbol);
        if (rule === NONE) return;
        if (index.next(rule) !== NONE) rule = this.branch({ context, control, symbol, cube, trail });
      }
      const next = rules.nextSymbol[rule];
      const saved = rules.savedSymbol[rule];
      if (trail || rules.action[rule] !== 0 || saved !== NONE || next === NONE || scopeOf[next] !== scopeOf[symbol]) {
        const after = stepper.fire(cube, rule);
        this.charge(cube);
        if (!after) return;
        cube = after;
        trail &&= this.link(trail, rule, stepper.chosen(after, rule));
      }
      control = rules.nextControl[rule];
      symbol = next;
      if (saved === NONE && next !== NONE && !this.novelty.isJoin(next) && !this.isMarked[next]) continue;
      if (saved === NONE) this.reach({ context, control, symbol, cube, trail });
      else this.call({ context, control, symbol: saved, cube, trail }, next);
      return;
    }
  }

  private reach(given: State): void {
    const { context, control, symbol, cube } = given;
    if (symbol >= 0 && !this.novelty.isJoin(symbol)) {
      this.proceed(given, 0);
      return;
    }
    const { renumbering } = this;
    const values = renumbering.of(cube, cube.values);
    const log = given.trail && [];
    const clauses = renumbering.withoutOthers(cube.clauses, log);
    const place = mix(mix(mix(0, context.id), symbol), control);
    this.charge(cube);
    const trail = log?.length ? { earlier: given.trail, log, rule: NONE, chosen: [] } : given.trail;
    const state = { context, control, symbol, cube: { values: cube.values, clauses, choices: cube.choices }, trail };
    if (this.seen.intern(state, mix(place, renumbering.hashOf(values, clauses))) !== state) return;
    if (clauses.length > 1 && satisfy(clauses, FIRST_EFFORT, this.task.meter) === 'none') return;
    const rank = this.novelty.rank(symbol, place, values);
    if (rank === 0) this.proceed(state, 0);
    else this.postpone(state, rank);
  }

  private postpone(state: State, rank: number): void {
    while (this.waiting.length <= rank) this.waiting.push([]);
    this.waiting[rank].push(state);
  }

  private proceed(state: State, rank: number): void {
    const { context, control, symbol } = state;
    if (symbol < 0 && context.id !== 0) {
      context.exits.push(state);
      for (const caller of context.callers) this.branches.push({ caller, exit: state });
    } else if (symbol === ARRIVED) this.finish(state, rank);
    else {
      if (symbol !== NONE) this.branches.push({ state, rule: NONE });
      if (symbol !== NONE && !this.isMarked[symbol]) return;
      const cube = this.stepper.restrict(state.cube, symbol, this.task.marked.conditionAt(control, symbol));
      if (cube) this.arrive(state, cube, this.link(state.trail, NONE));
    }
  }

  /** Of a frame's values, only those that it shares with its callers still matter. */
  private arrive({ context, symbol }: Pick<State, 'context' | 'symbol'>, cube: Cube, trail: Trail | undefined): void {
    const own = this.globalCount + (symbol === NONE ? 0 : localsOf(this.task.system, symbol).length);
    const values = cube.values.slice(own - this.globalCount).fill(0, 0, this.globalCount);
    this.reach({ context, control: 0, symbol: ARRIVED, cube: { ...cube, values }, trail });
  }

  private finish(state: State, rank: number): void {
    const { system, meter } = this.task;
    const assignment = satisfy(state.cube.clauses, FIRST_EFFORT * 2 ** (rank >> 2), meter);
    if (assignment === 'unknown') this.postpone(state, rank + 4);
    if (typeof assignment === 'string') return;
    meter.phase = 'building the trace';
    this.outcome = { found: true, witness: state.trail && { stem: pathAlong(system, state.trail, assignment) } };
  }

  private call({ context, control, symbol, cube, trail }: State, entrySymbol: number): void {
    const { renumbering } = this;
    const split = cube.values.length - localsOf(this.task.system, entrySymbol).length;
    const { division, entered } = divide(cube, this.globalCount, split, renumbering, trail?.log);
    const caller = { context, control, symbol, trail, division };
    const hash = renumbering.hashOf(renumbering.of(entered, entered.values), entered.clauses);
    const begins = { id: this.entries.size + 1, callers: [], exits: [] };
    const entry = { context: undefined, control, symbol: entrySymbol, cube: entered, begins };
    const known = this.entries.intern(entry, mix(mix(hash, entrySymbol), control)).begins;
    this.charge(cube);
    known.callers.push(caller);
    for (let at = known.exits.length - 1; at >= 0; at--) this.branches.push({ caller, exit: known.exits[at] });
    if (known === begins) this.enter(begins, control, entrySymbol, entered, trail && []);
  }

  private resume(caller: Caller, exit: State): void {
    const { context, symbol, division } = caller;
    const own = new Map<number, Literal>();
    const cube = reunite(division, exit.cube, this.globalCount, this.stepper.deduction, own);
    this.charge(division.waiting);
    if (!cube) return;
    const isPending = exit.symbol === ARRIVED;
    const call = exit.trail && { trail: exit.trail, isPending, exit: own, entry: division.entry };
    const trail = call && { ...(this.link(caller.trail, NONE) as Trail), call };
    if (isPending) this.arrive(caller, cube, trail);
    else this.reach({ context, control: exit.control, symbol, cube, trail });
  }

  /** With what the last deduction has logged. */
  private link(earlier: Trail | undefined, rule: number, chosen: Trail['chosen'] = []): Trail | undefined {
    const { log } = this.stepper.deduction;
    return log && { earlier, log, rule, chosen };
  }

  private charge({ values, clauses }: Cube): void {
    const { deduction } = this.stepper;
    this.task.meter.spend(
      PRICES.stepCube + deduction.effort + this.renumbering.effort + ((values.length + clauses.length) >> 4),
    );
    deduction.effort = this.renumbering.effort = 0;
    this.held.bytes += 100 + 3 * (values.length + clauses.length);
  }
}
