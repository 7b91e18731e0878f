import { showValues, type Values } from './values.js';

/** A model makes each of its frames once, so frames are compared by identity. */
export interface Frame {
  readonly key: string;
  /** The stack symbol, or `procedure:line`. */
  readonly name: string;
  /** What it answers to in a pattern. Its key is among them, so that a pattern can describe one stack exactly. */
  readonly names: readonly string[];
  /** The names of its local variables. */
  readonly scope: readonly string[];
  readonly locals: Values;
}

/** Equal stacks are the same object. Only `EMPTY` lacks `top` and `below`. */
export interface Stack {
  readonly id: number;
  readonly depth: number;
  readonly top?: Frame;
  readonly below?: Stack;
  readonly above: WeakMap<Frame, Stack>;
}

export interface State {
  readonly key: string;
  readonly control: string;
  readonly globals: Values;
  /** Set in the middle of a step that touches more than the top frame. No property sees such a state. */
  readonly resume?: (stack: Stack) => Move[];
}

export interface Configuration<S = State> {
  readonly state: S;
  readonly stack: Stack;
}

export interface Rule {
  readonly weight: number;
  readonly line?: number;
  readonly label?: string;
}

export interface Move {
  readonly state: State;
  /** They replace the top frame; top first. */
  readonly frames: readonly Frame[];
  /** Set on the first move of a step. */
  readonly rule?: Rule;
}

export function makeFrame(name: string, aliases: readonly string[], scope: readonly string[], locals: Values): Frame {
  const key = name + showValues(locals);
  return { key, name, names: [key, ...aliases], scope, locals };
}

export function makeState(control: string, globals: Values): State {
  return { key: control + showValues(globals), control, globals };
}

/** The key must tell apart states that resume differently. */
export function midStep(key: string, resume: (stack: Stack) => Move[]): State {
  return { key, control: '', globals: {}, resume };
}

export const EMPTY: Stack = { id: 0, depth: 0, above: new WeakMap() };

/** Stands on top of a stack that is being built in the middle of a step. */
export const HOLE = makeFrame('hole', [], [], {});

let stacksMade = 0;

export function pushAll(frames: readonly Frame[], base: Stack): Stack {
  return frames.reduceRight((below, top) => {
    let stack = below.above.get(top);
    if (!stack) {
      stack = { id: ++stacksMade, depth: below.depth + 1, top, below, above: new WeakMap() };
      below.above.set(top, stack);
    }
    return stack;
  }, base);
}

/** Top first. */
export function framesOf(stack: Stack): Frame[] {
  const frames = [];
  for (let rest = stack; rest.top; rest = rest.below) frames.push(rest.top);
  return frames;
}

export function after({ stack }: Configuration, move: Move): Configuration {
  return { state: move.state, stack: pushAll(move.frames, stack.below ?? EMPTY) };
}

export function keyOf({ state, stack }: Configuration<{ key: string }>): string {
  return `${state.key}/${stack.id}`;
}

export function show({ state, stack }: Configuration): string {
  const frames = framesOf(stack).map((frame) => frame.key);
  return `${state.key} <${frames.join(' ')}>`;
}
