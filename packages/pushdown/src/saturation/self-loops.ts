import { NONE, type RuleIndex, type RuleTable, TripleIndex, TURNS } from '@moped/system';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import { CURRENT, copies, NEXT, pairs, SAVED } from '../encoding/layout.js';
import { Relation } from '../encoding/relation.js';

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
  /** Numbers lists of kinds of rules, each as a shorter list and one more kind. */
  private readonly kindLists = new TripleIndex();
  /** By the list of the kinds of its steps. */
  private readonly loops: Loop[] = [];
  /** By a head's first rule that loops, the number of that list plus one. */
  private readonly loopNumbers: Int32Array;

  constructor(
    private readonly encoded: EncodedSystem,
    private readonly index: RuleIndex,
  ) {
    this.loopNumbers = new Int32Array(encoded.system.rules.count);
    encoded.bdd.addRoots((keep) => {
      for (const { closure } of Object.values(this.loops)) if (closure) keep(closure.condition);
    });
  }

  /** Counts a turn at the head of this first rule, and gives any number of its turns if that is worked out yet. */
  turn(first: number): Relation | undefined {
    let rule = first;
    while (rule !== NONE && !isSelfLoop(this.encoded.system.rules, rule)) rule = this.index.next(rule);
    if (rule === NONE) return undefined;
    this.loopNumbers[rule] ||= this.numberOfLoop(rule) + 1;
    const loop = this.loops[this.loopNumbers[rule] - 1];
    // A try that is broken off at the end of an attempt's turn is made again.
    if (!loop.closure && ++loop.turns >= loop.nextTry) this.tryClosing(loop);
    return loop.closure;
  }

  private tryClosing(loop: Loop): void {
    loop.closure = this.encoded.bdd.withStepBudget(TURNS.squaringPerRound * loop.turns, () => this.close(loop.steps));
    loop.nextTry *= TURNS.squaringSpacing;
  }

  private numberOfLoop(first: number): number {
    const { encoded, index } = this;
    const steps: Relation[] = [];
    let number = NONE;
    for (let rule = first; rule !== NONE; rule = index.next(rule)) {
      if (!isSelfLoop(encoded.system.rules, rule)) continue;
      steps.push(encoded.rule(rule).relation);
      number = this.kindLists.intern(number, encoded.kindOf(rule), 0);
    }
    this.loops[number] ??= { steps, turns: 0, nextTry: TURNS.firstSquaring, closure: undefined };
    return number;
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
