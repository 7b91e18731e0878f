import { cached, NONE, type RuleIndex, type RuleTable } from '@moped/model';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import { CURRENT, copies, NEXT, pairs, SAVED } from '../encoding/layout.js';
import { Relation } from '../encoding/relation.js';

/** Squaring is tried after 4 turns, 64, 1024 and so on, each time for a number of BDD steps in proportion. */
const [FIRST_TRY, BACK_OFF, STEPS_PER_TURN] = [4, 16, 100];

/** The steps from a head to itself. Heads whose steps do the same share one. */
interface Loop {
  readonly steps: readonly Relation[];
  turns: number;
  nextTry: number;
  closure: Relation | undefined;
}

export function isSelfLoop(rules: RuleTable, rule: number): boolean {
  const { control, symbol, nextControl, nextSymbol, savedSymbol } = rules;
  return nextSymbol[rule] === symbol[rule] && nextControl[rule] === control[rule] && savedSymbol[rule] === NONE;
}

/** Takes all the turns of a loop at once, so that counting to n costs log n squarings. It leaves no trace. */
export class SelfLoops {
  /** By a head's first rule; null if it has no loop. */
  private readonly byHead: (Loop | null | undefined)[];
  private readonly byKinds = new Map<string, Loop>();

  constructor(
    private readonly encoded: EncodedSystem,
    private readonly index: RuleIndex,
  ) {
    this.byHead = new Array(encoded.system.rules.count);
    encoded.bdd.addRoots((keep) => {
      for (const { closure } of this.byKinds.values()) if (closure) keep(closure.condition);
    });
  }

  /** Counts a turn at the head of this first rule, and gives any number of its turns if that is worked out yet. */
  turn(first: number): Relation | undefined {
    if (this.byHead[first] === undefined) this.byHead[first] = this.loopAt(first);
    const loop = this.byHead[first];
    if (loop && !loop.closure && ++loop.turns === loop.nextTry) {
      loop.closure = this.encoded.bdd.withStepBudget(STEPS_PER_TURN * loop.turns, () => this.close(loop.steps));
      loop.nextTry *= BACK_OFF;
    }
    return loop?.closure;
  }

  private loopAt(first: number): Loop | null {
    const { encoded, index } = this;
    let rules: number[] | undefined;
    for (let rule = first; rule !== NONE; rule = index.next(rule)) {
      if (!isSelfLoop(encoded.system.rules, rule)) continue;
      rules ??= [];
      rules.push(rule);
    }
    if (!rules) return null;
    return cached(this.byKinds, rules.map((rule) => encoded.kindOf(rule)).join(), () => ({
      steps: rules.map((rule) => encoded.rule(rule).relation),
      turns: 0,
      nextTry: FIRST_TRY,
      closure: undefined,
    }));
  }

  private close(steps: readonly Relation[]): Relation {
    const { bdd, layout } = this.encoded;
    const changed = [...new Set(steps.flatMap(({ shape }) => shape.produced))].map((variable) => variable - NEXT);
    const ways = steps.map(({ condition, shape }) => {
      const kept = changed.filter((slot) => !shape.produced.includes(slot + NEXT));
      return bdd.and(condition, layout.identity(kept, CURRENT, NEXT));
    });
    const between = bdd.variableSet(copies(changed, SAVED));
    const [ending, starting] = [
      bdd.renaming(pairs(changed, NEXT, SAVED)),
      bdd.renaming(pairs(changed, CURRENT, SAVED)),
    ];
    for (let closure = bdd.orAll([layout.identity(changed, CURRENT, NEXT), ...ways]); ; ) {
      const square = bdd.andExists(bdd.rename(closure, ending), bdd.rename(closure, starting), between);
      if (square === closure)
        return new Relation(bdd, closure, {
          dropped: copies(changed, CURRENT),
          produced: copies(changed, NEXT),
          renamed: pairs(changed, NEXT, CURRENT),
        });
      closure = square;
    }
  }
}
