import type { BddVariable } from '@moped/bdd';
import { type Move, NO_VALUES, NONE, type Path } from '@moped/system';
import { CURRENT, ENTRY, NEXT } from '../encoding/layout.js';
import { isControl } from '../saturation/p-automaton.js';
import { type Arrival, PathBuilder, type Position } from './path-builder.js';

/** Paths from pre*: each is walked from its beginning to its end. */
export class PrePaths extends PathBuilder {
  protected follow(found: Position): Arrival {
    const { path, end } = this.walk(found);
    const arrival = { path, ...this.headAt(end) };
    const popped = this.automaton.to(end.event.transition);
    return isControl(popped) ? { ...arrival, head: { control: popped, symbol: NONE } } : arrival;
  }

  protected pathOfCall({ event, point }: Position): Path {
    const { bdd, layout } = this.encoded;
    const label = bdd.rename(point.cube, layout.moving(NEXT, CURRENT, CURRENT, ENTRY));
    const entryCondition = this.automaton.entryCondition(this.automaton.to(event.transition));
    return this.walk(this.locate(event.first, bdd.and(label, entryCondition))).path;
  }

  /** To the goal, or through the pop of the first frame. */
  private walk(from: Position): { path: Path; end: Position } {
    const { encoded } = this;
    const start = this.liveValues(this.automaton.symbol(from.event.transition), from.point);
    const moves: Move[] = [];
    let at = from;
    while (at.event.first !== NONE) at = at.event.second === NONE ? this.doRule(at, moves) : this.doCall(at, moves);
    const { rule } = at.event;
    if (rule !== NONE) {
      const { returned } = encoded.viewOf(encoded.system.rules.symbol[rule]);
      moves.push({ rule, next: encoded.layout.valuation(at.point, [], returned, ENTRY), saved: NO_VALUES });
    }
    return { path: { start, moves }, end: at };
  }

  private doRule({ event: { rule, first }, point }: Position, moves: Move[]): Position {
    const { encoded } = this;
    const relation =
      encoded.system.rules.savedSymbol[rule] === NONE ? encoded.rule(rule).relation : encoded.descent(rule);
    const after = relation.isIdentity ? this.relocate(first, point) : this.locate(first, relation.image(point.cube));
    moves.push(this.moveInto(rule, after.point));
    return after;
  }

  private doCall({ event: { rule, first, second, time }, point }: Position, moves: Move[]): Position {
    const { encoded } = this;
    const { bdd, system } = encoded;
    const calls = encoded.rule(rule).relation.image(point.cube);
    const summary = this.history.knownBefore(first, time);
    const resumed = encoded.resume(calls, summary, system.rules.nextSymbol[rule], system.rules.savedSymbol[rule]);
    const after = this.choose(second, resumed);
    const { point: chosen, call } = this.completedCall(bdd.and(calls, after.point.cube), first);
    moves.push(this.pushMove(rule, chosen, call));
    return after;
  }

  protected variablesOf(transition: number): BddVariable[] {
    const { automaton, encoded } = this;
    const [symbol, to] = [automaton.symbol(transition), automaton.to(transition)];
    if (symbol === NONE) return this.summaryVariables(to);
    const returned = isControl(to) ? encoded.viewOf(symbol).returned : 0n;
    return [...this.liveVariables(symbol), ...encoded.variables(symbol, returned, ENTRY)];
  }
}
