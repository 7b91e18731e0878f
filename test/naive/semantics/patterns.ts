import type { Frame, Stack } from './configurations.js';

export interface FrameClass {
  readonly kind: 'frame';
  readonly names: readonly string[];
  readonly negated: boolean;
}

export type Pattern =
  FrameClass | { readonly kind: 'sequence' | 'choice' | '*' | '+' | '?'; readonly parts: Pattern[] };

export const ANY_FRAME: FrameClass = { kind: 'frame', names: [], negated: true };
export const ANY_STACK: Pattern = { kind: '*', parts: [ANY_FRAME] };

/** One occurrence of a frame class in a pattern: a state of Glushkov's automaton. */
export interface Position {
  readonly index: number;
  readonly admits: (frame: Frame) => boolean;
  readonly follow: Position[];
}

interface Ends {
  readonly nullable: boolean;
  readonly first: Position[];
  readonly last: Position[];
}

interface Automaton extends Ends {
  readonly positions: Position[];
  readonly starts: WeakMap<Stack, Position[]>;
}

function endsOf(pattern: Pattern, positions: Position[]): Ends {
  if (pattern.kind === 'frame') {
    const admits = (frame: Frame) => pattern.names.some((name) => frame.names.includes(name)) !== pattern.negated;
    const position = { index: positions.length, admits, follow: [] };
    positions.push(position);
    return { nullable: false, first: [position], last: [position] };
  }
  const parts = pattern.parts.map((part) => endsOf(part, positions));
  if (pattern.kind === 'sequence') return parts.reduce(concatenate, { nullable: true, first: [], last: [] });
  const first = parts.flatMap((part) => part.first);
  const last = parts.flatMap((part) => part.last);
  if (pattern.kind === '*' || pattern.kind === '+') for (const position of last) position.follow.push(...first);
  return { nullable: pattern.kind === '*' || pattern.kind === '?' || parts.some((part) => part.nullable), first, last };
}

function concatenate(left: Ends, right: Ends): Ends {
  for (const position of left.last) position.follow.push(...right.first);
  return {
    nullable: left.nullable && right.nullable,
    first: left.nullable ? [...left.first, ...right.first] : left.first,
    last: right.nullable ? [...left.last, ...right.last] : right.last,
  };
}

const automata = new WeakMap<Pattern, Automaton>();

export function automatonOf(pattern: Pattern): Automaton {
  if (!automata.has(pattern)) {
    const positions: Position[] = [];
    automata.set(pattern, { ...endsOf(pattern, positions), positions, starts: new WeakMap() });
  }
  return automata.get(pattern);
}

/** The positions at which the automaton can read the top frame and go on to accept the rest. */
function startsOf(automaton: Automaton, stack: Stack): Position[] {
  if (!stack.top) return [];
  if (!automaton.starts.has(stack)) {
    const next = startsOf(automaton, stack.below);
    const goesOn = (position: Position) =>
      stack.depth === 1 ? automaton.last.includes(position) : position.follow.some((each) => next.includes(each));
    automaton.starts.set(
      stack,
      automaton.positions.filter((position) => position.admits(stack.top) && goesOn(position)),
    );
  }
  return automaton.starts.get(stack);
}

export function matches(pattern: Pattern, stack: Stack): boolean {
  const automaton = automatonOf(pattern);
  if (!stack.top) return automaton.nullable;
  return startsOf(automaton, stack).some((position) => automaton.first.includes(position));
}

/** Stacks with one signature cannot be told apart by these patterns, whatever frames are pushed on them. */
export function signature(patterns: readonly Pattern[], stack: Stack): string {
  if (!stack.top) return 'empty';
  return patterns.map((pattern) => startsOf(automatonOf(pattern), stack).map((position) => position.index)).join(';');
}
