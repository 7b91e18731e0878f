import { type Action, cached, FALSE, NONE, PRICES, type Variable, variablesOf } from '@moped/system';
import { conditionsOf, type Program } from '../program/program.js';
import { constantsOf, specialised, subscriptsOf } from '../program/specialising.js';
import { type Footprint, footprintOf, union } from '../stepping/footprint.js';
import { type Local, type PartialFrame, UNKNOWN } from '../stepping/locals.js';
import type { ThreadSemantics } from '../stepping/thread-semantics.js';

/** A frame with constants for some of the locals that index arrays. All other values are unknown. */
interface AbstractFrame {
  readonly symbol: number;
  readonly values: ReadonlyMap<Variable, number>;
  readonly predecessors: AbstractFrame[];
  /** Of all steps until the frame returns, and of the threads that those start. */
  footprint: Footprint;
}

/** Past so many abstract frames at one symbol, all values are widened to unknown. */
const ABSTRACT_FRAMES_PER_SYMBOL = 512;

/** All that a thread may yet do to the others, whatever the globals hold. It propagates constants. */
export class Futures {
  private readonly program: Program;
  private readonly tracked: ReadonlySet<Variable>;
  private readonly positions: ReadonlyMap<Variable, number>;
  private readonly abstractFrames = new Map<number, Map<string, AbstractFrame>>();
  private readonly frames = new Map<PartialFrame, Footprint>();
  private readonly locals: (Footprint | undefined)[] = [];

  constructor(private readonly semantics: ThreadSemantics) {
    this.program = semantics.program;
    this.tracked = localsBehindSubscripts(this.program);
    this.positions = new Map(this.program.system.globals.map((global, at) => [global, at]));
  }

  of(local: Local): Footprint {
    return (local.id < this.locals.length ? this.locals[local.id] : undefined) ?? this.add(local);
  }

  private add({ id, top }: Local): Footprint {
    const unseen = [];
    let frame = top;
    for (; frame && !this.frames.has(frame); frame = frame.below) unseen.push(frame);
    let footprint = (frame && this.frames.get(frame)) ?? this.footprintOf([], []);
    for (const each of unseen.reverse()) {
      footprint = union(footprint, this.ofFrame(each));
      this.frames.set(each, footprint);
    }
    while (this.locals.length < id) this.locals.push(undefined);
    this.locals[id] = footprint;
    return footprint;
  }

  private ofFrame({ symbol, values }: PartialFrame): Footprint {
    const scope = this.program.localsOf(symbol);
    const fresh: AbstractFrame[] = [];
    const root = this.abstractFrame(symbol, (local) => values[scope.indexOf(local)], fresh);
    for (const abstractFrame of fresh) this.explore(abstractFrame, fresh);
    const grown = new Set(fresh.toReversed());
    for (const abstractFrame of grown) {
      grown.delete(abstractFrame);
      for (const predecessor of abstractFrame.predecessors)
        if (absorb(predecessor, abstractFrame)) grown.add(predecessor);
    }
    // Only now is it safe to be broken off.
    this.semantics.meter.spend(PRICES.exploreAbstractFrame * fresh.length);
    return root.footprint;
  }

  private abstractFrame(
    symbol: number,
    valueIn: (local: Variable) => number | undefined,
    fresh: AbstractFrame[],
  ): AbstractFrame {
    const { usage } = this.semantics;
    const known = cached(this.abstractFrames, symbol, () => new Map<string, AbstractFrame>());
    const locals = this.program.localsOf(symbol).filter((each) => this.tracked.has(each) && usage.isLive(each, symbol));
    let values = locals.map((local) => valueIn(local) ?? UNKNOWN);
    if (known.size >= ABSTRACT_FRAMES_PER_SYMBOL && !known.has(values.join())) values = locals.map(() => UNKNOWN);
    return cached(known, values.join(), () => {
      const pairs = locals.flatMap((local, at) => (values[at] === UNKNOWN ? [] : [[local, values[at]] as const]));
      fresh.push({ symbol, values: new Map(pairs), predecessors: [], footprint: this.footprintOf([], []) });
      return fresh[fresh.length - 1];
    });
  }

  private explore(abstractFrame: AbstractFrame, fresh: AbstractFrame[]): void {
    const { program } = this;
    const { symbol, values } = abstractFrame;
    const add = (footprint: Footprint) => {
      abstractFrame.footprint = union(abstractFrame.footprint, footprint);
    };
    const follow = (next: number, valueIn: (local: Variable) => number | undefined) => {
      if (next === NONE) return;
      const successor = this.abstractFrame(next, valueIn, fresh);
      successor.predecessors.push(abstractFrame);
      add(successor.footprint);
    };
    const tested = [program.model.invariantAt(symbol), ...this.semantics.usage.failuresAt(symbol)];
    for (const condition of tested)
      add(this.ofAction(this.given(values, { writes: [], constraints: [{ condition }] })));
    for (const rule of program.rulesAt(symbol)) {
      const action = this.given(values, program.actionOf(rule), program.isCall(rule));
      if (conditionsOf(action).includes(FALSE)) continue;
      add(this.ofAction(action, program.birthOf(rule) !== NONE));
      const next = constantsOf(action, 'next', program.codes);
      const own = program.isCall(rule) ? constantsOf(action, 'saved', program.codes) : next;
      follow(program.continuationOf(rule), (local) => (action.writes.includes(local) ? own : values).get(local));
      follow(program.birthOf(rule), (local) => values.get(local));
      if (program.isCall(rule)) follow(program.system.rules.nextSymbol[rule], (local) => next.get(local));
    }
  }

  private given(values: ReadonlyMap<Variable, number>, action: Action, isCall = false): Action {
    return this.tracked.size === 0 ? action : specialised(action, values, this.program.codes, isCall);
  }

  private ofAction(action: Action, starts = false): Footprint {
    return this.footprintOf(conditionsOf(action).flatMap(variablesOf), action.writes, starts);
  }

  /** Every step looks at the flag for atomic sections. */
  private footprintOf(read: readonly Variable[], written: readonly Variable[], starts = false): Footprint {
    const { threading, system } = this.program;
    const positionsOf = (variables: readonly Variable[]) => variables.flatMap((each) => this.positions.get(each) ?? []);
    const touched = positionsOf(read.concat(threading.atomicFlag ?? []));
    return footprintOf(system.globals, { touched, written: positionsOf(written), starts });
  }
}

function absorb(abstractFrame: AbstractFrame, successor: AbstractFrame): boolean {
  const { footprint } = abstractFrame;
  abstractFrame.footprint = union(footprint, successor.footprint);
  return abstractFrame.footprint !== footprint;
}

/** The scalar integer locals that select a global element, and those that meet them in a condition. */
function localsBehindSubscripts(program: Program): Set<Variable> {
  const actions = [...new Set(program.rules.map((rule) => program.actionOf(rule)))];
  const isIntegerLocal = ({ isGlobal, type, array }: Variable) => !isGlobal && type === 'int' && array === undefined;
  const subscripts = actions.flatMap((action) => subscriptsOf(action, ({ isGlobal }) => isGlobal));
  const tracked = new Set(subscripts.filter(isIntegerLocal));
  if (tracked.size === 0) return tracked;
  const groups = actions.flatMap(conditionsOf).map((condition) => variablesOf(condition).filter(isIntegerLocal));
  for (const local of tracked)
    for (const group of groups) if (group.includes(local)) for (const other of group) tracked.add(other);
  return tracked;
}
