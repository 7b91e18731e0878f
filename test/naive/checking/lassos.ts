import { type Configuration, EMPTY, framesOf, keyOf, pushAll, type Stack } from '../semantics/configurations.js';
import { type Pattern, signature } from '../semantics/patterns.js';
import type { Runs } from './runs.js';

/** An infinite run, as far as some patterns can tell: after the last configuration comes that at `loopStart`. */
interface Unrolled {
  readonly run: Configuration[];
  readonly loopStart: number;
}

/** The configuration with the bottom part `base` of its stack replaced; undefined if that is not its bottom part. */
function rebased({ state, stack }: Configuration, base: Stack, replacement: Stack): Configuration | undefined {
  const upper = framesOf(stack).slice(0, Math.max(0, stack.depth - base.depth));
  return pushAll(upper, base) === stack ? { state, stack: pushAll(upper, replacement) } : undefined;
}

function bottom(stack: Stack, depth: number): Stack {
  return pushAll(framesOf(stack).slice(stack.depth - depth), EMPTY);
}

/** Repeats a loop that leaves `base` alone, until the patterns see nothing new in what it piles up on it. */
function repeatAbove(base: Stack, runs: Runs, stem: Configuration[], loop: Configuration[], patterns: Pattern[]) {
  const knot = stem.at(-1);
  const growth = loop.at(-1).stack.depth - knot.stack.depth;
  if (growth < 0) return undefined;
  const run = [...stem];
  const rounds = new Map<string, number>();
  for (let floor = base; ; floor = bottom(run.at(-1).stack, floor.depth + growth)) {
    if (keyOf(rebased(knot, base, floor)) !== keyOf(run.at(-1))) return undefined;
    const kind = signature(patterns, floor);
    if (rounds.has(kind)) return { run, loopStart: rounds.get(kind) };
    rounds.set(kind, run.length);
    for (const configuration of loop) {
      const next = rebased(configuration, base, floor);
      if (!next || runs.rulesBetween(run.at(-1), next).length === 0) return undefined;
      run.push(next);
    }
  }
}

/** The run that a lasso stands for; undefined if its loop cannot repeat for ever. The loop may grow the stack. */
export function unroll(
  runs: Runs,
  stem: Configuration[],
  loop: Configuration[],
  patterns: readonly Pattern[],
): Unrolled | undefined {
  for (let base = stem.at(-1).stack.below ?? EMPTY; base; base = base.below) {
    const unrolled = repeatAbove(base, runs, stem, loop, [...runs.patterns, ...patterns]);
    if (unrolled) return unrolled;
  }
  return undefined;
}
