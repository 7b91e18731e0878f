import { type Bdd, type BddManager, FALSE } from '@moped/bdd';
import type { Head, RuleTable, RuleWeights } from '@moped/system';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import { type Agenda, type Fact, MergingAgenda } from './agenda.js';
import { History } from './history.js';
import { LightestFirst } from './lightest-first.js';
import { PAutomaton, type State } from './p-automaton.js';
import { createWorklist, flowPriority } from './worklist.js';

/** The configurations to be reached, by head. The symbol NONE stands for the empty stack. */
export interface Goal {
  valuesAt(control: number, symbol: number): Bdd;
  /** At least the heads that have some values. */
  heads(): Iterable<Head>;
}

export interface SaturationOptions {
  /** Keep what is needed to rebuild paths. */
  readonly traced?: boolean;
  /** No loop is squared, so that those paths can always be rebuilt. */
  readonly takesEveryTurn?: boolean;
  /** Make those paths lightest ones. */
  readonly weights?: RuleWeights;
  /** Nobody sees the automaton or a path, so their order and choice do not matter. */
  readonly isUnseen?: boolean;
  /** Called when post* enters a procedure; it may throw to give up. */
  readonly onCall?: () => void;
}

/** What post* and pre* share: an automaton that grows until its agenda is empty. */
export abstract class Saturation {
  readonly automaton: PAutomaton;
  readonly history: History | undefined;
  /** Once a loop has been squared, the history has gaps. */
  hasSkippedTurns = false;
  protected readonly agenda: Agenda;
  protected readonly bdd: BddManager;
  protected readonly rules: RuleTable;
  private takings = 0;

  constructor(
    readonly encoded: EncodedSystem,
    readonly direction: 'forward' | 'backward',
    { traced, weights, isUnseen }: SaturationOptions,
  ) {
    const automaton = new PAutomaton(2 * encoded.system.symbolCount + 16);
    const { bdd } = encoded;
    this.automaton = automaton;
    this.bdd = bdd;
    this.rules = encoded.system.rules;
    this.history = traced || weights ? new History(bdd) : undefined;
    const { history } = this;
    this.agenda =
      weights && history
        ? new LightestFirst(bdd, automaton, history, weights, direction, flowPriority(encoded, automaton, direction))
        : new MergingAgenda(bdd, automaton, createWorklist(encoded, automaton, direction, isUnseen), history);
    encoded.meter.watchAutomaton(automaton);
    bdd.addRoots((keep) => {
      for (let transition = 0; transition < automaton.count; transition++) keep(automaton.label(transition));
    });
  }

  /** The context that a push rule enters. */
  contextOf(push: number): State {
    return this.automaton.context(
      this.rules.nextControl[push],
      this.rules.nextSymbol[push],
      this.encoded.rule(push).entryCondition,
    );
  }

  /** Saturates for about so many steps of the BDD kernel, and says whether that was enough. */
  advance(steps: number): boolean {
    const last = this.bdd.steps + steps;
    for (let fact = this.agenda.take(); fact; fact = this.agenda.take()) {
      this.settle(fact);
      if (this.bdd.steps > last) return false;
    }
    return true;
  }

  /** Draws consequences until there are no more, or a fact joins the start to the goal; that fact is returned. */
  protected run(joins: (fact: Fact) => boolean): Fact | undefined {
    const { exhaustive } = this.encoded.strategy;
    let found: Fact | undefined;
    for (let fact = this.agenda.take(); fact; fact = this.agenda.take()) {
      if (!found && joins(fact)) {
        found = fact;
        if (!exhaustive) break;
      }
      this.settle(fact);
    }
    return found;
  }

  private settle(fact: Fact): void {
    this.expand(fact);
    this.bdd.safePoint();
    if ((++this.takings & 0x3ff) === 0) this.encoded.meter.poll();
  }

  protected abstract expand(fact: Fact): void;

  protected add(from: State, symbol: number, to: State, label: Bdd, rule: number, first: number, second: number): void {
    if (label === FALSE) return;
    const known = this.automaton.count;
    const transition = this.automaton.transition(from, symbol, to);
    if (transition === known) this.file(transition, from, symbol);
    this.agenda.derive(transition, label, rule, first, second);
  }

  /** Lets a subclass index a new transition. */
  protected abstract file(transition: number, from: State, symbol: number): void;
}
