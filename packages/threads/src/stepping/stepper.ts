import { type Broadcast, cached, type Expression, FALSE, NONE, type Scope, TRUE, type Variable } from '@moped/system';
import type { Program } from '../program/program.js';
import type { Usage } from '../program/usage.js';
import { type Local, LocalStates, type PartialFrame, UNKNOWN } from './locals.js';
import type { Plans } from './plans.js';
import type { Relation } from './relations.js';

/** The values of the globals and the state of one thread, with a link to the point that they came from. */
export interface Point {
  readonly globals: readonly number[];
  readonly local: Local;
  readonly before?: Point;
  /** What led here: a rule, a test, or the beginning of the last of `children`. */
  readonly cause: number | 'test' | 'beginning';
  readonly relation?: Relation;
  readonly solution?: readonly number[];
  /** Of a rule, with these values. */
  readonly writes?: readonly Variable[];
  /** The threads that the step has started. */
  readonly children?: readonly Local[];
  /** Of the step's broadcast: the values of its slots, as far as the sender knows them. */
  readonly message?: Message;
}

/** The points that lead to one, from the first or from the one after `start`. */
export function chainTo(end: Point, start?: Point): Point[] {
  const chain = [];
  for (let point: Point | undefined = end; point && point !== start; point = point.before) chain.push(point);
  return chain.reverse();
}

export interface Message {
  readonly broadcast: Broadcast;
  readonly values: readonly number[];
}

/** The steps of one thread, on values that may be unknown. Dead ones always are. */
export class Stepper {
  readonly locals = new LocalStates();
  /** Since they were last cleared: the positions of the globals used, and whether an unknown value has mattered. */
  readonly accesses = { touched: new Set<number>(), written: new Set<number>(), hasSettled: false };
  private readonly positions = new Map<Scope, Map<Variable, number>>();
  private readonly liveness = new Map<number, readonly boolean[]>();
  private readonly hiddenGlobals: readonly number[];
  private initial: readonly Point[] | undefined;

  /** If `tellsOrigins`, threads that began at different places are never interchangeable. */
  constructor(
    private readonly program: Program,
    private readonly usage: Usage,
    private readonly plans: Plans,
    private readonly tellsOrigins: boolean,
  ) {
    this.hiddenGlobals = program.system.globals.flatMap(({ hidden }, at) => (hidden ? at : []));
  }

  /** The points at which the program can begin. Each has the first thread as its only child. */
  initialPoints(): readonly Point[] {
    const nothing = { globals: this.program.system.globals.map(() => UNKNOWN), local: this.locals.all[0] };
    this.initial ??= this.begin({ ...nothing, cause: 'test' }, this.program.firstEntry, true);
    return this.initial;
  }

  /** Whole steps, from a visible configuration to the next. */
  stepsFrom(point: Point): Point[] {
    const { program } = this;
    const arrived: Point[] = [];
    const open = [point];
    for (const from of open) {
      for (const rule of program.rulesAt((from.local.top as PartialFrame).symbol)) {
        for (const to of this.fire(from, rule)) {
          if (program.isHidden(to.local.top)) open.push(to);
          else for (const checked of this.arrive(to)) arrived.push(checked);
        }
      }
    }
    return arrived;
  }

  /** The ways in which the condition can hold. */
  test(point: Point, condition: Expression): Point[] {
    if (condition === TRUE || condition === FALSE) return condition === TRUE ? [point] : [];
    const { top } = point.local;
    const relation = this.plans.ofTest(condition, (variable) => this.valueOf(variable, point, top));
    return this.solve(relation, point, top).map((solution) => {
      const { globals, values } = this.assumed(relation, solution, point, top);
      const local = top ? this.withTop(point.local, this.frame(top.symbol, values, top.below)) : point.local;
      return { ...point, globals, local, before: point, cause: 'test', relation, solution };
    });
  }

  /** What a broadcast can make of another thread. */
  receive(local: Local, { broadcast, values }: Message): Local[] {
    const { top } = local;
    if (!top || !this.program.receives(top.symbol, broadcast)) return [local];
    const relation = this.plans.ofBroadcast(broadcast);
    const positions = relation.slots.map(({ variable }) => {
      const theirs = broadcast.theirs.get(variable);
      return theirs ? this.positionOf(theirs, top.symbol) : NONE;
    });
    const isWritten = relation.slots.map(
      ({ variable, copy }) => copy === 'next' && broadcast.writes.includes(variable),
    );
    const given = values.map((value, slot) => (isWritten[slot] ? UNKNOWN : (top.values[positions[slot]] ?? value)));
    return relation.solve(given).map((solution) => {
      const next = [...top.values];
      for (const [slot, position] of positions.entries()) if (isWritten[slot]) next[position] = solution[slot];
      return this.withTop(local, this.frame(top.symbol, next, top.below));
    });
  }

  valueOf(variable: Variable, { globals }: Pick<Point, 'globals'>, top: PartialFrame | undefined): number {
    const position = this.positionOf(variable, top?.symbol ?? NONE);
    if (variable.isGlobal) this.accesses.touched.add(position);
    return (variable.isGlobal ? globals : top?.values)?.[position] ?? UNKNOWN;
  }

