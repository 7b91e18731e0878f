import { Prover } from '@moped/prover';
import {
  compare,
  FALSE,
  type HeadSet,
  localsOf,
  NONE,
  or,
  type PushdownSystem,
  reference,
  type Work,
} from '@moped/system';
import type { Watch } from '../execution/blocks.js';
import { Lassos } from '../execution/cycles.js';
import { Executor } from '../execution/executor.js';
import type { Arrival, Departure } from '../execution/facts.js';
import { Flow } from '../execution/flow.js';
import { Goals, watchingMarks } from '../execution/goals.js';
import {
  type Agenda,
  arrivalsFromSource,
  arrivalsFromStart,
  Tabulation,
  type TabulationOptions,
} from '../execution/tabulation.js';
import { Rehearsal } from '../execution/witness.js';
import { Uses } from '../ranges/uses.js';
import type { Outcome, Probe, Task } from '../task.js';
import { PredicateAbstraction } from './abstraction.js';
import { Explanation } from './explanation.js';
import { Precision } from './precision.js';
import { contradictingRules, Preconditions } from './preconditions.js';
import { Ranking } from './ranking.js';
import { Vocabulary } from './vocabulary.js';

/** It gives up after so many rounds, and after so many in a row without a new predicate. */
const MOST_ROUNDS = 40;
const MOST_IDLE_ROUNDS = 3;
/** After so many, variables with few values are split into them, which makes their products linear. */
const ROUNDS_BEFORE_VALUES = 3;
/** With no more counters than this in sight, all of them are remembered at each loop head. */
const FEW_COUNTERS = 6;
/** How many cycles are tried in each round. */
const CYCLE_TRIES = 16;

/** Counterexample-guided refinement of a predicate abstraction. Each round explores the abstraction anew. */
class Refinement {
  readonly executor: Executor;
  readonly vocabulary: Vocabulary;
  readonly precision: Precision;
  /** Of the latest round. */
  private explanation: Explanation | undefined;
  private abstraction: PredicateAbstraction | undefined;
  private idleRounds = 0;

  constructor(private readonly task: Task) {
    const { system, marked, meter } = task;
    const uses = Uses.of(system, marked);
    this.executor = new Executor(system, withCounters(system, marked, uses), new Prover(meter));
    this.vocabulary = new Vocabulary(this.executor);
    this.precision = new Precision(this.vocabulary, uses);
  }

  *explore(watch: Watch, keepsEdges: TabulationOptions['keepsEdges']): Work<Tabulation> {
    const abstraction = new PredicateAbstraction(this.executor.prover, this.precision);
    const tabulation = new Tabulation(this.executor, { ...watch, abstraction, agenda: new Queue(), keepsEdges });
    this.abstraction = abstraction;
    this.explanation = new Explanation(this.task, this.vocabulary, abstraction, tabulation);
    this.task.meter.phase = 'exploring an abstraction';
    yield* tabulation.begin();
    return tabulation;
  }

  /** A round has ended, with these arrivals at goals. */
  report(goals: readonly Arrival[]): void {
    const { explanation } = this;
    if (explanation) this.task.onAbstraction?.(() => explanation.program(goals));
  }

  withPredicates(outcome: Outcome | undefined): Outcome | undefined {
    return outcome && { ...outcome, predicates: this.explanation?.predicates() };
  }

  /** Takes predicates from the first choice of rules that gives new ones. Says whether another round is worth it. */
  *refine(
    tabulation: Tabulation,
    paths: readonly Arrival[][],
    choices: readonly ((rule: number) => boolean)[],
  ): Work<boolean> {
    const { task, vocabulary, precision } = this;
    task.meter.phase = 'refining the abstraction';
    this.idleRounds++;
    if (
      precision.round >= ROUNDS_BEFORE_VALUES &&
      precision.refine(this.abstraction?.fewValues() ?? [], Number.POSITIVE_INFINITY)
    )
      this.idleRounds = 0;
    for (const matters of choices) {
      const candidates = yield* task.meter.persist(() => {
        const preconditions = new Preconditions(tabulation, vocabulary, matters);
        for (const path of paths) preconditions.along(path);
        return preconditions.found;
      });
      if (!precision.refine(candidates)) continue;
      this.idleRounds = 0;
      break;
    }
    return ++precision.round < MOST_ROUNDS && this.idleRounds < MOST_IDLE_ROUNDS;
  }
}

