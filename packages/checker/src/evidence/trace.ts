import {
  type Configuration,
  cached,
  type Execution,
  localsOf,
  type Machine,
  measure,
  type Values as Positions,
  type Scope,
  type StackFrame,
  unfold,
} from '@moped/model';
import type { RuleWeights } from '@moped/pushdown';
import type { Frame, Step, Trace, Values } from '../api/result.js';

const COUNTING = { identity: 0n, combine: (earlier: bigint, later: bigint) => earlier + later };

/** An execution as the user sees it: without hidden configurations and variables, and with names. */
export function traceOf<W>(machine: Machine, execution: Execution, weights: RuleWeights<W> | undefined): Trace<W> {
  const { start, stem, end, loop } = execution;
  const lengths = measure(execution, COUNTING, () => 1n);
  const length = lengths.of(stem) + lengths.of(loop ?? []);

  function* steps({ maxSteps = Number.POSITIVE_INFINITY } = {}): Iterable<Step> {
    const naming = new Naming(machine);
    const folds = length > maxSteps;
    if (!machine.isHidden(start)) yield { ...naming.describe(start), inLoop: false };
    for (const [from, transitions, inLoop] of [
      [start, stem, false],
      [end, loop ?? [], true],
    ] as const) {
      // The rule that left the last visible configuration, and the steps since then.
      let [rule, count] = [-1, 0n];
      for (const { transition, after } of unfold(machine, from, transitions, folds)) {
        if (transition.isVisible) [rule, count] = [transition.rule, 1n];
        if (transition.call && folds) count += lengths.ofCall(transition.call);
        if (machine.isHidden(after)) continue;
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
  return { kind: loop ? 'lasso' : 'path', length, ...(weights && { weight }), steps };
}

export function namedValues(scope: Scope, values: Positions): Values {
  const shown = scope
    .map((variable, at) => ({ variable, value: values[at] }))
    .filter(({ variable }) => !variable.hidden);
  return new Map(shown.map(({ variable, value }) => [variable.name, variable.type === 'bool' ? value === 1n : value]));
}

/** Names the parts of configurations, so that what is shared stays shared. */
class Naming {
  private readonly frames = new WeakMap<StackFrame, Frame>();
  private readonly values = new WeakMap<Positions, Values>();

  constructor(private readonly machine: Machine) {}

  describe({ control, globals, top }: Configuration): Pick<Step, 'control' | 'globals' | 'top'> {
    const { model } = this.machine;
    const unnamed: StackFrame[] = [];
    for (let frame = top; frame && !this.frames.has(frame); frame = frame.below) unnamed.push(frame);
    for (const frame of unnamed.reverse()) {
      const locals = this.named(localsOf(model.system, frame.symbol), frame.locals);
      this.frames.set(frame, {
        ...model.describeSymbol(frame.symbol),
        locals,
        depth: frame.depth,
        below: frame.below && this.frames.get(frame.below),
      });
    }
    return {
      control: model.controlName(control),
      globals: this.named(model.system.globals, globals),
      top: top && this.frames.get(top),
    };
  }

  private named(scope: Scope, values: Positions): Values {
    return cached(this.values, values, () => namedValues(scope, values));
  }
}
