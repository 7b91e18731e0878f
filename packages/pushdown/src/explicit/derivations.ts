import { grown, type Move, NO_VALUES, NONE, type Path } from '@moped/system';
import { PAutomaton, type State } from '../saturation/p-automaton.js';

const [FACT, BEFORE, RULE, CALLEE, AFTER, WIDTH] = [0, 1, 2, 3, 4, 5];

/**
 * How the transitions of a P-automaton, its *facts*, follow from each other in a system without variables. A fact
 * stands for paths. A derivation makes one from a path of `before`, a `rule`, a path of `callee` that returns from the
 * call which the rule made, and a path of `after`. Each of the four may be NONE.
 */
export class Derivations {
  readonly automaton = new PAutomaton(16);
  count = 0;
  /** How many were offered, kept or not. */
  offered = 0;
  private table = new Int32Array(16 * WIDTH);
  private earliest = new Int32Array(16);

  /** By default only the first derivation of each fact is kept. */
  constructor(private readonly keepsAll = false) {}

  get bytes(): number {
    return this.automaton.bytes + this.table.byteLength;
  }

  /** Gives the fact if it is new, and otherwise NONE. */
  add(from: State, symbol: number, to: State, before: number, rule: number, callee: number, after: number): number {
    const known = this.automaton.count;
    const fact = this.automaton.transition(from, symbol, to);
    this.offered++;
    if (fact < known && !this.keepsAll) return NONE;
    const at = WIDTH * this.count;
    this.table = grown(this.table, at + WIDTH);
    this.table[at + FACT] = fact;
    this.table[at + BEFORE] = before;
    this.table[at + RULE] = rule;
    this.table[at + CALLEE] = callee;
    this.table[at + AFTER] = after;
    this.count++;
    if (fact < known) return NONE;
    this.earliest = grown(this.earliest, fact + 1);
    this.earliest[fact] = this.count - 1;
    return fact;
  }

  fact(derivation: number): number {
    return this.table[WIDTH * derivation + FACT];
  }

  rule(derivation: number): number {
    return this.table[WIDTH * derivation + RULE];
  }

  /** The facts that it uses, each as often as it does. */
  premises(derivation: number): number[] {
    const premises = [];
    for (const part of [BEFORE, CALLEE, AFTER]) {
      const fact = this.table[WIDTH * derivation + part];
      if (fact !== NONE) premises.push(fact);
    }
    return premises;
  }

  /** A path of the fact. `chosen` has a derivation for each fact, and must not lead in a circle. */
  pathOf(fact: number, chosen: ArrayLike<number> = this.earliest): Path {
    const paths = new Map<number, Path>();
    const pathTo = (end: number): Path => {
      const path = paths.get(end) ?? { start: NO_VALUES, moves: [] };
      paths.set(end, path);
      return path;
    };
    const whole = pathTo(fact);
    for (const [end, { moves }] of paths) {
      const pending: (number | Move)[] = [end];
      for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
        if (typeof part !== 'number') moves.push(part);
        else if (part !== NONE) {
          const [, before, rule, callee, after] = this.table.subarray(WIDTH * chosen[part], WIDTH * (chosen[part] + 1));
          const move = { rule, next: NO_VALUES, saved: NO_VALUES, ...(callee !== NONE && { call: pathTo(callee) }) };
          pending.push(after, rule === NONE ? NONE : move, before);
        }
      }
    }
    return whole;
  }
}
