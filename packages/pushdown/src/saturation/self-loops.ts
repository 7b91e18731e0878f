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
  /** By a head's first rule that loops. */
  private readonly byRule = new Map<number, Loop>();
  private readonly byKinds = new Map<string, Loop>();

  constructor(
    private readonly encoded: EncodedSystem,
    private readonly index: RuleIndex,
  ) {
    encoded.bdd.addRoots((keep) => {
      for (const { closure } of this.byKinds.values()) if (closure) keep(closure.condition);
    });
  }

  /** Counts a turn at the head of this first rule, and gives any number of its turns if that is worked out yet. */
  turn(first: number): Relation | undefined {
    let rule = first;
    while (rule !== NONE && !isSelfLoop(this.encoded.system.rules, rule)) rule = this.index.next(rule);
    if (rule === NONE) return undefined;
    const loop = this.byRule.get(rule) ?? this.loopFrom(rule);
    if (!loop.closure && ++loop.turns === loop.nextTry) {
      loop.closure = this.encoded.bdd.withStepBudget(STEPS_PER_TURN * loop.turns, () => this.close(loop.steps));
      loop.nextTry *= BACK_OFF;
    }
    return loop.closure;
  }

  private loopFrom(first: number): Loop {
    const { encoded, index } = this;
    const rules: number[] = [];
    let kinds = '';
    for (let rule = first; rule !== NONE; rule = index.next(rule)) {
      if (!isSelfLoop(encoded.system.rules, rule)) continue;
      rules.push(rule);
      kinds += ` ${encoded.kindOf(rule)}`;
    }
    const loop = cached(this.byKinds, kinds, () => ({
      steps: rules.map((rule) => encoded.rule(rule).relation),
      turns: 0,
      nextTry: FIRST_TRY,
      closure: undefined,
    }));
    this.byRule.set(first, loop);
    return loop;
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
