import { type Bdd, FALSE, type Renaming, TRUE, type VariableSet } from '@moped/bdd';
import { cached, LIMITS } from '@moped/system';
import { CURRENT, copies, ENTRY, pairs, SAVED } from '../encoding/layout.js';
import type { State } from '../saturation/p-automaton.js';
import type { StackLanguage, Transition } from './stack-language.js';

/** One of the classes that a set meets. */
interface ValueClass {
  /** Over `entry`. */
  readonly members: Bdd;
  /** The same over `handed`. */
  readonly values: Bdd;
  /** The rest of the set. */
  readonly others: Bdd;
}

/**
 * A state of a saturated automaton hands values from one frame to the frames below. Two values are in one class
 * if those frames cannot tell them apart: the classes are a bisimulation, found by refining a relation.
 */
export class ValueClasses {
  private readonly rest: VariableSet;
  private readonly toTwin: Renaming;
  /** By state, over `entry` and `saved`; TRUE if missing. */
  private readonly equivalences = new Map<State, Bdd>();
  /** By equivalence and set. Many labels lead to the same values. */
  private readonly firstClasses = new Map<Bdd, Map<Bdd, ValueClass>>();

  constructor(private readonly language: StackLanguage) {
    const { bdd, layout } = language.saturation.encoded;
    const mentioned = [...copies(layout.allSlots, CURRENT), ...copies(layout.allSlots, ENTRY)];
    this.rest = bdd.variableSet(mentioned.filter((variable) => !language.handed.variables.has(variable)));
    this.toTwin = bdd.renaming(pairs(language.slots, language.role, SAVED));
  }

  /** Finds the classes, yielding after each transition that it looks at. False if there are too many. */
  *refine(): Generator<void, boolean> {
    const { language } = this;
    const { entering, leaving, saturation } = language;
    if (saturation.encoded.isExplicit) return true;
    for (const state of entering.keys()) this.distinguish(state, language.endsWith(state));
    const splits = new Map<State, number>();
    const pending = new Set([...leaving.values()].flat());
    for (const transition of pending) {
      pending.delete(transition);
      const { from, isLower } = transition;
      if (!isLower || !entering.has(from)) continue;
      yield;
      if (!this.distinguish(from, this.upToClasses(transition))) continue;
      splits.set(from, (splits.get(from) ?? 0) + 1);
      if ((splits.get(from) as number) > LIMITS.automatonStates) return false;
      for (const earlier of entering.get(from) ?? []) pending.add(earlier);
    }
    return true;
  }

  /** The classes of a state that a label leads to, each over `handed`, with the frames that lead to it. */
  *reachedBy(label: Bdd, state: State): Iterable<{ values: Bdd; frames: Bdd }> {
    const { bdd, layout } = this.language.saturation.encoded;
    const equivalence = this.equivalences.get(state) ?? TRUE;
    const known = cached(this.firstClasses, equivalence, () => new Map<Bdd, ValueClass>());
    for (let rest = bdd.exists(label, layout.everything(CURRENT)); rest !== FALSE; ) {
      const { members, values, others } = cached(known, rest, () => this.firstClassIn(rest, equivalence));
      rest = others;
      yield { values, frames: bdd.andExists(label, members, layout.everything(ENTRY)) };
    }
  }

  private firstClassIn(set: Bdd, equivalence: Bdd): ValueClass {
    const { saturation, slots, role } = this.language;
    const { bdd, layout } = saturation.encoded;
    const twins = equivalence === TRUE ? TRUE : bdd.cofactor(equivalence, layout.pick(set, copies(slots, ENTRY)).cube);
    const members = bdd.rename(twins, layout.moving(SAVED, ENTRY));
    return { members, values: bdd.rename(members, layout.moving(ENTRY, role)), others: bdd.andNot(set, members) };
  }

  /** A transition's label, leading to the whole class of each value. */
  private upToClasses({ label, to }: Transition): Bdd {
    const { bdd, layout } = this.language.saturation.encoded;
    const equivalence = this.equivalences.get(to) ?? TRUE;
    return bdd.relationalProduct(label, equivalence, layout.everything(ENTRY), layout.moving(SAVED, ENTRY));
  }

  /** Parts the values that a set treats differently, and says whether any were still together. */
  private distinguish(state: State, set: Bdd): boolean {
    const { bdd, layout } = this.language.saturation.encoded;
    const alike = bdd.forall(bdd.iff(set, bdd.rename(set, this.toTwin)), this.rest);
    const before = this.equivalences.get(state) ?? TRUE;
    const after = bdd.and(before, bdd.rename(alike, layout.moving(this.language.role, ENTRY)));
    this.equivalences.set(state, after);
    return after !== before;
  }
}
