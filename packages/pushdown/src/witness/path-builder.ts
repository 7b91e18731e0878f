import { type Bdd, type BddVariable, FALSE } from '@moped/bdd';
import {
  cached,
  type Head,
  InternalError,
  type Move,
  NO_VALUES,
  NONE,
  type Path,
  tick,
  type Valuation,
} from '@moped/system';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import { CURRENT, NEXT, type Point, type Role } from '../encoding/layout.js';
import type { Event, History } from '../saturation/history.js';
import type { PAutomaton, State } from '../saturation/p-automaton.js';
import type { Saturation } from '../saturation/saturation.js';

/** One value of a transition, and the event that first derived it. */
export interface Position {
  readonly event: Event;
  readonly point: Point;
}

/** A path, and the head and live values with which it ends. */
export interface Arrival {
  readonly path: Path;
  readonly head: Head;
  readonly values: Bdd;
}

/** Rebuilds paths from a saturation's history. The paths of calls are shared, and built without recursion. */
export abstract class PathBuilder {
  protected readonly encoded: EncodedSystem;
  protected readonly automaton: PAutomaton;
  protected readonly history: History;
  private readonly calls = new Map<string, Path>();
  private readonly unbuilt: { readonly path: Path; readonly summary: Position }[] = [];
  private readonly held: Bdd[] = [];
  private cursor = FALSE;

  constructor({ encoded, automaton, history }: Saturation) {
    if (!history) throw new InternalError('a trace needs a history');
    this.encoded = encoded;
    this.automaton = automaton;
    this.history = history;
    encoded.bdd.addRoots((keep) => {
      keep(this.cursor);
      for (const cube of this.held) keep(cube);
    });
  }

  /** A path from an initial configuration into the goal, through one of these values of a fact. */
  arrive(fact: number, wanted: Bdd): Arrival {
    const arrival = this.follow(this.locate(fact, wanted));
    this.buildCalls();
    return arrival;
  }

  /** Fills in the paths of the calls that `completedCall` has promised. It passes safe points. */
  buildCalls(): void {
    for (let call = this.unbuilt.pop(); call; call = this.unbuilt.pop())
      Object.assign(call.path, this.pathOfCall(call.summary));
  }

  /**
   * Chooses how a call goes. `calls` has the values that are passed, those that wait, and those wanted after the
   * return. The point has a value for all of these.
   */
  completedCall(calls: Bdd, summary: number): { point: Point; call: Path } {
    const { bdd, layout } = this.encoded;
    const event = this.history.earliest(summary, calls);
    const point = layout.pick(bdd.and(calls, event.known), this.variablesOf(event.transition));
    const call = cached(this.calls, `${summary} ${point.cube}`, () => {
      const path = { start: NO_VALUES, moves: [] };
      this.hold(point.cube);
      this.unbuilt.push({ path, summary: { event, point } });
      return path;
    });
    return { point, call };
  }

  /** A step, or a call that never returns, given the values after it. */
  moveInto(rule: number, after: Point): Move {
    const { savedSymbol, nextSymbol } = this.encoded.system.rules;
    const isIdle = savedSymbol[rule] === NONE && this.encoded.rule(rule).relation.isIdentity;
    return { rule, next: isIdle ? NO_VALUES : this.liveValues(nextSymbol[rule], after), saved: NO_VALUES };
  }

  /** A push, given a point of its call. */
  pushMove(rule: number, point: Point, call?: Path): Move {
    const { encoded } = this;
    const { layout, system } = encoded;
    const { scope, live } = encoded.viewOf(system.rules.savedSymbol[rule]);
    const waiting = live & ~encoded.viewOf(system.rules.nextSymbol[rule]).touched;
    const { allGlobals } = layout.masks;
    return {
      rule,
      next: layout.valuation(point, scope, waiting & allGlobals),
      saved: layout.valuation(point, scope, waiting & ~allGlobals),
      call,
    };
  }

  protected abstract follow(found: Position): Arrival;
  protected abstract pathOfCall(summary: Position): Path;
  /** The BDD variables that a transition's label speaks of. */
  protected abstract variablesOf(transition: number): BddVariable[];

  /** The earliest of the wanted values in a fact. */
  protected choose(fact: number, wanted: Bdd): Position {
    const { bdd, layout } = this.encoded;
    const event = this.history.earliest(fact, wanted);
    return { event, point: layout.pick(bdd.and(event.known, wanted), this.variablesOf(event.transition)) };
  }

  /** As `choose`, followed by a safe point that only the new position survives. */
  protected locate(fact: number, wanted: Bdd): Position {
    const position = this.choose(fact, wanted);
    this.cursor = position.point.cube;
    tick(32);
    this.encoded.bdd.safePoint();
    return position;
  }

  /** Where a position stays the same point, as it does over a `skip`. */
  protected relocate(fact: number, point: Point): Position {
    return { event: this.history.earliest(fact, point.cube), point };
  }

  protected liveValues(symbol: number, point: Point): Valuation {
    const { scope, live } = this.encoded.viewOf(symbol);
    return this.encoded.layout.valuation(point, scope, live);
  }

  protected liveVariables(symbol: number): BddVariable[] {
    return this.encoded.variables(symbol, this.encoded.viewOf(symbol).live, CURRENT);
  }

  protected passedVariables(context: State, role: Role): BddVariable[] {
    const entry = this.automaton.entrySymbol(context);
    const { live, passed } = this.encoded.viewOf(entry);
    return this.encoded.variables(entry, live & passed, role);
  }

  protected summaryVariables(context: State): BddVariable[] {
    const entry = this.automaton.entrySymbol(context);
    return [
      ...this.passedVariables(context, NEXT),
      ...this.encoded.variables(entry, this.encoded.viewOf(entry).returned, CURRENT),
    ];
  }

  /** The head of a position, and its live values there. */
  protected headAt({ event, point }: Position): Omit<Arrival, 'path'> {
    const head = { control: this.automaton.from(event.transition), symbol: this.automaton.symbol(event.transition) };
    const variables = head.symbol === NONE ? [] : this.liveVariables(head.symbol);
    return { head, values: this.hold(this.encoded.layout.narrow(point, variables).cube) };
  }

  private hold(cube: Bdd): Bdd {
    this.held.push(cube);
    return cube;
  }
}
