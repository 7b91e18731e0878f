import { type Bdd, type BddManager, FALSE } from '@moped/bdd';
import { grown } from '@moped/system';
import type { History } from './history.js';
import type { PAutomaton } from './p-automaton.js';
import type { Worklist } from './worklist.js';

/** Some values of a transition. */
export interface Fact {
  /** What the history and later derivations know it by. */
  readonly id: number;
  readonly transition: number;
  readonly label: Bdd;
}

/** Decides which derived values are new, and in which order their consequences are drawn. */
export interface Agenda {
  /** Offers values for a transition, which follow by a rule from up to two facts. */
  derive(transition: number, label: Bdd, rule: number, first: number, second: number): void;
  /** Values whose consequences are still to be drawn. */
  take(): Fact | undefined;
  /** All that `take` has given of a transition. */
  settled(transition: number): readonly Fact[];
}

/** Merges all that a transition gains while it waits. A fact is known by its transition. */
export class MergingAgenda implements Agenda {
  /** A transition is in the worklist exactly while its label differs from this. */
  private taken: Int32Array<ArrayBuffer>;

  constructor(
    private readonly bdd: BddManager,
    private readonly automaton: PAutomaton,
    private readonly worklist: Worklist,
    private readonly history: History | undefined,
  ) {
    this.taken = new Int32Array(automaton.expected);
    bdd.addRoots((keep) => {
      for (const label of this.taken) keep(label as Bdd);
    });
  }

  derive(transition: number, label: Bdd, rule: number, first: number, second: number): void {
    const before = this.automaton.label(transition);
    const known = before === FALSE || before === label ? label : this.bdd.or(before, label);
    if (known === before) return;
    if (transition === this.taken.length) this.taken = grown(this.taken, transition + 1);
    if (this.taken[transition] === before) this.worklist.push(transition);
    this.automaton.setLabel(transition, known);
    this.history?.record(transition, transition, known, rule, first, second);
  }

  take(): Fact | undefined {
    const transition = this.worklist.pop();
    if (transition === undefined) return undefined;
    const known = this.automaton.label(transition);
    const old = this.taken[transition] as Bdd;
    this.taken[transition] = known;
    return { id: transition, transition, label: old === FALSE ? known : this.bdd.andNot(known, old) };
  }

  settled(transition: number): readonly Fact[] {
    const label = this.taken[transition] as Bdd;
    return label === FALSE ? [] : [{ id: transition, transition, label }];
  }
}
