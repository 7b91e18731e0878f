import { type Bdd, FALSE, type Renaming, TRUE, type VariableSet } from '@moped/bdd';
import { cached, tooManySetStates } from '@moped/model';
import { LIMITS } from '@moped/syntax';
import { CURRENT, copies, ENTRY, NEXT, pairs, type Role, SAVED } from '../encoding/layout.js';
import type { State } from '../saturation/p-automaton.js';
import type { Saturation } from '../saturation/saturation.js';

/**
 * A state of a saturated automaton hands values from one frame to the frames below. Two values are in one class
 * if those frames cannot tell them apart: the classes are a bisimulation, found by refining a relation.
 */
export class ValueClasses {
  /** The variables in which the transitions out of a state expect its values. */
  readonly handed: VariableSet;
  private readonly role: Role;
  private readonly rest: VariableSet;
  private readonly toTwin: Renaming;
  /** By state, over `entry` and `saved`; TRUE if missing. */
  private readonly equivalences = new Map<State, Bdd>();

  /** `endsWith` gives the values with which a stack may end in a state. */
  constructor(
    private readonly saturation: Saturation,
    leaving: ReadonlyMap<State, readonly number[]>,
    endsWith: (state: State) => Bdd,
  ) {
    const { automaton, encoded, direction } = saturation;
    const { bdd, layout, meter } = encoded;
    const slots = direction === 'forward' ? layout.allSlots : layout.slots([], layout.masks.allGlobals);
    this.role = direction === 'forward' ? NEXT : CURRENT;
    const handed = new Set(copies(slots, this.role));
    const others = [...copies(layout.allSlots, CURRENT), ...copies(layout.allSlots, ENTRY)];
    this.handed = bdd.variableSet(handed);
    this.rest = bdd.variableSet(others.filter((variable) => !handed.has(variable)));
    this.toTwin = bdd.renaming(pairs(slots, this.role, SAVED));
    if (encoded.isExplicit) return;

    const entering = new Map<State, number[]>();
    const all = [...leaving.values()].flat();
    for (const transition of all) cached(entering, automaton.to(transition), () => []).push(transition);
    for (const state of entering.keys()) this.distinguish(state, endsWith(state));
    const splits = new Map<State, number>();
    const pending = new Set(all);
    for (const transition of pending) {
      pending.delete(transition);
      meter.poll();
      const from = automaton.from(transition);
      if (!entering.has(from) || !this.distinguish(from, this.upToClasses(transition))) continue;
      splits.set(from, (splits.get(from) ?? 0) + 1);
      if ((splits.get(from) as number) > LIMITS.automatonStates) throw tooManySetStates();
      for (const earlier of entering.get(from) ?? []) pending.add(earlier);
    }
  }

  /** The classes of a state that a label leads to, each over `handed`, with the frames that lead to it. */
  *reachedBy(label: Bdd, state: State): Iterable<{ values: Bdd; frames: Bdd }> {
    const { bdd, layout } = this.saturation.encoded;
    const equivalence = this.equivalences.get(state) ?? TRUE;
    const variables = equivalence === TRUE ? [] : copies(layout.allSlots, ENTRY);
    for (let rest = bdd.exists(label, layout.everything(CURRENT)); rest !== FALSE; ) {
      const twins = bdd.cofactor(equivalence, layout.pick(rest, variables).cube);
      const members = bdd.rename(twins, layout.moving(SAVED, ENTRY));
      rest = bdd.andNot(rest, members);
      yield {
        values: bdd.rename(members, layout.moving(ENTRY, this.role)),
        frames: bdd.andExists(label, members, layout.everything(ENTRY)),
      };
    }
  }

  /** A transition's label, leading to the whole class of each value. */
  private upToClasses(transition: number): Bdd {
    const { automaton, encoded } = this.saturation;
    const { bdd, layout } = encoded;
    const equivalence = this.equivalences.get(automaton.to(transition)) ?? TRUE;
    const label = automaton.label(transition);
    return bdd.relationalProduct(label, equivalence, layout.everything(ENTRY), layout.moving(SAVED, ENTRY));
  }

  /** Parts the values that a set treats differently, and says whether any were still together. */
  private distinguish(state: State, set: Bdd): boolean {
    const { bdd, layout } = this.saturation.encoded;
    const alike = bdd.forall(bdd.iff(set, bdd.rename(set, this.toTwin)), this.rest);
    const before = this.equivalences.get(state) ?? TRUE;
    const after = bdd.and(before, bdd.rename(alike, layout.moving(this.role, ENTRY)));
    this.equivalences.set(state, after);
    return after !== before;
  }
}
