import {
  areEqual,
  cached,
  type Destination,
  localsOf,
  type Machine,
  NONE,
  type Scope,
  type StackFrame,
  type SymbolInfo,
  tick,
  type Values,
  type Variable,
  wrap,
} from '@moped/system';
import { Rejection } from './rejection.js';
import type { SavedFrame, SavedStep, SavedValues } from './saved.js';

type StackChange = Pick<SavedStep, 'pop' | 'push'>;

/** Turns one saved step after another into a configuration of the model, or says why there is no such one. */
export class ConfigurationReader {
  private readonly controls = new Map<string, number>();
  private readonly symbols = new Map<string, number[]>();
  private readonly descriptions = new Map<number, SymbolInfo>();
  /** The present stack, bottom first, as it was saved and as the machine has it. */
  private readonly saved: SavedFrame[] = [];
  private readonly frames: StackFrame[] = [];
  /** What the steps of a loop really change: a later round finds other frames below that. */
  private readonly loopChanges = new Map<SavedStep, StackChange>();

  constructor(private readonly machine: Machine) {
    const { model } = machine;
    for (let control = 0; control < model.system.controlCount; control++)
      if (!model.isHidden(control, NONE)) this.controls.set(model.controlName(control), control);
    for (let symbol = 0; symbol < model.system.symbolCount; symbol++) {
      tick(2);
      if (model.occurs(symbol, 'top') || model.occurs(symbol, 'below'))
        cached(this.symbols, model.describeSymbol(symbol).name, () => []).push(symbol);
    }
  }

  /** The destination lasts until the next call. */
  next(step: SavedStep): Destination {
    const { frames } = this;
    const control = this.controls.get(step.control);
    if (control === undefined) throw new Rejection(`the model has no control location '${step.control}'`);
    const globals = valuesOf(this.machine.model.system.globals, step.globals, (name) => `the global '${name}'`);
    const change = this.changeStack(this.loopChanges.get(step) ?? step);
    if (step.inLoop) this.loopChanges.set(step, change);
    return { configuration: { control, globals, top: frames.at(-1) }, frames };
  }

  /** Gives the same change without the frames that it only puts back. */
  private changeStack({ pop, push }: StackChange): StackChange {
    const { saved, frames } = this;
    const depth = saved.length;
    if (pop > depth) throw new Rejection(`it pops ${pop} of the ${depth} frames on the stack`);
    saved.length -= pop;
    // A frame that comes to the top or leaves it is read again: in a Boolean Program, it changes its symbol.
    const first = pop > 0 && push.length > 0 ? saved.length : Math.max(saved.length - 1, 0);
    for (const frame of push.toReversed()) saved.push(frame);
    let kept = first;
    for (let at = first; at < saved.length; at++) {
      const frame = this.frameAt(at);
      if (frame === frames[at]) kept++;
      frames[at] = frame;
    }
    frames.length = saved.length;
    return { pop: depth - kept, push: saved.slice(kept).reverse() };
  }

  /** A frame that is as it was, with all below it, stays the same object. */
  private frameAt(at: number): StackFrame {
    const { machine, saved, frames } = this;
    const frame = saved[at];
    const symbol = this.symbolOf(frame, at === saved.length - 1 ? 'top' : 'below');
    const scope = localsOf(machine.model.system, symbol);
    const locals = valuesOf(scope, frame.locals, (name) => `the local '${name}' of ${frame.name}`);
    const [old, below]: (StackFrame | undefined)[] = [frames[at], frames[at - 1]];
    const isSame = old?.symbol === symbol && old.below === below && areEqual(old.locals, locals);
    return isSame ? old : machine.frame(symbol, locals, below);
  }

  private symbolOf(frame: SavedFrame, place: 'top' | 'below'): number {
    const { model } = this.machine;
    const named = this.symbols.get(frame.name);
    if (!named) throw new Rejection(`the model has no frame ${frame.name}`);
    const describe = (symbol: number) => cached(this.descriptions, symbol, () => model.describeSymbol(symbol));
    const described = named.filter((symbol) => fits(frame, describe(symbol)));
    if (described.length === 0)
      throw new Rejection(`the frame ${frame.name} has another position or other labels in the model`);
    const symbols = described.filter((symbol) => model.occurs(symbol, place));
    if (symbols.length === 0) throw new Rejection(`the frame ${frame.name} lies below another, but makes no call`);
    if (symbols.length > 1) throw new Rejection(`the frame ${frame.name} needs a column to tell its statement`);
    return symbols[0];
  }
}

function fits(frame: SavedFrame, info: SymbolInfo): boolean {
  const isSame = (key: 'procedure' | 'line' | 'column' | 'part') =>
    frame[key] === undefined || frame[key] === info[key];
  const hasLabels = frame.labels?.every((label) => info.labels?.includes(label)) ?? true;
  return isSame('procedure') && isSame('line') && isSame('column') && isSame('part') && hasLabels;
}

/** Hidden variables are not saved, and nothing reads the 0 that they get. */
function valuesOf(scope: Scope, saved: SavedValues, describe: (name: string) => string): Values {
  const shown = scope.filter(({ hidden }) => !hidden);
  const unknown = saved.size > shown.length && [...saved.keys()].find((key) => shown.every(({ name }) => name !== key));
  if (typeof unknown === 'string') throw new Rejection(`${describe(unknown)} is not in the model`);
  return scope.map((variable) => {
    if (variable.hidden) return 0n;
    const value = saved.get(variable.name);
    if (value === undefined) throw new Rejection(`${describe(variable.name)} has no value`);
    if (!admits(variable, value)) throw new Rejection(`${describe(variable.name)} cannot hold ${value}`);
    return BigInt.asUintN(variable.bits, BigInt(value));
  });
}

function admits({ type, bits, isSigned = false }: Variable, value: boolean | bigint): boolean {
  return typeof value === 'boolean' ? type === 'bool' : type === 'int' && wrap(value, { bits, isSigned }) === value;
}
