import {
  type Configuration,
  cached,
  type Drift,
  driftingVariables,
  localsOf,
  type Machine,
  positionIn,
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
  return new Map(
    shown.map(({ variable, value }) => [
      variable.name,
      variable.type === 'bool' ? value === 1n : numberIn(variable, value),
    ]),
  );
}

export function numberIn({ bits, isSigned }: Variable, value: bigint): bigint {
  return isSigned ? BigInt.asIntN(bits, value) : value;
}

const NO_SYMBOLS: ReadonlySet<number> = new Set();

function valuesBy(scope: Scope, values: RawValues) {
  return (variable: Variable) => values[positionIn(scope, variable) as number];
}

/** Names the parts of configurations, so that what is shared stays shared. */
export class Naming {
  /** By depth, the frame that was last named there. */
  private readonly stack: (
    | { readonly frame: StackFrame; readonly named: Frame; readonly symbols: ReadonlySet<number> }
    | undefined
  )[] = [];
  /** Those on the stack that was last named, if the model spells its values. */
  symbolsOnStack = NO_SYMBOLS;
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
      const shownLocals = model.spelling?.locals(symbol, valuesBy(scope, frame.locals));
      const { named: below, symbols = NO_SYMBOLS } = stack[depth - 1] ?? {};
      stack[depth] = {
        frame,
        named: {
          locals,
          depth,
          below,
          ...info,
          ...(temporaries && { temporaries }),
          ...(shownLocals && { shownLocals }),
        },
        symbols: shownLocals && !symbols.has(symbol) ? new Set(symbols).add(symbol) : symbols,
      };
    }
    this.symbolsOnStack = (top && stack[top.depth]?.symbols) ?? NO_SYMBOLS;
    return top && stack[top.depth]?.named;
  }

  /** `threads` have named the other stacks. */
  describe(
    { control, globals, top }: Configuration,
    threads: readonly Naming[] = [],
  ): Pick<Step, 'control' | 'globals' | 'shownGlobals' | 'top'> {
    const { model } = this.machine;
    tick(model.system.globals.length);
    if (this.globals?.values !== globals)
      this.globals = { values: globals, named: namedValues(model.system.globals, globals) };
    const named = { control: model.controlName(control), globals: this.globals.named, top: this.stackOf(top) };
    if (!model.spelling) return named;
    const symbols = [this, ...threads].flatMap(({ symbolsOnStack }) => [...symbolsOnStack]);
    return { ...named, shownGlobals: model.spelling.globals(symbols, valuesBy(model.system.globals, globals)) };
  }
}
