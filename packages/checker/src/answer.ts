import type { AbstractProgram, Outcome, Saturated, Task } from '@moped/pushdown';
import { type ConcreteRun, type Expression, type HeadSet, type Layer, type Meter, NONE } from '@moped/system';
import type { AssertionPlace, AssertionStatus } from './api/findings.js';
import type { Result, Trace } from './api/result.js';
import type { Look } from './caveats/looking.js';
import type { Inquiry } from './inquiry.js';
import type { Replayed } from './traces/sequential.js';

/** A verdict, with what there is to show for it. */
export interface Answer {
  readonly holds: boolean;
  readonly failure?: AssertionPlace;
  readonly trace?: Trace<unknown>;
  /** With one stack, the execution that the trace shows. */
  readonly replayed?: Replayed;
  /** The trace, rule by rule. */
  readonly run?: ConcreteRun;
  readonly boundsMet?: Result['boundsMet'];
  readonly deepest?: Result['deepest'];
  readonly repeatingCalls?: Result['repeatingCalls'];
  readonly assertions?: readonly AssertionStatus<unknown>[];
  /** Of a reassuring answer: the searches for what it did not cover. */
  readonly looks?: (meter: Meter) => readonly Look[];
  /** The last task that was solved, for drawings and proofs. */
  readonly solved?: Solved;
}

export interface Solved {
  readonly layer: Layer;
  readonly marked: HeadSet;
  readonly outcome: Outcome;
  readonly saturated?: Saturated;
  /** The last one, if that is asked for. */
  readonly abstraction?: AbstractProgram;
}

/** Poses a question on a layer. The statistics list the attempts at the latest one. */
export function solve(
  inquiry: Inquiry,
  find: (task: Task) => Outcome,
  layer: Layer,
  asked: Partial<Task> & Pick<Task, 'marked'>,
): Solved {
  const { strategy, meter, options } = inquiry;
  let saturated: Saturated | undefined;
  const onSaturated = (live: Saturated) => {
    saturated = live;
  };
  let describe: (() => AbstractProgram) | undefined;
  const onAbstraction = (latest: () => AbstractProgram) => {
    describe = latest;
  };
  const modelSymbol = (symbol: number) => layer.modelSymbol(symbol);
  const procedureOf = (symbol: number) =>
    modelSymbol(symbol) === NONE ? undefined : layer.model.describeSymbol(modelSymbol(symbol)).procedure;
  const hooks = { modelSymbol, procedureOf, onSaturated, ...(options.abstractProgram && { onAbstraction }) };
  const outcome = find({ system: layer.system, strategy, meter, ...hooks, ...asked });
  inquiry.attempts = outcome.attempts;
  inquiry.predicates = outcome.predicates;
  return { layer, marked: asked.marked, outcome, saturated, abstraction: describe?.() };
}

/** Can a statement be reached with values that satisfy a condition? */
export interface StatementProbe {
  readonly symbol: number;
  readonly condition: Expression;
  readonly isTraced?: boolean;
}

export interface MetProbes {
  /** The probes that are possible, with the traces that they ask for. */
  readonly met: ReadonlyMap<StatementProbe, Trace<unknown> | undefined>;
  /** The bounds on threads that may have kept others from being seen. */
  readonly boundsMet: NonNullable<Result['boundsMet']>;
}
