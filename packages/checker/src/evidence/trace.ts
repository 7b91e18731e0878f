import {
  type Configuration,
  cached,
  type Drift,
  driftingVariables,
  type Execution,
  localsOf,
  type Machine,
  measure,
  type Values as Positions,
  type RuleWeights,
  type Scope,
  type StackFrame,
  type SymbolInfo,
  tick,
  unfold,
} from '@moped/system';
import type { Frame, Step, Trace, Values } from '../api/result.js';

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

export function driftingNames(drift: Drift): string[] {
  return [...new Set(driftingVariables(drift).flatMap(({ name, hidden }) => (hidden ? [] : name)))];
}

export function namedValues(scope: Scope, values: Positions): Values {
  tick(scope.length);
  const shown = scope
    .map((variable, at) => ({ variable, value: values[at] }))
    .filter(({ variable }) => !variable.hidden);
  return new Map(shown.map(({ variable, value }) => [variable.name, variable.type === 'bool' ? value === 1n : value]));
}

/** Names the parts of configurations, so that what is shared stays shared. */
export class Naming {
  /** By depth, the frame that was last named there. */
  private readonly stack: ({ readonly frame: StackFrame; readonly named: Frame } | undefined)[] = [];
  private readonly symbols = new Map<number, SymbolInfo>();
  private globals: { readonly values: Positions; readonly named: Values } | undefined;

  constructor(private readonly machine: Machine) {}

  stackOf(top: StackFrame | undefined): Frame | undefined {
    const { stack } = this;
    const { model } = this.machine;
    const unnamed: StackFrame[] = [];
    for (let frame = top; frame && stack[frame.depth]?.frame !== frame; frame = frame.below) unnamed.push(frame);
    for (const frame of unnamed.reverse()) {
      const { symbol, depth } = frame;
      const earlier = stack[depth];
      const locals =
        earlier?.frame.locals === frame.locals
          ? earlier.named.locals
          : namedValues(localsOf(model.system, symbol), frame.locals);
      const info = cached(this.symbols, symbol, () => model.describeSymbol(symbol));
      stack[depth] = { frame, named: { locals, depth, below: stack[depth - 1]?.named, ...info } };
    }
    return top && stack[top.depth]?.named;
  }

  describe({ control, globals, top }: Configuration): Pick<Step, 'control' | 'globals' | 'top'> {
    const { model } = this.machine;
    tick(model.system.globals.length);
    if (this.globals?.values !== globals)
      this.globals = { values: globals, named: namedValues(model.system.globals, globals) };
    return { control: model.controlName(control), globals: this.globals.named, top: this.stackOf(top) };
  }
}
