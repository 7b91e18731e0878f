import {
  type Broadcast,
  type Configuration,
  type Expression,
  type Machine,
  NO_VALUES,
  NONE,
  type Reference,
  reference,
  type StackFrame,
  type Valuation,
  type Values,
} from '@moped/system';
import { conditionsOf, type Program } from '../program/program.js';
import type { Bounds, ThreadMove } from '../question.js';
import { choicesOf } from './choices.js';

export interface ThreadState {
  /** Undefined once it has ended. */
  readonly top: StackFrame | undefined;
  readonly isAtomic: boolean;
}

/** The configuration of a program with threads. */
export interface World {
  readonly globals: Values;
  readonly threads: readonly ThreadState[];
  /** The last to move, or NONE. */
  readonly running: number;
  readonly contexts: number;
  /** Was a start left out, because of the bound? */
  readonly hasSkippedStart: boolean;
}

/** The concrete semantics of threads, on top of that of one stack. It knows nothing of any reduction. */
export class ThreadMachine {
  constructor(
    readonly program: Program,
    readonly machine: Machine,
    readonly bounds: Bounds,
  ) {}

  /** An initial world with the chosen values, if there is one. */
  start(chosen: Valuation): World | undefined {
    const { system, firstEntry } = this.program;
    const { globals } = system;
    const scope = this.program.localsOf(firstEntry);
    const conditions = [system.initial, this.program.conditionAtEntry(firstEntry)];
    const values = complete(conditions, [...globals, ...scope], chosen);
    if (!values) return undefined;
    const threads = [this.newThread(firstEntry, values.slice(globals.length))];
    return { globals: values.slice(0, globals.length), threads, running: NONE, contexts: 0, hasSkippedStart: false };
  }

  /** Why the thread has no turn, whatever its next statement is. */
  obstacleTo(world: World, thread: number, { ignoresBound = false } = {}): string | undefined {
    const { running, contexts } = world;
    if (!world.threads[thread]?.top) return thread < world.threads.length ? 'it has ended' : 'it has not been started';
    if (this.isInInit(world)) return thread === 0 ? undefined : "'init' runs alone";
    if (thread === running) return undefined;
    if (this.isAtomic(world)) return `thread ${running} is in an atomic section`;
    return !ignoresBound && contexts === this.bounds.contexts ? `all ${contexts} contexts are used up` : undefined;
  }

  /** Is it a state that formulas, fairness and deadlock see? */
  isSeen(world: World): boolean {
    const top = world.threads[world.running]?.top;
    return !top || !(this.program.isHidden(top) || this.isAtomic(world));
  }

  /** Is the thread at an assertion, written or implicit, that can fail? */
  canFail(world: World, thread: number): boolean {
    const view = this.viewOf(world, thread);
    return this.machine.holds(this.program.failureAt(view.top?.symbol ?? NONE), view);
  }

  /** Undefined if the rule cannot fire with those values. Whose turn it is, is the caller's concern. */
  fire(world: World, { thread, rule, next, saved, others }: ThreadMove): World | undefined {
    const from = this.viewOf(world, thread);
    const firing = this.program.effectOf(rule)?.kind !== 'birth' && this.machine.fire(from, rule, next, saved);
    return firing ? this.after(world, thread, rule, this.machine.after(from, firing), others) : undefined;
  }

