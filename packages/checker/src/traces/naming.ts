import {
  type Configuration,
  cached,
  type Drift,
  driftingVariables,
  localsOf,
  type Machine,
  type Values as RawValues,
  type Scope,
  type StackFrame,
  type SymbolInfo,
  tick,
  type Variable,
} from '@moped/system';
import type { Frame, Step, Values } from '../api/result.js';

export function driftingNames(drift: Drift): string[] {
  return [...new Set(driftingVariables(drift).flatMap(({ name, hidden }) => (hidden ? [] : name)))];
}

export function namedValues(scope: Scope, values: RawValues, isShown = ({ hidden }: Variable) => !hidden): Values {
  tick(scope.length);
  const shown = scope
    .map((variable, at) => ({ variable, value: values[at] }))
    .filter(({ variable }) => isShown(variable));
  return new Map(shown.map(({ variable, value }) => [variable.name, variable.type === 'bool' ? value === 1n : value]));
}

/** Names the parts of configurations, so that what is shared stays shared. */
export class Naming {
  /** By depth, the frame that was last named there. */
  private readonly stack: ({ readonly frame: StackFrame; readonly named: Frame } | undefined)[] = [];
  private readonly symbols = new Map<number, SymbolInfo>();
  private globals: { readonly values: RawValues; readonly named: Values } | undefined;

  constructor(private readonly machine: Machine) {}

  stackOf(top: StackFrame | undefined): Frame | undefined {
    const { stack } = this;
    const { model } = this.machine;
    const unnamed: StackFrame[] = [];
    for (let frame = top; frame && stack[frame.depth]?.frame !== frame; frame = frame.below) unnamed.push(frame);
    for (const frame of unnamed.reverse()) {
      const { symbol, depth } = frame;
      const earlier = stack[depth];
      const scope = localsOf(model.system, symbol);
      const locals =
        earlier?.frame.locals === frame.locals
          ? earlier.named.locals
          : namedValues(scope, frame.locals, ({ isTemporary }) => !isTemporary);
      const info = cached(this.symbols, symbol, () => model.describeSymbol(symbol));
      // They come last in a scope.
      const temporaries =
        scope.at(-1)?.isTemporary && namedValues(scope, frame.locals, ({ isTemporary }) => isTemporary === true);
      stack[depth] = {
        frame,
        named: { locals, depth, below: stack[depth - 1]?.named, ...info, ...(temporaries && { temporaries }) },
      };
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