const everyRule = () => true;

/** An abstract path to a goal is either real, or shows which predicates are missing. */
export function* searchPredicates(task: Task): Work<Outcome | undefined> {
  const { meter } = task;
  const refinement = new Refinement(task);
  const { executor, precision } = refinement;
  const goals = new Goals(task);

  /** The first arrival at a goal that no values can follow, if there is one. */
  function* spuriousArrival(tabulation: Tabulation, seen: Arrival[]): Work<Arrival | undefined> {
    while (!goals.areAllMet) {
      const arrivals = yield* tabulation.step();
      if (!arrivals) break;
      for (const arrival of arrivals) {
        const goal = arrival.goal as Probe;
        if (!goals.isOpen(goal)) continue;
        seen.push(arrival);
        const witness = yield* meter.persist(() =>
          new Rehearsal(executor).pathTo(tabulation.pathTo(arrival), goal.condition),
        );
        if (!witness) return arrival;
        goals.meet(goal, witness);
      }
    }
    return undefined;
  }

  for (;;) {
    const tabulation = yield* refinement.explore({ goalsAt: goals.at }, task.onAbstraction && 'bare');
    const seen: Arrival[] = [];
    const arrival = yield* spuriousArrival(tabulation, seen);
    refinement.report(seen);
    if (!arrival) return refinement.withPredicates(goals.outcome(tabulation));
    const core = yield* meter.persist(() => {
      const rehearsal = new Rehearsal(executor, true);
      rehearsal.pathTo(tabulation.pathTo(arrival), arrival.goal?.condition ?? FALSE);
      return contradictingRules(rehearsal.demands, executor.prover);
    });
    // The core may only count the rounds of a loop. So now and then the path's other conditions get their turn.
    const choices = precision.round % 3 === 2 ? [everyRule] : [(rule: number) => core.has(rule), everyRule];
    if (!(yield* refinement.refine(tabulation, [arrivalsFromStart(arrival)], choices))) return undefined;
  }
}

/** An abstract cycle is ruled out by a ranking function, or is real, or shows which predicates are missing. */
export function* searchPredicatesForRun(task: Task): Work<Outcome | undefined> {
  const refinement = new Refinement(task);
  for (;;) {
    const tabulation = yield* refinement.explore(watchingMarks(task), 'states');
    while (yield* tabulation.step());
    task.meter.phase = 'looking for ranking functions';
    const components = yield* new Ranking(tabulation, refinement.vocabulary).unranked();
    if (components.length === 0) return refinement.withPredicates({ found: false });
    task.meter.phase = 'looking for cycles';
    const witness = yield* new Lassos(tabulation).find(components, CYCLE_TRIES);
    if (witness) return refinement.withPredicates({ found: true, witness: task.traced ? witness : undefined });
    const paths = components.flat().map(({ arrival }) => arrivalsFromSource(arrival));
    const stems = components.map(([{ from }]) => arrivalsFromStart(from.origin));
    if (!(yield* refinement.refine(tabulation, [...paths, ...stems], [everyRule]))) return undefined;
  }
}

/** An invariant often needs the counter of an earlier loop, as in `k + j = i`, though the program has no more use for it. */
function withCounters(system: PushdownSystem, marked: HeadSet, uses: Uses): HeadSet {
  const { isLoopHead } = Flow.of(system);
  const mentionAt = (symbol: number) => {
    const counters = [...system.globals, ...localsOf(system, symbol)].filter(
      (each) => each.type === 'int' && uses.of(each).isCounter,
    );
    return counters.length > FEW_COUNTERS
      ? []
      : counters.map((counter) => compare('=', reference(counter), reference(counter)));
  };
  // The analysis of live variables is the only reader, and takes heads without a control.
  return {
    conditionAt: (control, symbol) => (control === NONE ? or(mentionAt(symbol)) : marked.conditionAt(control, symbol)),
    *heads() {
      yield* marked.heads();
      for (const symbol of isLoopHead.keys()) if (isLoopHead[symbol]) yield { control: NONE, symbol };
    },
  };
}

class Queue implements Agenda {
  private departures: Departure[] = [];
  private later: Departure[] = [];

  add(departure: Departure): void {
    this.later.push(departure);
  }

  take(): Departure | undefined {
    if (this.departures.length === 0) [this.departures, this.later] = [this.later.reverse(), []];
    return this.departures.pop();
  }
}