  /** All that follows once a rule, with the hidden ones after it or not, has led the thread to a configuration. */
  after(
    world: World,
    thread: number,
    rule: number,
    to: Configuration,
    chosen: ThreadMove['others'],
  ): World | undefined {
    const { program, bounds } = this;
    const { globals } = to;
    const top = program.effectOf(rule)?.kind === 'end' ? undefined : to.top;
    if (top && !program.isHidden(top) && !this.machine.holds(program.model.invariantAt(top.symbol), to))
      return undefined;
    const threads = world.threads.with(thread, {
      top,
      isAtomic: program.isAtomicAfter(rule, world.threads[thread].isAtomic),
    });
    const [birth, broadcast] = [program.birthOf(rule), program.broadcastOf(rule)];
    const created = threads.length - (program.threading.init === undefined ? 0 : 1);
    const skips = birth !== NONE && created >= (bounds.threads ?? Number.POSITIVE_INFINITY);
    if (birth !== NONE && !skips) threads.push(this.newThread(birth, world.threads[thread].top?.locals ?? []));
    for (const [other, state] of world.threads.entries()) {
      if (!broadcast || other === thread || !state.top || !program.receives(state.top.symbol, broadcast)) continue;
      const [received] = this.receptions(broadcast, this.viewOf(world, thread), to, state.top, chosen.get(other));
      if (!received) return undefined;
      threads[other] = { ...state, top: received };
    }
    const isInit = this.isInInit(world);
    for (const entry of isInit && !top ? program.threading.entries : []) {
      const known = new Map([...(chosen.get(threads.length) ?? []), ...valuationOf(program.system.globals, globals)]);
      const locals = complete([program.conditionAtEntry(entry)], program.localsOf(entry), known);
      if (!locals) return undefined;
      threads.push(this.newThread(entry, locals));
    }
    const contexts = world.contexts + Number(!isInit && thread !== world.running);
    const running = isInit && !top ? NONE : thread;
    return { globals, threads, running, contexts, hasSkippedStart: world.hasSkippedStart || skips };
  }

  /** What a broadcast between two configurations of its sender can make of another thread's top frame. */
  *receptions(
    broadcast: Broadcast,
    from: Configuration,
    to: Configuration,
    frame: StackFrame,
    chosen: Valuation = NO_VALUES,
  ): Generator<StackFrame> {
    const scope = this.program.localsOf(frame.symbol);
    const [before, after] = [from, to].map((at) => this.machine.givensAt(at));
    const known = ({ variable, copy }: Reference) => {
      const local = broadcast.theirs.get(variable);
      if (!local) return (copy === 'current' ? before : after).lookUp(variable, 'current');
      return copy !== 'current' && broadcast.writes.includes(variable)
        ? chosen.get(local)
        : frame.locals[scope.indexOf(local)];
    };
    const written = broadcast.writes.map((twin) => reference(twin, 'next'));
    for (const values of choicesOf(conditionsOf(broadcast), known, written)) {
      const locals = [...frame.locals];
      for (const [at, twin] of written.entries())
        locals[scope.indexOf(broadcast.theirs.get(twin.variable) ?? twin.variable)] = known(twin) ?? values[at];
      yield this.machine.frame(frame.symbol, locals, frame.below);
    }
  }

  viewOf({ globals, threads }: World, thread: number): Configuration {
    return { control: 0, globals, top: threads[thread]?.top };
  }

  /** All that the future depends on, the bound on contexts aside. */
  keyOf(world: World): string {
    const { globals } = this.program.system;
    let key = `${world.globals.filter((_, at) => !globals[at].hidden)} ${this.isAtomic(world) && world.running}`;
    for (const { top, isAtomic } of world.threads) {
      key += `;${isAtomic}`;
      for (let frame = top; frame; frame = frame.below) key += `|${frame.symbol} ${frame.locals}`;
    }
    return key;
  }

  private isInInit({ threads }: World): boolean {
    return this.program.threading.init !== undefined && threads[0].top !== undefined;
  }

  /** Does the last mover keep all others from moving? */
  isAtomic({ globals, threads, running }: World): boolean {
    if (running === NONE) return false;
    const { threading, system } = this.program;
    const isFlagged = threading.atomicFlag && globals[system.globals.indexOf(threading.atomicFlag)] === 1n;
    return isFlagged || threads[running].isAtomic || this.program.isInAtomicCall(threads[running].top);
  }

  private newThread(symbol: number, locals: Values): ThreadState {
    return { top: this.machine.frame(symbol, locals, undefined), isAtomic: false };
  }
}

type Variables = readonly Reference['variable'][];

export function valuationOf(variables: Variables, values: Values): Valuation {
  return new Map(variables.map((variable, at) => [variable, values[at]]));
}

/** Values of the variables that agree with the known ones and satisfy the conditions. */
function complete(conditions: readonly Expression[], variables: Variables, known: Valuation): Values | undefined {
  const wanted = variables.map((variable) => reference(variable));
  const [values] = choicesOf(conditions, ({ variable }) => known.get(variable), wanted);
  return values?.map((value, at) => known.get(variables[at]) ?? value);
}
