import type { Frame, ModelSource, Options, Progress, Query, Result, Step, Trace } from '@moped/checker';
import { stackChange } from '@moped/report';
import type { Failure } from '../failure.js';
import { type WithTraces, withTraces } from '../traces.js';

/** What the worker is started with. */
export interface Job {
  readonly model: string | ModelSource;
  readonly query: Query;
  readonly options: Options;
  readonly maxSteps: number;
  readonly jobs: number | undefined;
  /** Shared memory, which the worker can read while it computes. Not 0 means: stop. */
  readonly abortFlag: Int32Array;
}

export type Message = { progress: Progress } | { result: PackedResult } | { failure: Failure };

/** Cloning a deep stack's linked frames would overflow the call stack, so a step holds only its changes. */
interface PackedStep extends Omit<Step, 'top'> {
  readonly pop: number;
  /** Bottom first. */
  readonly push: readonly Omit<Frame, 'below'>[];
}

type PackedTrace = Omit<Trace, 'steps'> & { readonly steps: readonly PackedStep[] };

interface PackedResult extends WithTraces<Omit<Result, 'certificate'>, PackedTrace> {
  readonly certificate?: readonly string[];
}

export function pack({ certificate, ...result }: Result, maxSteps: number, poll: () => void): PackedResult {
  const packed = withTraces(result, (trace) => packTrace(trace, maxSteps, poll));
  return { ...packed, ...(certificate && { certificate: [...certificate] }) };
}

function packTrace(trace: Trace, maxSteps: number, poll: () => void): PackedTrace {
  let before: Frame | undefined;
  const packStep = ({ top, ...step }: Step): PackedStep => {
    poll();
    const { popped, pushed } = stackChange(before, top);
    before = top;
    return { ...step, pop: popped.length, push: pushed.map(({ below: _, ...frame }) => frame).reverse() };
  };
  return { ...trace, steps: Array.from(trace.steps({ maxSteps }), packStep) };
}

export function unpack(result: PackedResult): Result {
  return withTraces(result, (trace) => ({ ...trace, steps: () => unpackSteps(trace.steps) }));
}

function* unpackSteps(steps: readonly PackedStep[]): Iterable<Step> {
  let top: Frame | undefined;
  for (const { pop, push, ...step } of steps) {
    for (let count = 0; count < pop; count++) top = top?.below;
    for (const frame of push) top = { ...frame, below: top };
    yield { ...step, top };
  }
}