  private fire(from: Point, rule: number): Point[] {
    const { program } = this;
    const top = from.local.top as PartialFrame;
    const { relation, writes } = this.plans.ofRule(rule, (variable) => this.valueOf(variable, from, top));
    const [birth, broadcast] = [program.birthOf(rule), program.broadcastOf(rule)];
    return this.solve(relation, from, top).map((solution) => {
      const { globals, values } = this.assumed(relation, solution, from, top);
      const children = birth === NONE ? undefined : [this.child(birth, [...values], false)];
      const entry = program.isCall(rule) ? program.system.rules.nextSymbol[rule] : NONE;
      const callee = program.localsOf(entry).map(() => UNKNOWN);
      for (const [slot, { variable, copy }] of relation.slots.entries()) {
        if (copy === 'current') continue;
        const isCallee = entry !== NONE && copy === 'next';
        const position = this.positionOf(variable, isCallee ? entry : top.symbol);
        if (variable.isGlobal) for (const set of [this.accesses.touched, this.accesses.written]) set.add(position);
        (variable.isGlobal ? globals : isCallee ? callee : values)[position] = solution[slot];
      }
      const next = program.stackAfter(top, rule, (symbol, copy, below) =>
        this.frame(symbol, entry !== NONE && copy === 'next' ? callee : values, below),
      );
      const local = this.locals.local({
        ...from.local,
        top: next,
        isAtomic: program.isAtomicAfter(rule, from.local.isAtomic),
      });
      const message = broadcast && {
        broadcast,
        values: this.plans
          .ofBroadcast(broadcast)
          .slots.map(({ variable, copy }) =>
            copy === 'current' ? this.valueOf(variable, from, top) : this.valueOf(variable, { globals }, next),
          ),
      };
      return {
        globals,
        local,
        before: from,
        cause: rule,
        relation,
        solution,
        writes,
        children: children ?? from.children,
        message: message ?? from.message,
      };
    });
  }

  /** Ends a step: the invariant holds, and the end of `init` starts the threads. */
  private arrive(reached: Point): Point[] {
    const { model, threading } = this.program;
    const globals = [...reached.globals];
    for (const position of this.hiddenGlobals) globals[position] = UNKNOWN;
    const point = { ...reached, globals };
    const { top, isInit } = point.local;
    if (top) return this.test(point, model.invariantAt(top.symbol));
    const entries = isInit ? threading.entries : [];
    return entries.reduce<Point[]>(
      (points, entry) => points.flatMap((each) => this.begin(each, entry, false)),
      [point],
    );
  }

  private begin(point: Point, entry: number, isFirst: boolean): Point[] {
    const relation = this.plans.ofBeginning(entry, isFirst);
    const unknown = this.program.localsOf(entry).map(() => UNKNOWN);
    const fresh = this.frame(entry, unknown, undefined);
    return this.solve(relation, point, fresh).map((solution) => {
      const { globals, values } = this.assumed(relation, solution, point, fresh);
      const children = [...(point.children ?? []), this.child(entry, values, true)];
      return { ...point, globals, children, before: point, cause: 'beginning', relation, solution };
    });
  }

  /** A new thread. Its origin is odd if it has no parent: there is only one such thread for each entry. */
  private child(symbol: number, values: number[], isOrphan: boolean): Local {
    const origin = this.tellsOrigins ? 2 * symbol + Number(isOrphan) : 0;
    const isInit = isOrphan && symbol === this.program.threading.init;
    return this.locals.local({ top: this.frame(symbol, values, undefined), isAtomic: false, isInit, origin });
  }

  private solve(relation: Relation, point: Point, top: PartialFrame | undefined) {
    const { slots } = relation;
    const given = slots.map(({ variable, copy }) =>
      copy === 'current' ? this.valueOf(variable, point, top) : UNKNOWN,
    );
    const solutions = relation.solve(given);
    this.accesses.hasSettled ||= solutions.some((solution) =>
      solution.some((value, slot) => value !== given[slot] && slots[slot].copy === 'current'),
    );
    return solutions;
  }

  /** The values before a relation, with those that its solution has settled. */
  private assumed({ slots }: Relation, solution: readonly number[], point: Point, top: PartialFrame | undefined) {
    const [globals, values] = [[...point.globals], [...(top?.values ?? [])]];
    for (const [slot, { variable, copy }] of slots.entries())
      if (copy === 'current')
        (variable.isGlobal ? globals : values)[this.positionOf(variable, top?.symbol ?? NONE)] = solution[slot];
    return { globals, values };
  }

  private frame(symbol: number, values: readonly number[], below: PartialFrame | undefined): PartialFrame {
    const isLive = cached(this.liveness, symbol, () =>
      this.program.localsOf(symbol).map((local) => this.usage.isLive(local, symbol)),
    );
    return this.locals.frame(
      symbol,
      isLive.map((live, at) => (live ? values[at] : UNKNOWN)),
      below,
    );
  }

  private withTop(local: Local, top: PartialFrame): Local {
    return top === local.top ? local : this.locals.local({ ...local, top });
  }

  private positionOf(variable: Variable, symbol: number): number {
    const scope = variable.isGlobal ? this.program.system.globals : this.program.localsOf(symbol);
    return cached(this.positions, scope, () => new Map(scope.map((each, at) => [each, at]))).get(variable) ?? NONE;
  }
}
