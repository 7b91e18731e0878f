import { type Bdd, type BddManager, FALSE } from '@moped/bdd';
import { type Head, NONE, PRICES, type RuleTable, type RuleWeights, type Work } from '@moped/system';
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
  /** The symbol of the user's model that one of the system's stands for, to tell where the work goes. */
  readonly modelSymbol?: (symbol: number) => number;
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
  private unsettled: Fact | undefined = undefined;
  /** Of the fact whose consequences are being drawn or paid for, else NONE. */
  private busyWith = NONE;

  constructor(
    readonly encoded: EncodedSystem,
    readonly direction: 'forward' | 'backward',
    { traced, weights, isUnseen, modelSymbol }: SaturationOptions,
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
    encoded.meter.watchCosts({
      symbol: () => (this.busyWith === NONE || !modelSymbol ? NONE : modelSymbol(this.busyWith)),
      variables: () =>
        bdd.nodesByVariable().map((nodes, variable) => [encoded.layout.digitOf(variable).variable, nodes]),
    });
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
  *advance(steps: number): Work<boolean> {
    const last = this.bdd.steps + steps;
    for (let fact = this.agenda.take(); fact; fact = this.agenda.take()) {
      if (!this.settles(fact)) yield* this.awaitTurn();
      if (this.bdd.steps > last) return false;
    }
    return true;
  }

  /** Draws consequences until there are no more, or a fact joins the start to the goal; that fact is returned. */
  protected *run(joins: (fact: Fact) => boolean): Work<Fact | undefined> {
    const { meter, isExplicit, strategy } = this.encoded;
    let found: Fact | undefined;
    let fact: Fact | undefined;
    const test = () => {
      if (fact && !found && joins(fact)) found = fact;
    };
    for (fact = this.agenda.take(); fact; fact = this.agenda.take()) {
      // The goal is encoded when it is first met, which may take long.
      if (isExplicit) test();
      else if (!meter.completes(test)) {
        yield;
        yield* meter.persist(test, 2);
      }
      if (found && !strategy.exhaustive) break;
      if (!this.settles(fact)) yield* this.awaitTurn();
    }
    return found;
  }

  /** Draws a fact's consequences, and says whether that has left some of the turn. */
  private settles(fact: Fact): boolean {
    const { meter, isExplicit } = this.encoded;
    this.unsettled = fact;
    this.busyWith = this.automaton.symbol(fact.transition);
    if (isExplicit) this.settle();
    else if (!meter.completes(this.settle)) return false;
    meter.spend(isExplicit ? PRICES.takeExplicitFact : PRICES.takeFact);
    this.busyWith = NONE;
    return !meter.isTurnOver;
  }

  /** Drawing them again adds only what is missing, and the BDD cache has much of the rest. */
  private *awaitTurn(): Work<void> {
    yield;
    yield* this.encoded.meter.persist(this.settle, 2);
    this.busyWith = NONE;
  }

  private readonly settle = (): void => {
    if (this.unsettled) this.expand(this.unsettled);
    this.unsettled = undefined;
    this.bdd.safePoint();
  };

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
