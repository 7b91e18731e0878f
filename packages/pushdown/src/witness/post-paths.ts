import type { BddVariable } from '@moped/bdd';
import { type Move, NO_VALUES, NONE, type Path, type Valuation } from '@moped/system';
import { CURRENT, ENTRY, NEXT, type Point } from '../encoding/layout.js';
import { ENTERED } from '../saturation/history.js';
import { isContext } from '../saturation/p-automaton.js';
import { type Arrival, PathBuilder, type Position } from './path-builder.js';

/** Paths from post*: each is walked from its end to its beginning. */
export class PostPaths extends PathBuilder {
  protected follow(found: Position): Arrival {
    const end = this.headAt(found);
    const moves: Move[] = [];
    let beginning = this.walkBack(found, moves);
    while (beginning.event.rule === ENTERED) beginning = this.walkBack(this.leaveCallee(beginning, moves), moves);
    return { path: { start: this.valuesAt(beginning), moves: moves.reverse() }, ...end };
  }

  protected pathOfCall(summary: Position): Path {
    const moves: Move[] = [];
    const start = this.valuesAt(this.walkBack(summary, moves));
    return { start, moves: moves.reverse() };
  }

  /** To where the frame was entered, or the run began. */
  private walkBack(from: Position, moves: Move[]): Position {
    let at = from;
    while (at.event.rule !== ENTERED && at.event.first !== NONE)
      at = at.event.rule === NONE ? this.undoCall(at, moves) : this.undoRule(at, moves);
    return at;
  }

  private undoRule({ event: { rule, first }, point }: Position, moves: Move[]): Position {
    const { encoded } = this;
    const { bdd, layout, system } = encoded;
    if (system.rules.nextSymbol[rule] === NONE) {
      const { returned } = encoded.viewOf(system.rules.symbol[rule]);
      moves.push({ rule, next: layout.valuation(point, [], returned), saved: NO_VALUES });
      return this.locate(
        first,
        encoded.rule(rule).relation.preimage(bdd.rename(point.cube, layout.moving(NEXT, ENTRY))),
      );
    }
    moves.push(this.moveInto(rule, point));
    const relation = system.rules.savedSymbol[rule] === NONE ? encoded.rule(rule).relation : encoded.descent(rule);
    return relation.isIdentity ? this.relocate(first, point) : this.locate(first, relation.preimage(point.cube));
  }

  private undoCall({ event, point }: Position, moves: Move[]): Position {
    const calls = this.encoded.bdd.and(this.history.knownBefore(event.first, event.time), point.cube);
    const { point: chosen, call } = this.completedCall(calls, event.second);
    const { cube } = this.encoded.layout.narrow(
      chosen,
      this.variablesOf(this.history.earliest(event.first, calls).transition),
    );
    return this.undoPush(this.locate(event.first, cube), moves, (rule, at) => this.pushMove(rule, at, call));
  }

  /** From a callee's entry to a call that is still pending. */
  private leaveCallee(entry: Position, moves: Move[]): Position {
    const { bdd, layout } = this.encoded;
    const passed = layout.narrow(entry.point, this.passedVariables(this.automaton.to(entry.event.transition), ENTRY));
    const call = this.locate(entry.event.first, bdd.rename(passed.cube, layout.moving(ENTRY, NEXT)));
    return this.undoPush(call, moves, (rule, at) => {
      const push = this.pushMove(rule, at);
      return { ...push, next: new Map([...push.next, ...this.valuesAt(entry)]) };
    });
  }

  private undoPush({ event, point }: Position, moves: Move[], describe: (rule: number, call: Point) => Move): Position {
    moves.push(describe(event.rule, point));
    return this.locate(event.first, this.encoded.rule(event.rule).relation.preimage(point.cube));
  }

  private valuesAt({ event, point }: Position): Valuation {
    return this.liveValues(this.automaton.symbol(event.transition), point);
  }

  protected variablesOf(transition: number): BddVariable[] {
    const { automaton, encoded } = this;
    const [from, symbol, below] = [automaton.from(transition), automaton.symbol(transition), automaton.to(transition)];
    if (symbol === NONE) {
      const root = encoded.system.start.symbol;
      return isContext(below)
        ? this.summaryVariables(below)
        : encoded.variables(root, encoded.viewOf(root).returned, CURRENT);
    }
    const remembered = isContext(below) ? this.passedVariables(below, ENTRY) : [];
    if (!isContext(from)) return [...this.liveVariables(symbol), ...remembered];
    const waiting = encoded.viewOf(symbol).live & ~encoded.viewOf(automaton.entrySymbol(from)).touched;
    return [...encoded.variables(symbol, waiting, CURRENT), ...this.passedVariables(from, NEXT), ...remembered];
  }
}
