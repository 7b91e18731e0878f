import type { Outcome, Saturated, Task } from '@moped/pushdown';
import type { ConcreteRun, Expression, HeadSet, Layer, Meter } from '@moped/system';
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
}

/** Poses a question on a layer. The statistics list the attempts at the latest one. */
export function solve(
  inquiry: Inquiry,
  find: (task: Task) => Outcome,
  layer: Layer,
  asked: Partial<Task> & Pick<Task, 'marked'>,
): Solved {
  const { strategy, meter } = inquiry;
  let saturated: Saturated | undefined;
  const onSaturated = (live: Saturated) => {
    saturated = live;
  };
  const modelSymbol = (symbol: number) => layer.modelSymbol(symbol);
  const outcome = find({ system: layer.system, strategy, meter, modelSymbol, onSaturated, ...asked });
  inquiry.attempts = outcome.attempts;
  return { layer, marked: asked.marked, outcome, saturated };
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
