import { type ConcreteRun, type Execution, type Machine, measure, type RuleWeights, tick, unfold } from '@moped/system';
import type { Step, Trace } from '../api/result.js';
import { driftingNames, Naming } from './naming.js';

const COUNTING = { identity: 0n, combine: (earlier: bigint, later: bigint) => earlier + later };

/** An execution as the user sees it: without hidden configurations and variables, and with names. */
export function traceOf<W>(machine: Machine, execution: Execution, weights: RuleWeights<W> | undefined): Trace<W> {
  const { start, stem, loop, drift } = execution;
  const lengths = measure(execution, COUNTING, () => 1n);
  const length = lengths.of(stem) + lengths.of(loop ?? []);

  function* steps({ maxSteps = Number.POSITIVE_INFINITY } = {}): Iterable<Step> {
    const naming = new Naming(machine);
    const isTooLong = length > maxSteps;
    let at = start;
    let hasBegun = !machine.isHidden(start);
    // A call among the hidden steps that build the initial stack holds the first configuration.
    const folds = () => isTooLong && hasBegun;
    if (hasBegun) yield { ...naming.describe(start), inLoop: false };
    for (const transitions of loop ? [stem, loop] : [stem]) {
      const inLoop = transitions === loop;
      // The rule that left the last visible configuration, and the steps since then.
      let [rule, count] = [-1, 0n];
      for (const { transition, after } of unfold(machine, at, transitions, folds)) {
        at = after;
        if (transition.isVisible) [rule, count] = [transition.rule, 1n];
        if (transition.call && folds()) count += lengths.ofCall(transition.call);
        if (machine.isHidden(after)) continue;
        hasBegun = true;
        yield {
          ...naming.describe(after),
          ...(rule >= 0 && { rule: machine.model.describeRule(rule) }),
          ...(count > 1n && { folded: count }),
          inLoop,
        };
      }
    }
  }

  const weight = weights && measure(execution, weights, weights.of).of(stem);
  return {
    kind: loop ? 'lasso' : 'path',
    length,
    ...(weights && { weight }),
    ...(drift && { drifting: driftingNames(drift) }),
    steps,
  };
}

export interface Replayed {
  readonly machine: Machine;
  readonly execution: Execution;
}

export function runOf(machine: Machine, { start, stem, loop = [], end }: Execution): ConcreteRun {
  function* moves() {
    for (const [from, transitions] of [
      [start, stem],
      [end, loop],
    ] as const)
      for (const { before, transition } of unfold(machine, from, transitions, () => false)) {
        tick();
        if (transition.rule >= 0) yield { before, rule: transition.rule, inLoop: transitions === loop };
      }
  }
  return { start, moves: { [Symbol.iterator]: moves }, end };
}
