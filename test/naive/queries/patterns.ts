import type { Random } from '../random.js';
import { ANY_FRAME, ANY_STACK, type Pattern } from '../semantics/patterns.js';

/** With three names or more to choose from, it admits some frame. */
export function randomFrameClass(random: Random, names: readonly string[]): Pattern {
  return random.oneOf<Pattern>(
    [6, () => ({ kind: 'frame', names: [random.pick(names)], negated: false })],
    [3, () => ({ kind: 'frame', names: random.sample(names, random.between(1, 2)), negated: random.chance(0.5) })],
    [2, () => ANY_FRAME],
  );
}

export function randomPattern(random: Random, names: readonly string[], depth: number, finite = false): Pattern {
  if (depth === 0) return randomFrameClass(random, names);
  const part = () => randomPattern(random, names, depth - 1, finite);
  return random.oneOf<Pattern>(
    [2, part],
    [3, () => ({ kind: 'sequence', parts: [part(), part()] })],
    [2, () => ({ kind: 'choice', parts: [part(), part()] })],
    [3, () => ({ kind: finite ? '?' : random.pick(['*', '+', '?']), parts: [part()] })],
  );
}

/** A pattern for a whole stack, shaped so that it has a fair chance to match. */
export function randomStackPattern(random: Random, names: readonly string[]): Pattern {
  const core = randomPattern(random, names, random.between(0, 2));
  const pairs: Pattern = { kind: '*', parts: [{ kind: 'sequence', parts: [ANY_FRAME, ANY_FRAME] }] };
  const half: Pattern = { kind: 'frame', names: random.sample(names, Math.ceil(names.length / 2)), negated: false };
  const parts = random.pick([
    [ANY_FRAME, half, ANY_STACK],
    [ANY_FRAME, ANY_STACK, half, ANY_STACK],
    [ANY_FRAME, pairs],
    [ANY_FRAME, ANY_FRAME, pairs],
    [core],
    [core, ANY_STACK],
    [ANY_STACK, core],
    [ANY_STACK, core, ANY_STACK],
    [ANY_FRAME, core, ANY_STACK],
    [core, pairs],
  ]);
  return { kind: 'sequence', parts: [...parts] };
}

const CHOICE = 0;
const SEQUENCE = 1;
const REPETITION = 2;
const FRAME = 3;

export function printPattern(pattern: Pattern, context = CHOICE): string {
  if (pattern.kind === 'frame') {
    const { names, negated } = pattern;
    if (negated) return names.length === 0 ? '.' : `[^${names.join(' ')}]`;
    return names.length === 1 ? names[0] : `[${names.join(' ')}]`;
  }
  const parts = (level: number) => pattern.parts.map((part) => printPattern(part, level));
  const within = (level: number, text: string) => (level < context ? `(${text})` : text);
  if (pattern.kind === 'choice') return within(CHOICE, parts(CHOICE).join(' | '));
  if (pattern.kind === 'sequence') return within(SEQUENCE, parts(SEQUENCE).join(' '));
  return within(REPETITION, parts(FRAME)[0] + pattern.kind);
}
